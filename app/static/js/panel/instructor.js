// The corner of the top bar: the instructor's clock, the links to share, and the menu of the other pages.

import { byId, element, setText, syncChildren } from "../dom.js";
import { seatAddress } from "../seat.js";
import { say } from "../words.js";
import { isAlone, saySeat } from "./seats.js";

const SPEEDS = [1, 2, 5, 10, 20, 60];

export function showInstructorControls({ link, plan, act }) {
  byId("pause").addEventListener("click", () =>
    act({ do: "clock", paused: !link.state?.shift.clock.paused }),
  );
  byId("speed").addEventListener("change", async (event) => {
    await act({ do: "clock", speed: Number(event.target.value) });
    link.redraw("shift");
  });
  byId("open-share").addEventListener("click", () => share(link, plan));
  byId("menu").addEventListener("click", () => byId("menu").hidePopover());
  for (const anchor of document.querySelectorAll("[data-page]")) {
    anchor.href = seatAddress(link.shiftId, anchor.dataset.page, link.token);
  }

  link.onDraw((state, changed) => {
    if (!changed.has("shift", "people")) return;
    const { paused, speed } = state.shift.clock;
    byId("instructor").hidden = state.you.role !== "instructor";
    // A lone learner has the instructor's seat only because someone must.
    const isLearning = (state.lesson || state.dry_run) && isAlone(state);
    byId("teaching").hidden = state.you.role !== "instructor" || Boolean(isLearning);
    for (const anchor of document.querySelectorAll("[data-page=debrief]")) {
      anchor.hidden = state.you.role !== "instructor" && !state.shift.debrief;
    }
    byId("pause").ariaPressed = String(paused);
    syncChildren(
      byId("speed"),
      [...new Set([...SPEEDS, speed])].sort((a, b) => a - b),
      {
        key: (choice) => choice,
        create: (choice) => element("option", { value: choice }, `×${choice}`),
      },
    );
    byId("speed").value = speed;
  });
}

async function share(link, plan) {
  const { status, body } = await link.get("links");
  const links = status === 200 ? body.filter((row) => row.url) : [];
  const isPartial = (row) => row.positions.length % Object.keys(plan.positions).length > 0;
  const widestFirst = links.sort((a, b) => isPartial(a) - isPartial(b));
  byId("share-links").replaceChildren(...widestFirst.map((row) => shareRow(saySeat(row, plan), row.url)));
  byId("share-projector").href = seatAddress(link.shiftId, "projector", link.token);
  setText(byId("share-outcome"), status === 200 ? "" : body.message);
  byId("share").showModal();
}

function shareRow(seat, address) {
  const url = new URL(address, location.href).href;
  const field = element("input", { readonly: true, value: url, onfocus: () => field.select() });
  const copy = async () => {
    field.select();
    // The clipboard is barred on a classroom's plain HTTP, where the selection has to do.
    const copied = await navigator.clipboard?.writeText(url).then(
      () => true,
      () => false,
    );
    setText(byId("share-outcome"), say(copied ? "panel.share.copied" : "panel.share.selected", { seat }));
  };
  return element(
    "li",
    { class: "shared" },
    element("label", {}, seat, field),
    element("button", { onclick: copy }, say("panel.share.copy")),
    element("a", { class: "button", href: url, target: "_blank", rel: "noopener" }, say("panel.share.visit")),
  );
}
