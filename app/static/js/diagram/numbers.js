// The train describer: a small card over the track circuit under each train's head.

import { setAttribute, setText, svgElement, syncChildren } from "../dom.js";
import { describe, shorten } from "./descriptions.js";
import { litWays } from "./ways.js";

const CARD = { height: 22, lift: 19, padding: 12, gap: 4, figure: 12, letter: 9.6, capital: 2.5 };
const LETTERS = { number: 9, platform: 18 };

/** Returns the cards by train. */
export function drawNumbers(layer, plan, state) {
  syncChildren(layer, layOut(plan, state), {
    key: (card) => card.id,
    create: ({ id }) =>
      svgElement(
        "g",
        { class: "number", "data-kind": "train", "data-id": id, role: "button", tabindex: -1 },
        svgElement("rect", { class: "plate", y: -CARD.height / 2, height: CARD.height, rx: 3 }),
        svgElement("text", {}, svgElement("tspan", { class: "train" }), svgElement("tspan")),
      ),
    update(node, { id, x, y, width, number, label }) {
      const [plate, text] = node.children;
      setAttribute(node, "transform", `translate(${x} ${y - CARD.lift})`);
      setAttribute(node, "aria-label", describe({ kind: "train", id }, plan, state));
      setAttribute(plate, "x", -width / 2);
      setAttribute(plate, "width", width);
      setText(text.firstChild, number);
      setText(text.lastChild, label && ` ${label}`);
    },
  });
  return new Map([...layer.children].map((node) => [node.dataset.id, node]));
}

/** Trains that share a circuit stand side by side. Only a lone train at a platform has room for its label. */
function layOut(plan, state) {
  const bySection = new Map();
  for (const [id, row] of Object.entries(state.numbers)) {
    if (!plan.sections[row.section]) continue;
    bySection.set(row.section, [...(bySection.get(row.section) ?? []), { id, label: row.label }]);
  }
  // On a crowded diagram, a label would hide the platform's signal, or its name.
  const platforms = Object.values(plan.places).filter((place) => place.kind === "platform" && !plan.crowded);
  return [...bySection].flatMap(([section, trains]) => {
    const roomy = trains.length === 1 && platforms.some((place) => place.sections.includes(section));
    const cards = trains.map(({ id, label }) => measure(id, roomy ? label : ""));
    const [way] = litWays(plan.sections[section], state, "red");
    const [middle, y] = way.middle;
    const width = cards.reduce((sum, card) => sum + card.width + CARD.gap, -CARD.gap);
    let left = Math.min(middle + width / 2, way.clear_to ?? Number.POSITIVE_INFINITY) - width;
    left = Math.max(left, way.clear_from ?? left);
    return cards.map((card) => {
      const x = left + card.width / 2;
      left += card.width + CARD.gap;
      return { ...card, x, y };
    });
  });
}

function measure(id, fullLabel) {
  const number = shorten(id, LETTERS.number);
  const label = shorten(fullLabel, LETTERS.platform - number.length);
  const width = CARD.padding + number.length * CARD.figure + (label ? (label.length + 1) * CARD.letter : 0);
  const capitals = `${number}${label}`.match(/\p{Lu}/gu)?.length ?? 0;
  return { id, number, label, width: width + capitals * CARD.capital };
}
