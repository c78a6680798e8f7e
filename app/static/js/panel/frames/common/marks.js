// What every frame draws on its handles. `css/panel/frames/common.css` styles it.

import { setAttribute, setText } from "../../../dom.js";
import { drawPosition } from "../../seats.js";

const HURRIED_ABOVE = 5; // times the ordinary speed

export const STILL = matchMedia("(prefers-reduced-motion: reduce)");

/** On a fast clock some handle is always moving, and its swing would cost every frame. */
export function isHurried(state) {
  return state.shift.clock.speed > HURRIED_ABOVE;
}

/** The levers whose time lock is counting down, which changes no row of the state. */
export function timedLevers({ hands }) {
  return Object.keys(hands).filter((id) => hands[id].until_ms);
}

/** The tag of a lever that is done with or is counting down, and its collar. */
export function drawMarks(node, { spent, seconds, collared }) {
  setAttribute(node, "data-spent", spent);
  setAttribute(node, "data-timed", seconds > 0);
  setAttribute(node, "data-collar", collared);
  setText(node.querySelector(".tag span"), seconds ? String(seconds) : "");
}

export function drawSlider(node, { value, words, mayWork }) {
  setAttribute(node, "aria-valuenow", value);
  setAttribute(node, "aria-valuetext", words);
  setAttribute(node, "aria-readonly", !mayWork && "true");
}

/** Of `nodes`, by id, gives these and no others the attribute `data-<name>`. */
export function markOnly(nodes, name, ids) {
  for (const [id, node] of nodes) setAttribute(node, `data-${name}`, ids.includes(id));
}

export function drawPositions(root, state, changed) {
  if (!changed.has("people", "box")) return;
  for (const group of root.querySelectorAll(".position")) drawPosition(group, state);
}

/** A handle tugs against its lock. */
export function tug(node, transform) {
  if (!STILL.matches)
    node.animate({ transform: ["none", transform, "none"] }, { duration: 130, iterations: 2 });
}

/** Leaves out the facts that are false or empty. */
export function joinFacts(...facts) {
  return facts.filter(Boolean).join(" · ");
}
