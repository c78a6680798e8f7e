// The objects that can be inspected. A thing is {kind, id}: one of the diagram's, a lever, or "box".

import { element } from "../dom.js";
import { say } from "../words.js";

export function keyOf({ kind, id }) {
  return `${kind} ${id}`;
}

export function nameOf({ kind, id }, plan) {
  if (kind === "box") return say(`desk.object.${id}`);
  return say(`panel.name.${kind === "place" ? plan.places[id].kind : kind}`, { id });
}

/** The thing that a standing or planned fault is on. */
export function thingOf(fault, catalogue) {
  const { strikes } = catalogue[fault.kind];
  return { kind: strikes === "line" ? "place" : strikes, id: fault.id };
}

/** The {kind, id} of each fault that a thing can have. A platform or a sas fails by its track circuit. */
export function faultsOpenTo({ kind, id }, { plan, catalogue }) {
  if (kind === "place" && plan.places[id].kind !== "line") {
    return faultsOpenTo({ kind: "section", id: plan.places[id].sections[0] }, { plan, catalogue });
  }
  return Object.entries(catalogue)
    .filter(([, { victims }]) => victims?.includes(id) ?? true)
    .map(([fault]) => ({ kind: fault, id }))
    .filter((fault) => thingOf(fault, catalogue).kind === kind);
}

/** Every train that is here or due: those with a movement first, in the order of the timetable. */
export function trainIds(state) {
  const due = state.due.toSorted((a, b) => a.time_ms - b.time_ms).map((movement) => movement.train);
  return [...new Set([...due, ...Object.keys(state.motion)])];
}

export function isOnTrack(id, state) {
  return state.motion[id]?.path?.length > 0;
}

export function allThings(plan, state) {
  const of = (kind, ids) => ids.map((id) => ({ kind, id }));
  const places = Object.keys(plan.places).filter((id) => plan.places[id].kind !== "nodal");
  return [
    ...of("train", trainIds(state)),
    ...of("points", Object.keys(plan.points)),
    ...of("signal", Object.keys(plan.signals)),
    ...of("place", places),
    ...of("section", Object.keys(plan.sections)),
    ...of(
      "lever",
      Object.keys(state.levers).filter((id) => id in plan.levers),
    ),
    ...of("box", ["buzzer", "supply"]),
  ];
}

/** A thing's name, which opens it in the inspector. */
export function thingButton(thing, desk, text = nameOf(thing, desk.plan)) {
  return element("button", { class: "name", onclick: () => desk.pick(thing) }, text);
}
