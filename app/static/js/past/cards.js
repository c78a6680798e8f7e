// The cards under the timeline: what has just happened, the faults and incidents, and the telephone.

import { createEntry, sayEvent, TONES } from "../desk/feed.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { createCall, isRinging } from "../panel/calls.js";
import { say, sayTime } from "../words.js";
import { storyOf } from "./story.js";

const SHOWN_LINES = 40;

export function showCards(replay) {
  const { link } = replay;
  link.onDraw((state, changed) => {
    if (changed.has("events", "secrets")) {
      const lines = storyOf(replay).filter((line) => line.time_ms <= state.time_ms);
      fill("happened", lines.slice(-SHOWN_LINES).reverse(), { key: (line) => line.key, create: createEntry });
    }
    if (changed.has("timeline", "secrets")) drawMarks(replay);
    if (changed.has("events", "timeline", "secrets")) pointAtLastMark(replay);
    if (changed.has("calls")) {
      fill("telephone", state.calls.toReversed(), { key: (call) => call.id, create: createCall });
      setAttribute(byId("telephone"), "data-ringing", isRinging(state));
    }
  });
}

function fill(card, items, how) {
  syncChildren(byId(card).querySelector("ol"), items, how);
  byId(card).querySelector(".soft").hidden = items.length > 0;
}

function drawMarks(replay) {
  const { link } = replay;
  const marks = replay.marks();
  if (byId("marks").querySelectorAll("li").length !== marks.length || marks.length === 0) {
    fill("marks", [...marks.entries()], {
      key: ([index]) => index,
      create: ([, mark]) => createMark(mark, replay),
    });
  }
  const whyNone = link.timeline.debriefed ? "no_marks" : "marks_withheld";
  setText(
    byId("marks").querySelector(".soft"),
    say(`replay.${byId("secrets").checked ? whyNone : "marks_hidden"}`),
  );
}

function createMark(mark, replay) {
  const { link } = replay;
  const button = element(
    "button",
    { tabindex: -1, onclick: () => link.seek(mark.time_ms) }, // keys and two buttons step through them
    element("time", {}, sayTime(mark.time_ms, { seconds: true })),
    element("span", {}, sayEvent(mark, link.state, replay)),
  );
  return element("li", { "data-tone": TONES[mark.kind] }, button);
}

function pointAtLastMark(replay) {
  const sheet = byId("marks").querySelector(".sheet");
  const index = replay.marks().findLastIndex((mark) => mark.time_ms <= replay.link.state.time_ms);
  const [before, now] = [sheet.querySelector("[aria-current]"), sheet.querySelectorAll("button")[index]];
  if (before === (now ?? null)) return;
  before?.removeAttribute("aria-current");
  now?.setAttribute("aria-current", "true");
  sheet.scrollTop = now ? now.offsetTop - sheet.clientHeight / 3 : 0;
}
