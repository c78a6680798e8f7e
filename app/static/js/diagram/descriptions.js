// What each object of the diagram shows, in words: for screen readers, and for the line under the drawing.

import { say, sayList } from "../words.js";

const NOTE_LETTERS = { besideLamps: 16, alone: 24, painted: 20 };

const DESCRIBERS = {
  section(id, _plan, state) {
    const { lamp, light } = state.sections[id];
    return light
      ? say(`lights.${lamp === "red" ? "occupied" : "free"}`, { id, light })
      : say("diagram.section", { id, lamp });
  },
  points(id, _plan, state) {
    const { commanded, detected } = state.points[id];
    if (detected === commanded) return say("diagram.points", { id, detected });
    return say("diagram.points_undetected", { id, commanded });
  },
  signal(id, plan, state) {
    const { kind } = plan.signals[id];
    const { aspect } = (kind === "block" ? state.blocks : state.signals)[id];
    return say(`diagram.signal.${kind}`, { id, aspect: aspect ?? "dark" });
  },
  train(id, _plan, state) {
    const row = state.numbers[id];
    return [say("panel.name.train", { id }), row?.label, row && say("diagram.train", row)]
      .filter(Boolean)
      .join(" · ");
  },
  place(id, plan, state) {
    const place = plan.places[id];
    const parts = [say(`diagram.place.${place.kind}`, { id, length_m: place.length_m })];
    if (state.platforms[id]?.entering) parts.push(say("diagram.entering"));
    if (state.lines[id]) parts.push(...lineFacts(state.lines[id]));
    return parts.join(" · ");
  },
};

export function describe({ kind, id }, plan, state) {
  return DESCRIBERS[kind](id, plan, state);
}

export function shorten(text, letters) {
  return text.length > letters ? `${text.slice(0, letters - 1)}…` : text;
}

function announcedTrain(line) {
  const length = line.long === null ? null : say(line.long ? "diagram.long" : "diagram.short");
  return [line.train, length].filter(Boolean).join(" ");
}

function waitingList(line) {
  return line.waiting.map((row) => (row.for ? say("diagram.waiting_for", row) : row.train));
}

function lineFacts(line) {
  const train = [announcedTrain(line), line.origin].filter(Boolean).join(", ");
  return [
    line.announced > 0 && say("diagram.announced", { lamps: line.announced, train }),
    line.waiting.length > 0 && say("diagram.waiting", { trains: sayList(waitingList(line)) }),
    line.described && say("diagram.described", { kind: line.described }),
  ].filter(Boolean);
}

/** The two short rows under a line's plate. The first shares its row with the announcement lamps. */
export function lineNotes(place, line, look) {
  if (look !== "lamps") return [shorten([line.train, line.origin].join(" "), NOTE_LETTERS.painted), ""];
  const described = line.described ? say("diagram.described_short", { kind: line.described }) : "";
  if (!place.inbound) return [shorten(described, NOTE_LETTERS.alone), ""];
  const describer = waitingList(line).join(", ");
  const isServiceRoad = place.outbound && line.waiting.some((row) => row.for);
  const origin = line.origin ? say("diagram.origin", line) : "";
  return [
    shorten(announcedTrain(line), NOTE_LETTERS.besideLamps),
    shorten((isServiceRoad && describer) || origin || described, NOTE_LETTERS.alone),
  ];
}
