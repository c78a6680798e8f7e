// What can be said of any lever, whatever its frame.

import { say } from "../words.js";
import { mayWork } from "./seats.js";

/** What is left of its time lock, or 0. */
export function secondsLocked(id, link) {
  const until = link.state.hands[id]?.until_ms;
  return until ? Math.max(1, Math.ceil((until - link.nowMs()) / 1000)) : 0;
}

/** Who moved it, whether it is spent, timed or collared, and whether it is someone else's. */
export function sayHand(id, { link, plan }) {
  const hand = link.state.hands[id];
  const collar = link.state.collars[id];
  const seconds = secondsLocked(id, link);
  return [
    hand?.by && say("frame.moved_by", { name: hand.by }),
    hand?.spent && say("frame.spent"),
    seconds && say("frame.timed", { seconds }),
    collar && say(collar.note ? "frame.collar_note" : "frame.collar", collar),
    !mayWork(link.state, plan.levers[id].position) && say("frame.foreign"),
  ].filter(Boolean);
}
