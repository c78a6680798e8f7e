// Wires the replay together: the panel's own diagram and frame, drawn from a recording and worked by nobody.

import { Diagram } from "../diagram/diagram.js";
import { byId, readJson, setText } from "../dom.js";
import { showAlarms } from "../panel/alarms.js";
import { showClock } from "../panel/clock.js";
import { connect } from "../panel/connection.js";
import { playCues } from "../panel/cues.js";
import { showDue } from "../panel/due.js";
import { showInside } from "../panel/inside.js";
import { showScrollers } from "../panel/scrollers.js";
import { Sound } from "../panel/sound.js";
import { lendToken } from "../seat.js";
import { say } from "../words.js";
import { keepersKey, saveShift } from "./api.js";
import { showCards } from "./cards.js";
import { Player } from "./player.js";
import { offerTakingOver } from "./takeover.js";
import { showTimeline } from "./timeline.js";
import { showTransport } from "./transport.js";
import { showTruth } from "./truth.js";

const NOTE_SHOWN_MS = 5000;

const plan = readJson("plan");
const { Frame } = await import(`../panel/frames/${plan.frame}.js`);
const link = connect(Player);
let noteTimer = 0;

function note(text) {
  setText(byId("note"), text);
  clearTimeout(noteTimer);
  noteTimer = setTimeout(() => setText(byId("note"), ""), NOTE_SHOWN_MS);
}

/** In place of the route chooser: a movement that is chosen shows its two ends. */
function endsShownOn(diagram) {
  return {
    choose(origin, destination) {
      const again = origin === this.origin && destination === this.destination;
      Object.assign(this, again ? { origin: null, destination: null } : { origin, destination });
      diagram.mark(
        "picked",
        [this.origin, this.destination].map((id) => ({ kind: "place", id })),
      );
      link.redraw("route");
    },
    focusNext: () => document.querySelector("#due [aria-current]")?.focus(),
  };
}

/** When an alarm that stands began, as far back as the reel goes: a jump has not watched it linger. */
function raisedAt({ kind, id }) {
  const { state, changes } = link.reel;
  const lists = [{ time_ms: state.time_ms, changes: state }, ...changes].filter(
    (entry) => entry.changes.alarms && entry.time_ms <= link.state.time_ms,
  );
  const lacks = (entry) => !entry.changes.alarms.some((alarm) => alarm.kind === kind && alarm.id === id);
  return lists[lists.findLastIndex(lacks) + 1].time_ms;
}

function offerWhatIsAllowed() {
  const isKeeper = link.token === keepersKey(); // that key reads any shift, but has a seat in none
  lendToken(link.token);
  byId("export").addEventListener("click", () =>
    saveShift(link.shiftId, link.token).then(note, (failure) => note(failure.message)),
  );
  link.onDraw((state, changed) => {
    if (!changed.has("timeline")) return;
    const { you, debriefed } = link.timeline;
    const isInstructor = you.role === "instructor";
    for (const node of document.querySelectorAll("[data-instructor]")) node.hidden = !isInstructor;
    for (const node of document.querySelectorAll("[data-seated]"))
      node.hidden = isKeeper || (node.id === "debrief" && !debriefed);
    // An examination withholds the look inside the frame, and its replay is no way round that.
    if (state.box.aids.explanations || debriefed) return;
    for (const node of document.querySelectorAll("#look-inside, #inside")) node.hidden = true;
  });
}

if (link) {
  const decline = () => note(say("replay.read_only"));
  const diagram = new Diagram(document.querySelector(".diagram"), plan);
  const replay = {
    plan,
    link,
    diagram,
    note,
    catalogue: readJson("catalogue"),
    sound: new Sound(),
    route: endsShownOn(diagram),
    tools: { open: decline },
    why: { hear: decline, tell: decline },
    act(command) {
      decline();
      return link.send(command);
    },
    /** The faults, repairs and incidents on show: an instructor may hide them from a class. */
    marks: () => (byId("secrets").checked ? link.timeline.marks : []),
  };
  // No lever is dimmed as someone else's.
  link.seat = { role: "signaller", positions: Object.keys(plan.positions) };
  link.onDraw((state, changed) => diagram.draw(state, changed));
  replay.frame = new Frame(byId("frame"), replay);
  diagram.onPick(decline);
  byId("secrets").addEventListener("change", () => link.redraw("secrets"));

  showClock(replay);
  showAlarms({ link, plan, diagram, raisedAt });
  showDue(replay);
  showInside(replay);
  showScrollers(replay);
  playCues(replay);
  showTruth(replay);
  showCards(replay);
  showTimeline(replay);
  showTransport(replay);
  offerTakingOver(replay);
  offerWhatIsAllowed();
}
