// The trains themselves, at their real length, each with its head marked and its number above it.

import { shorten } from "../diagram/descriptions.js";
import { setAttribute, setText, svgElement, syncChildren } from "../dom.js";
import { say } from "../words.js";
import { isOnTrack, keyOf } from "./things.js";
import { sayReally } from "./truth.js";

const CARD = { height: 24, lift: 22, padding: 14, gap: 4, figure: 12.5, letter: 9.6 };
const NUMBER_LETTERS = 9;

/** `differing` holds the keys of the things that the panel shows wrongly. */
export function drawBodies(layer, { link: { state }, plan, picked }, differing) {
  const trains = Object.keys(state.motion)
    .filter((id) => isOnTrack(id, state))
    .map((id) => measure(id, state.motion[id], plan.scale));
  spread(trains);
  syncChildren(layer, trains, {
    key: (train) => train.id,
    create,
    update(node, { id, status, spots, number, note, width, x, y }) {
      const thing = { kind: "train", id };
      const [casing, coaches, head, card] = node.children;
      const [plate, text] = card.children;
      const path = `M${spots.join("L")}${spots.length === 1 ? "h0.1" : ""}`;
      setAttribute(node, "aria-label", `${say("panel.name.train", thing)}, ${sayReally(thing, plan, state)}`);
      setAttribute(node, "data-status", status);
      setAttribute(node, "data-differs", differing.has(keyOf(thing)));
      setAttribute(node, "data-picked", picked !== null && keyOf(picked) === keyOf(thing));
      setAttribute(casing, "d", path);
      setAttribute(coaches, "d", path);
      setAttribute(head, "transform", `translate(${spots.at(-1)}) rotate(${headingOf(spots)})`);
      // A train that has only just come onto the diagram has no length yet, so nothing to point along.
      setAttribute(head, "visibility", String(spots[0]) === String(spots.at(-1)) && "hidden");
      setAttribute(card, "transform", `translate(${x} ${y - CARD.lift})`);
      setAttribute(plate, "x", -width / 2);
      setAttribute(plate, "width", width);
      setText(text.firstChild, number);
      setText(text.lastChild, note && ` ${note}`);
    },
  });
}

function create({ id }) {
  return svgElement(
    "g",
    { class: "body", "data-kind": "train", "data-id": id, role: "button", tabindex: -1 },
    svgElement("path", { class: "casing" }),
    svgElement("path", { class: "coaches" }),
    svgElement("path", { class: "nose", d: "M-9 -10L7 0L-9 10Z" }),
    svgElement(
      "g",
      { class: "number" },
      svgElement("rect", { class: "plate", y: -CARD.height / 2, height: CARD.height, rx: 3 }),
      svgElement("text", {}, svgElement("tspan", { class: "train" }), svgElement("tspan")),
    ),
  );
}

function measure(id, { path, status }, scale) {
  const spots = path.map((spot) => spot.map((value) => Math.round(value * scale * 10) / 10));
  const number = shorten(id, NUMBER_LETTERS);
  // Running and standing are the ordinary lot of a train, and are told by its nose.
  const note = status === "running" || status === "standing" ? "" : say(`desk.status.${status}`);
  const width = CARD.padding + number.length * CARD.figure + (note ? (note.length + 1) * CARD.letter : 0);
  const [x, y] = middleOf(spots);
  return { id, status, spots, number, note, width, x, y };
}

function middleOf(spots) {
  const lengths = spots.slice(1).map(([x, y], index) => Math.hypot(x - spots[index][0], y - spots[index][1]));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  for (const [index, length] of lengths.entries()) {
    if (left < length)
      return spots[index].map((from, axis) =>
        Math.round(from + ((spots[index + 1][axis] - from) * left) / length),
      );
    left -= length;
  }
  return spots[0];
}

function headingOf(spots) {
  const [[fromX, fromY], [x, y]] = [spots.at(-2) ?? spots[0], spots.at(-1)];
  return Math.round((Math.atan2(y - fromY, x - fromX) * 180) / Math.PI);
}

/** An engine and its train share a road; their numbers must not hide each other. */
function spread(trains) {
  const placed = [];
  for (const train of trains.toSorted((a, b) => a.x - b.x)) {
    for (const other of placed.filter(({ y }) => Math.abs(y - train.y) < CARD.height)) {
      train.x = Math.max(train.x, other.x + (other.width + train.width) / 2 + CARD.gap);
    }
    placed.push(train);
  }
}
