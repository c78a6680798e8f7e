// Opens the page's link, and makes sure that a panel which is not live cannot pass for one.

import { byId, setText } from "../dom.js";
import { Link } from "../link.js";
import { takeToken } from "../seat.js";
import { say } from "../words.js";

/** Null if this tab has no seat. A replay brings its own kind of link. */
export function connect(Kind = Link) {
  const shiftId = byId("box").dataset.shift;
  const token = takeToken(shiftId);
  if (!token) {
    showDeadEnd("seatless");
    return null;
  }
  const link = new Kind(shiftId, token);
  link.onStatus((status) => {
    for (const dialog of document.querySelectorAll("dialog[open]:not(#help)")) dialog.close();
    if (link.isShutOut) showDeadEnd(status);
    else if (status === "lost") show(status, say("link.lost"));
    else link.redraw("link");
  });
  let focused = null;
  byId("instruments").addEventListener("focusin", (event) => {
    focused = event.target;
  });
  // Only a drawing makes the panel live again, so that the old state never shows in colour.
  link.onDraw((state, changed) => {
    if (link.status !== "live" || !changed.has("link", "shift")) return;
    const { trouble } = state.shift;
    show("live", trouble ? say(`server.trouble.${trouble.code}`) : "");
    if (changed.everything && document.activeElement === document.body) focused?.focus();
  });
  return link;
}

function show(status, notice) {
  byId("box").dataset.link = status;
  byId("instruments").inert = status !== "live";
  setText(byId("link-notice"), notice);
}

function showDeadEnd(cause) {
  const card = byId("dead-end");
  show(cause, "");
  for (const node of document.querySelectorAll("#instruments, .bar > * > :not(h1, .languages)"))
    node.hidden = true;
  card.hidden = false;
  setText(card.querySelector("h2"), say(`link.${cause}.title`));
  setText(card.querySelector("p"), say(`link.${cause}.text`));
  card.querySelector("h2").focus();
}
