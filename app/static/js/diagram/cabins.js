// A joined station: the choice of cabin, which a whole page shares, and the lamps of its mutual locks (PN-17).

import { setAttribute, setText } from "../dom.js";
import { say } from "../words.js";

const listeners = [];
let shown = ""; // the whole station

export function shownCabin() {
  return shown;
}

export function showCabin(id) {
  if (id === shown) return;
  shown = id;
  for (const listener of listeners) listener();
}

export function onCabinShown(listener) {
  listeners.push(listener);
}

/** `part` is "places" or "positions". Undefined for what lies between cabins, and in a station without any. */
export function cabinOf(plan, part, id) {
  return Object.keys(plan.cabins).find((cabin) => plan.cabins[cabin][part].includes(id));
}

export function isShown(plan, part, id) {
  return !shown || (cabinOf(plan, part, id) ?? shown) === shown;
}

export class Cabins {
  #buttons;

  constructor(diagram) {
    this.diagram = diagram;
    this.#buttons = [...diagram.root.querySelectorAll(".cabin-choice button")];
    for (const button of this.#buttons) button.addEventListener("click", () => showCabin(button.value));
    diagram.svg.addEventListener("focusin", (event) => this.follow(event.target));
    onCabinShown(() => this.#frame());
  }

  draw(state) {
    for (const badge of this.diagram.root.querySelectorAll(".cabin-choice .waiting")) {
      const { places } = this.diagram.plan.cabins[badge.parentNode.value];
      const count = state.due.filter((row) => row.status === "ready" && places.includes(row.from)).length;
      setText(badge, count ? String(count) : "");
      setAttribute(badge.parentNode, "title", say("cabins.waiting", { count }));
    }
    for (const node of this.diagram.svg.querySelectorAll(".link-lamp")) {
      const id = node.dataset.linkLever;
      const row = state.links[id];
      const words = say(`cabins.link.${row.state}`, { id, cabin: row.cabin });
      setAttribute(node, "data-state", row.state);
      setAttribute(node, "aria-label", say("cabins.link.name", { state: words }));
      setText(node.querySelector("text"), words);
    }
  }

  #frame() {
    for (const button of this.#buttons) button.ariaPressed = String(button.value === shown);
    const chosen = this.#buttons.find((button) => button.value === shown);
    setAttribute(this.diagram.svg.querySelector(".veil"), "d", chosen.dataset.veil);
    this.diagram.viewport.confine(boxOf(chosen));
  }

  /** Shows the cabin that holds a node, since the keyboard, an alarm or a search may lead out of this one. */
  follow(node) {
    const { x, y, width, height } = node.getBoundingClientRect();
    const toDrawing = this.diagram.svg.getScreenCTM().inverse();
    const spot = new DOMPoint(x + width / 2, y + height / 2).matrixTransform(toDrawing);
    const holding = this.#buttons.filter((button) => contains(boxOf(button), spot)).map(({ value }) => value);
    if (holding.length > 0 && !holding.includes(shown)) showCabin(holding[0]);
  }
}

function boxOf(button) {
  return new DOMRect(...button.dataset.box.split(" ").map(Number));
}

function contains(box, { x, y }) {
  return box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
}
