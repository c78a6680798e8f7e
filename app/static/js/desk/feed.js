// The live feed: who moved what, seals and their reasons, orders, refusals, faults and incidents.

import { byId, element, syncChildren } from "../dom.js";
import { sayCall, sayParties } from "../panel/calls.js";
import { ROBOT, sayName } from "../panel/seats.js";
import { knows, say, sayTime } from "../words.js";
import { sayFault } from "./faults.js";

const KEPT = 100; // of each strand, so that a flood of levers cannot wash a broken seal away
const TRAFFIC = /^movement_(completed|diverted|cancelled)$/;
const UNSIGNED =
  /^(incident|fault_began|fault_ended|supply_changed|time_lock_switched|order_changed|resealed|person_)/;
export const TONES = {
  incident: "grave",
  seal_broken: "grave",
  refused: "refusal",
  fault_began: "fault",
  order_changed: "order",
};

export function showFeed(desk) {
  const { link } = desk;
  const list = byId("feed").querySelector("ol");
  const filters = [...byId("feed").querySelectorAll("input")];
  const strands = { main: [], levers: [], traffic: [], robot: [] };
  let count = 0;

  const add = (strand, entry) => {
    const entries = strands[strand];
    // A lever's stroke passes through its notches; only where it ended is worth a line.
    if (entry.stroke && entries[0]?.stroke === entry.stroke) entries.shift();
    entries.unshift({ ...entry, key: ++count, time_ms: link.state.time_ms });
    entries.length = Math.min(entries.length, KEPT);
    link.redraw("feed");
  };

  add("main", { text: say("desk.feed.begins"), tone: "gap" });
  link.onChange((state, changes, events) => {
    if (!changes) add("main", { text: say("desk.feed.gap"), tone: "gap" });
    for (const event of events) {
      const strand = strandOf(event);
      const text = strand && sayEvent(event, state, desk);
      const stroke = event.kind === "lever_moved" && `${state.seq} ${event.subject}`;
      if (text) add(strand, { text, stroke, by: event.by, tone: TONES[event.kind] });
    }
  });
  byId("feed").addEventListener("change", () => link.redraw("feed"));

  link.onDraw((_state, changed) => {
    if (!changed.has("feed")) return;
    const shown = ["main", ...filters.filter((box) => box.checked).map((box) => box.value)];
    const entries = shown.flatMap((strand) => strands[strand]).sort((a, b) => b.key - a.key);
    syncChildren(list, entries.slice(0, KEPT), { key: (entry) => entry.key, create: createEntry });
  });
}

/** Null for the chatter of relays and wheels, which the log keeps. */
export function strandOf({ kind, by }) {
  if (kind === "call_answered") return null;
  if (by === ROBOT) return kind === "seal_broken" ? "main" : "robot";
  if (kind === "lever_moved") return "levers";
  if (TRAFFIC.test(kind)) return "traffic";
  return by || UNSIGNED.test(kind) ? "main" : null;
}

export function sayEvent(event, state, desk) {
  const { kind, subject, detail } = event;
  if (kind === "refused") return sayRefusal(event);
  if (kind === "call_made") return sayCallMade(event, state.calls);
  if (kind === "fault_began" || kind === "fault_ended") {
    return say(`desk.feed.${kind}`, { fault: sayFault({ kind: detail, id: subject }, desk) });
  }
  return say(knows(`event.${kind}`) ? `event.${kind}` : `server.event.${kind}`, { ...event.facts, ...event });
}

/** In a few words where there are some: the panel's whole sentence, with its advice, would fill the feed. */
function sayRefusal({ subject, detail, facts }) {
  if (facts && !knows(`desk.refused.${detail}`)) return say(`refusal.${detail}`, facts);
  const what = knows(`desk.asked.${subject}`) ? say(`desk.asked.${subject}`) : subject;
  return say("desk.feed.refused", {
    what,
    why: say(`desk.refused.${knows(`desk.refused.${detail}`) ? detail : "other"}`),
  });
}

/** The event gives a call's gist: its own text, or its code followed by its facts. */
function sayCallMade({ detail }, calls) {
  const gistOf = ({ text, code, facts }) =>
    text ?? [code, ...Object.entries(facts).map(([name, fact]) => `${name}=${fact}`)].join(" ");
  const call = calls.findLast((each) => each.from === "signaller" && gistOf(each) === detail);
  return call && `${sayParties(call)} ${sayCall(call)}`;
}

export function createEntry({ time_ms, by, text, tone }) {
  return element(
    "li",
    { "data-tone": tone },
    element("time", {}, sayTime(time_ms, { seconds: true })),
    element("span", {}, by && element("b", {}, sayName(by)), by && " · ", text),
  );
}
