// The buttons and keys that move the replay, and the address that names the moment shown.

import { byId, setAttribute } from "../dom.js";
import { preferred } from "../panel/preferences.js";
import { say, sayTime } from "../words.js";
import { storyOf } from "./story.js";

const SKIP_MS = 10_000;
const DAY_MS = 86_400_000;
const TIME_OF_DAY = /^([01]?\d|2[0-3]) ?[:h.]? ?([0-5]\d)(?:[:. ]?([0-5]\d))?$/; // 18:05, 18 h 05 or 180530
const ADDRESS_AFTER_MS = 400; // browsers ration changes of address
const KEYS = {
  k: "play",
  j: "earlier",
  l: "later",
  ",": "back",
  ".": "forward",
  b: "previous-mark",
  n: "next-mark",
};

export function showTransport(replay) {
  const { link } = replay;
  const before = (things) => things.findLast((thing) => thing.time_ms < link.atMs)?.time_ms;
  const after = (things) => things.find((thing) => thing.time_ms > link.atMs)?.time_ms;
  const stopAt = (timeMs) => {
    link.setPace({ playing: false });
    link.seek(timeMs);
  };
  const actions = {
    play: () => link.setPace({ playing: !link.playing }),
    earlier: () => link.seek(link.atMs - SKIP_MS),
    later: () => link.seek(link.atMs + SKIP_MS),
    back: () => stopAt(before(storyOf(replay)) ?? link.reel.state.time_ms - 1),
    forward: () => stopAt(after(storyOf(replay)) ?? link.reel.last_ms + 1),
    "previous-mark": () => stopAt(before(replay.marks()) ?? link.atMs),
    "next-mark": () => stopAt(after(replay.marks()) ?? link.atMs),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  byId("speed").addEventListener("change", ({ target }) => link.setPace({ speed: Number(target.value) }));
  byId("go-to").addEventListener("change", ({ target }) => goTo(target.value, replay));
  byId("go-to").addEventListener("focus", ({ target }) => target.select());
  byId("go-to").addEventListener("blur", () => link.redraw("moment"));
  listenForKeys(replay, actions);

  let addressTimer = 0;
  link.onDraw((_state, changed) => {
    setAttribute(byId("play"), "aria-pressed", String(link.playing));
    byId("speed").value = link.speed;
    if (document.activeElement !== byId("go-to")) byId("go-to").value = sayTime(link.atMs, { seconds: true });
    if (changed.has("timeline", "secrets")) {
      for (const id of ["previous-mark", "next-mark"]) byId(id).disabled = replay.marks().length === 0;
    }
    if (!changed.has("moment")) return;
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => nameMoment(link.atMs), ADDRESS_AFTER_MS);
  });
}

function goTo(text, { link, note }) {
  const { start_ms, end_ms } = link.timeline;
  const [, hours, minutes, seconds = 0] = TIME_OF_DAY.exec(text.trim()) ?? [];
  const timeOfDayMs = ((hours * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  // A shift may pass the same time of day more than once.
  const nearest = timeOfDayMs + Math.round((link.atMs - timeOfDayMs) / DAY_MS) * DAY_MS;
  const found = [nearest, nearest + DAY_MS, nearest - DAY_MS].find(
    (ms) => start_ms - 1000 < ms && ms <= end_ms,
  );
  const [start, end] = [start_ms, end_ms].map((ms) => sayTime(ms, { seconds: true }));
  if (found === undefined) note(say("replay.bad_time", { start, end }));
  else link.seek(found);
}

function listenForKeys({ link, diagram }, actions) {
  addEventListener("keydown", (event) => {
    const busy = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    const typing = event.target.closest("input:not([type=checkbox], [type=range]), select, dialog");
    if (busy || typing || link.status !== "live" || !preferred("shortcuts", true)) return;
    const isSpace = event.key === " " && event.target.matches("body, #moment");
    const action = actions[isSpace ? "play" : KEYS[event.key.toLowerCase()]];
    if (!action) return diagram.viewport.key(event);
    event.preventDefault();
    action();
  });
}

/** So that a reload, a bookmark or the other language comes back to it. */
function nameMoment(timeMs) {
  const withMoment = (address) => {
    const url = new URL(address);
    url.searchParams.set("at_ms", timeMs);
    return url;
  };
  history.replaceState(null, "", withMoment(location.href));
  for (const anchor of document.querySelectorAll(".languages a")) anchor.href = withMoment(anchor.href);
}
