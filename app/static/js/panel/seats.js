// Who works what. The server enforces it; the panel only avoids offering what would be refused.

import { setAttribute, setText } from "../dom.js";
import { language, say, sayList } from "../words.js";

export const ROBOT = "Robot"; // its name in the state, in every language

export function mayWork({ you }, position) {
  return you.role === "instructor" || you.positions.includes(position);
}

/** Whether a position is this person's to look after, rather than merely within their reach. */
export function looksAfter(state, position) {
  return mayWork(state, position) && !state.box.robot.positions.includes(position);
}

export function isAlone({ people }) {
  return Object.keys(people).length === 1;
}

/** A seat that nobody named is named after its role, in the language of whoever opened the shift. */
export function sayName(name) {
  return say("panel.name.person", { name });
}

export function saySeat({ role, positions }, plan) {
  if (role !== "signaller") return say(`panel.role.${role}`);
  if (positions.length === Object.keys(plan.positions).length) return say("panel.role.signaller");
  return sayList(positions.map((id) => plan.positions[id][language]));
}

/** Says, in a `[data-position]` group of a frame, who works it. */
export function drawPosition(group, state) {
  const id = group.dataset.position;
  const robot = state.box.robot.positions.includes(id);
  const names = Object.entries(state.people)
    .filter(([, person]) => person.present && person.positions.includes(id))
    .map(([person, { name }]) => (person === state.you.id ? say("frame.you") : sayName(name)));
  const foreign = !mayWork(state, id);
  const workers = sayList(robot ? [say("frame.robot"), ...names] : names);
  setAttribute(group, "data-robot", robot);
  setAttribute(group, "data-foreign", foreign);
  setText(
    group.querySelector(".worked-by"),
    [workers, foreign && state.you.role !== "observer" && say("frame.foreign")].filter(Boolean).join(" · "),
  );
}
