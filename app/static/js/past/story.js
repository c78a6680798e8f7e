// A reel's events in words, as the desk's feed tells them.

import { sayEvent, strandOf, TONES } from "../desk/feed.js";
import { byId } from "../dom.js";

const stories = new WeakMap(); // by reel

/** Oldest first, from a little before the present reel to its end: [{key, time_ms, by, text, tone}]. */
export function storyOf(replay) {
  const { reel } = replay.link;
  if (!stories.has(reel)) stories.set(reel, tell(reel, replay));
  return stories.get(reel).filter((line) => !line.secret || byId("secrets").checked);
}

function tell(reel, replay) {
  return [...reel.earlier, ...reel.changes].flatMap(({ time_ms, events }, entry) =>
    events.filter(isWorthALine).map((event, index) => ({
      key: `${reel.state.seq} ${entry} ${index}`,
      time_ms,
      by: event.by,
      secret: event.secret,
      text: sayEvent(event, reel.state, replay),
      tone: TONES[event.kind],
    })),
  );
}

/** Calls have a card of their own, and a lever's stroke is told by where it ended. */
function isWorthALine(event, index, events) {
  const isSameLever = (other) => other.kind === "lever_moved" && other.subject === event.subject;
  if (event.kind === "lever_moved") return events.findLastIndex(isSameLever) === index;
  return event.kind !== "call_made" && strandOf(event) !== null;
}
