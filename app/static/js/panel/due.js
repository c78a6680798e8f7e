// The next movements. Choosing one chooses its route.

import { isShown, onCabinShown } from "../diagram/cabins.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";
import { looksAfter } from "./seats.js";

export function showDue(panel) {
  const { link, plan, route } = panel;
  const card = byId("due");

  const choose = async (event, id) => {
    const movement = link.state.due.find((row) => row.id === id);
    if (!movement || panel.frame.pickMovement(movement)) return;
    await route.choose(movement.from, movement.to);
    const byKeyboard = event.detail === 0;
    if (byKeyboard) requestAnimationFrame(() => route.focusNext());
  };

  followShunts(link, route);
  onCabinShown(() => link.redraw("due"));
  link.onDraw((state, changed) => {
    if (!changed.has("due", "route", "box", "people")) return;
    const due = state.due.filter((row) =>
      [row.from, row.to ?? row.from].some((id) => isShown(plan, "places", id)),
    );
    card.querySelector(".soft").hidden = due.length > 0;
    const chosen = due.find((row) => row.from === route.origin && row.to === route.destination);
    const own = ownPlaces(state, plan);
    const isOthers = (row) => own.size > 0 && !own.has(row.from) && !own.has(row.to);
    const rank = (row) => 2 * isOthers(row) + (row.status === "moving");
    due.sort((a, b) => rank(a) - rank(b));
    syncChildren(card.querySelector("ol"), due, {
      key: (row) => row.id,
      create: ({ id }) =>
        element("li", {}, createMovement("button", { onclick: (event) => choose(event, id) })),
      update(node, row) {
        drawMovement(node.firstChild, row, row === chosen);
        setAttribute(node, "data-others", isOthers(row));
      },
    });
  });
}

/** Where this person's levers lead from or to. Empty unless the frame's levers are shared with someone. */
function ownPlaces(state, plan) {
  const levers = Object.values(plan.levers);
  const own = levers.filter((lever) => looksAfter(state, lever.position));
  const legs = own.length < levers.length ? own.flatMap((lever) => Object.values(lever.legs)) : [];
  return new Set(legs.flatMap((leg) => [leg.from, leg.to]));
}

/** A movement that reverses needs a second route. When the chosen one gets that far, it is offered. */
function followShunts(link, route) {
  let followed = null;
  link.onDraw(({ due }, changed) => {
    if (!changed.has("due", "route")) return;
    const row = followed && due.find(({ id }) => id === followed.id);
    const hasReversed = row && row.from !== followed.from;
    if (hasReversed && [null, followed.from].includes(route.origin)) {
      route.choose(row.from, row.to, { work: false });
    }
    followed = due.find(({ from, to }) => from === route.origin && to === route.destination) ?? row;
  });
}

export function createMovement(tag, attributes = {}) {
  return element(
    tag,
    { class: "movement", ...attributes },
    element("time"),
    element("span", {}, element("b"), element("span")),
    element("span"),
    element("span", { class: "status" }),
  );
}

export function drawMovement(node, row, chosen = false) {
  const [time, train, way, status] = node.children;
  const to = row.to ?? say("panel.due.unbooked");
  const facts = { ...row, to, time: sayTime(row.time_ms), length_m: Math.round(row.length_m) };
  setText(time, facts.time);
  setText(train.firstChild, row.train);
  setText(train.lastChild, ` ${row.label || say(`traffic.${row.kind}`)}`);
  setText(way, `${row.from} → ${facts.to}`);
  setText(status, say(`panel.due.status.${row.status}`));
  setAttribute(node, "data-status", row.status);
  setAttribute(node, "aria-current", chosen && "true");
  setAttribute(node, "title", say("panel.due.movement", facts));
}
