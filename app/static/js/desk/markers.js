// Pins on the true diagram: a bolt on what is faulty, a clock on what will be, a triangle where an incident was.

import { setAttribute, svgElement, syncChildren } from "../dom.js";
import { keyOf, thingOf } from "./things.js";

const SHOWN_INCIDENTS = 10;
const PIN_WIDTH = 30;

const SHAPES = {
  fault: { disc: "M-15 0a15 15 0 1 0 30 0a15 15 0 1 0 -30 0", sign: "M3 -11L-7 2H-1L-3 11L7 -2H1Z" },
  planned: { disc: "M-13 0a13 13 0 1 0 26 0a13 13 0 1 0 -26 0", sign: "M0 -8V0L6 4" },
  incident: { disc: "M0 -19L19 14H-19Z", sign: "M0 -7V3M0 8.5v0.1" },
  differs: { disc: "M-16 -10H16V10H-16Z", sign: "M-16 0H16" },
  train: { disc: "M-18 -6H4V6H-18Z", sign: "M2 -10L18 0L2 10Z" },
  open: { disc: "M-13 0a13 13 0 1 0 26 0a13 13 0 1 0 -26 0", sign: "M0 0" },
};

/** Also draws the swatches of the legend. */
export function marker(name, attributes = {}) {
  const paths = Object.entries(SHAPES[name]).map(([part, d]) => svgElement("path", { class: part, d }));
  return svgElement("g", { class: `marker ${name}`, ...attributes }, ...paths);
}

export function drawMarkers(layer, diagram, { link: { state }, plan, catalogue }) {
  const wanted = [
    ...state.faults.map((fault) => ({ name: "fault", thing: thingOf(fault, catalogue) })),
    ...state.planned.map((fault) => ({ name: "planned", thing: thingOf(fault, catalogue) })),
    ...state.incidents.slice(-SHOWN_INCIDENTS).map(({ at }) => ({ name: "incident", thing: at })),
  ];
  const pins = new Map();
  const counts = new Map();
  for (const { name, thing } of wanted) {
    const key = `${name} ${keyOf(thing)}`;
    const spot = !pins.has(key) && spotOf(thing, diagram, plan);
    if (!spot) continue;
    const before = counts.get(keyOf(thing)) ?? 0;
    counts.set(keyOf(thing), before + 1);
    pins.set(key, { key, name, thing, x: spot[0] + before * PIN_WIDTH, y: spot[1] });
  }
  syncChildren(layer, [...pins.values()], {
    key: (pin) => pin.key,
    create: ({ name, thing }) => marker(name, { "data-kind": thing.kind, "data-id": thing.id }),
    update: (node, { x, y }) => setAttribute(node, "transform", `translate(${x} ${y})`),
  });
}

/** Beside a thing, so as not to hide what it shows. Null if it is not on the diagram. */
function spotOf({ kind, id }, diagram, plan) {
  if (kind === "section") {
    const [x, y] = plan.sections[id].ways[0].middle;
    return [x, y + 14];
  }
  const node =
    kind === "train"
      ? diagram.overlay.querySelector(`.body[data-id="${CSS.escape(id)}"] .number`)
      : diagram.node({ kind, id });
  if (!node) return null;
  const { e: x, f: y } = node.transform.baseVal.getItem(0).matrix;
  if (kind === "place") return [x, y - 20];
  const box = node.getBBox();
  return [Math.round(x + box.x + box.width + 10), Math.round(y + box.y + box.height / 2)];
}
