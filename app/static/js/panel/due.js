// The next movements. Choosing one chooses its route.

import { isShown, onCabinShown } from "../diagram/cabins.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";

export function showDue({ link, plan, route }) {
  const card = byId("due");

  const choose = async (event, id) => {
    const movement = link.state.due.find((row) => row.id === id);
    if (!movement) return;
    await route.choose(movement.from, movement.to);
    const byKeyboard = event.detail === 0;
    if (byKeyboard) requestAnimationFrame(() => route.focusNext());
  };

  onCabinShown(() => link.redraw("due"));
  link.onDraw((state, changed) => {
    if (!changed.has("due", "route")) return;
    const due = state.due.filter((row) =>
      [row.from, row.to ?? row.from].some((id) => isShown(plan, "places", id)),
    );
    card.querySelector(".soft").hidden = due.length > 0;
    const chosen = due.find((row) => row.from === route.origin && row.to === route.destination);
    const waitingFirst = due.toSorted((a, b) => (a.status === "moving") - (b.status === "moving"));
    syncChildren(card.querySelector("ol"), waitingFirst, {
      key: (row) => row.id,
      create: ({ id }) =>
        element(
          "li",
          {},
          element(
            "button",
            { class: "movement", onclick: (event) => choose(event, id) },
            element("time"),
            element("span", {}, element("b"), element("span")),
            element("span"),
            element("span", { class: "status" }),
          ),
        ),
      update: (node, row) => drawMovement(node.firstChild, row, row === chosen),
    });
  });
}

function drawMovement(button, row, chosen) {
  const [time, train, way, status] = button.children;
  const to = row.to ?? say("panel.due.unbooked");
  const facts = { ...row, to, time: sayTime(row.time_ms), length_m: Math.round(row.length_m) };
  setText(time, facts.time);
  setText(train.firstChild, row.train);
  setText(train.lastChild, ` ${row.label || say(`traffic.${row.kind}`)}`);
  setText(way, `${row.from} → ${facts.to}`);
  setText(status, say(`panel.due.status.${row.status}`));
  setAttribute(button, "data-status", row.status);
  setAttribute(button, "aria-current", chosen && "true");
  setAttribute(button, "title", say("panel.due.movement", facts));
}
