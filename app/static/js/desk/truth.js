// The true state: in the shape that a diagram draws, in words, and where it differs from the panel.

import { describe } from "../diagram/descriptions.js";
import { supplyOf } from "../panel/alarms.js";
import { say, sayList } from "../words.js";
import { isOnTrack } from "./things.js";

const mapRows = (table, row) => Object.fromEntries(Object.keys(table).map((id) => [id, row(id)]));

function trainsOn(section, state) {
  return Object.keys(state.trains).filter((id) => state.trains[id].sections.includes(section));
}

function occupiedSections(state) {
  return new Set(Object.values(state.trains).flatMap((train) => train.sections));
}

/** The state as a panel would show it if no wire could lie. Trains are drawn apart, so it has no numbers. */
export function trueState(state) {
  const occupied = occupiedSections(state);
  const unoccupied = (id) => (state.sections[id].lamp === "white" ? "white" : "dark");
  return {
    ...state,
    sections: mapRows(state.sections, (id) => ({ lamp: occupied.has(id) ? "red" : unoccupied(id) })),
    points: mapRows(state.points, (id) => ({ ...state.points[id], detected: state.blades[id].lie })),
    signals: mapRows(state.signals, (id) => state.lamps[id]),
    blocks: mapRows(state.blocks, (id) => state.lamps[id]),
    alarms: Object.keys(state.blades)
      .filter((id) => state.blades[id].lie === null)
      .map((id) => ({ kind: "points", id })),
    numbers: {},
    wagons: null,
  };
}

/** The things about which the panel does not tell the truth. */
export function differences(state) {
  const occupied = occupiedSections(state);
  const repeater = (id) => state.signals[id] ?? state.blocks[id];
  const where = (kind, table, differs) =>
    Object.keys(table)
      .filter(differs)
      .map((id) => ({ kind, id }));
  return [
    ...where("section", state.sections, (id) => occupied.has(id) !== (state.sections[id].lamp === "red")),
    ...where("points", state.points, (id) => state.blades[id].lie !== state.points[id].detected),
    ...where("signal", state.lamps, (id) => state.lamps[id].aspect !== repeater(id).aspect),
    ...where("train", state.motion, (id) => isOnTrack(id, state) && !state.numbers[id]),
  ];
}

const REALLY = {
  section(id, _plan, state) {
    const trains = trainsOn(id, state);
    return say(trains.length > 0 ? "desk.really.occupied" : "desk.really.free", { trains: sayList(trains) });
  },
  points(id, _plan, state) {
    const { lie } = state.blades[id];
    return say(lie ? "desk.really.blades" : "desk.really.open", { lie });
  },
  signal: (id, _plan, state) => say("desk.really.lamps", { aspect: state.lamps[id].aspect ?? "dark" }),
  place(id, plan, state) {
    const trains = new Set(plan.places[id].sections.flatMap((section) => trainsOn(section, state)));
    return say(trains.size > 0 ? "desk.really.occupied" : "desk.really.free", { trains: sayList(trains) });
  },
  train(id, _plan, state) {
    const motion = state.motion[id];
    if (!motion?.path) return say("desk.really.absent");
    const facts = {
      ...motion,
      length_m: Math.round(motion.length_m),
      section: state.trains[id].sections.at(-1),
    };
    return say(isOnTrack(id, state) ? "desk.really.train" : "desk.really.outside", facts);
  },
};

/** What a thing is really doing. Empty for the box's own apparatus, which has no other side. */
export function sayReally({ kind, id }, plan, state) {
  return REALLY[kind]?.(id, plan, state) ?? "";
}

/** What the signaller is shown of a thing. */
export function sayShown(thing, plan, state) {
  const { kind, id } = thing;
  if (kind === "lever") return sayLever(id, state);
  if (kind === "train" && !state.numbers[id]) return say("desk.really.no_number");
  if (kind !== "box") return describe(thing, plan, state);
  if (id === "supply") return say(`panel.supply.${supplyOf(state)}`);
  return say(state.box.buzzer.sounding ? "panel.buzzer_sounding" : "panel.buzzer_silent");
}

function sayLever(id, state) {
  const lever = state.levers[id];
  if (!lever) return ""; // it has a fault, but no place on the frame
  const name = state.hands[id]?.by;
  const note = state.collars[id]?.note;
  return [
    say(lever.sense ? "frame.at" : "frame.neutral", lever),
    name && say("frame.moved_by", { name }),
    state.collars[id] && say(note ? "frame.collar_note" : "frame.collar", { note }),
  ]
    .filter(Boolean)
    .join(", ");
}
