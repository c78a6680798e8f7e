// Who works what. The server enforces it; the panel only avoids offering what would be refused.

import { language, say, sayList } from "../words.js";

export function mayWork({ you }, position) {
  return you.role === "instructor" || you.positions.includes(position);
}

/** Whether a position is this person's to look after, rather than merely within their reach. */
export function looksAfter(state, position) {
  return mayWork(state, position) && !state.box.robot.positions.includes(position);
}

export function saySeat({ role, positions }, plan) {
  if (role !== "signaller") return say(`panel.role.${role}`);
  if (positions.length === Object.keys(plan.positions).length) return say("panel.role.signaller");
  return sayList(positions.map((id) => plan.positions[id][language]));
}
