// A hand on a set of keys, or of an order board's manettes: clicks, drags and the keyboard.
//
// A place is 0 at neutral, positive to the left and negative upwards. A handle is only ever drawn where the
// server says it is. The owner gives: placeOf(id), within(id, place), wanted(id), turn(id, place),
// undecided(id), attend(id, side) and, if it has tools, openTools(id).

import { setAttribute, setText } from "../../../dom.js";
import { FULL } from "../notches.js";

const DRAG_AFTER_PX = 7;
const NOTCH_FROM_DEGREES = [10, 33, 52];
const STILL = matchMedia("(prefers-reduced-motion: reduce)");
const HEADINGS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// Each gives the place to go to from the present one. A full stroke the other way stops at neutral.
const fullStroke = (side) => (place) => (place * side < 0 ? 0 : side * FULL);
const KEYS = {
  ArrowLeft: (place) => place + 1,
  ArrowUp: (place) => place - 1,
  ArrowRight: (place) => place - Math.sign(place),
  ArrowDown: (place) => place - Math.sign(place),
  Home: fullStroke(1),
  End: fullStroke(-1),
  PageUp: fullStroke(-1),
  Backspace: () => 0,
  Delete: () => 0,
  n: () => 0,
  N: () => 0,
};

export class Dials {
  #dials = new Map();
  #queue = Promise.resolve();
  #drag = null;

  constructor(cells, owner) {
    this.owner = owner;
    for (const [id, cell] of cells) this.#adopt(id, cell.querySelector(".dial"));
    this.#dials.values().next().value.tabIndex = 0;
  }

  focus(id) {
    this.#dials.get(id)?.focus({ focusVisible: true });
  }

  draw(id, { place, degrees, letter, words, readonly }) {
    const dial = this.#dials.get(id);
    dial.style.setProperty("--turned", `${-degrees}deg`);
    setAttribute(dial.parentNode, "data-at", place);
    setText(dial.querySelector("text"), letter);
    setAttribute(dial, "aria-valuenow", place);
    setAttribute(dial, "aria-valuetext", words);
    setAttribute(dial, "aria-readonly", readonly && "true");
  }

  #adopt(id, dial) {
    this.#dials.set(id, dial);
    const on = (type, handle) => dial.addEventListener(type, handle);
    on("pointerdown", (event) => this.#grasp(event, id, dial));
    on("pointermove", (event) => this.#pull(event, id, dial));
    on("pointerleave", () => this.#aim(null, dial, 0));
    on("click", (event) => this.#click(event, id, dial));
    on("keydown", (event) => this.#key(event, id));
    on("blur", () => this.owner.attend(null));
    on("focus", () => {
      for (const each of this.#dials.values()) each.tabIndex = each === dial ? 0 : -1;
      if (dial.matches(":focus-visible")) this.owner.attend(id);
    });
    on("contextmenu", (event) => {
      event.preventDefault();
      if (event.pointerType !== "touch") this.owner.openTools?.(id); // a finger may rest before it drags
    });
  }

  /** Turns wait for each other, so that quick keys each count from where the last one really ended. */
  #move(id, aim) {
    this.#queue = this.#queue.then(async () => {
      const place = this.owner.placeOf(id);
      const wanted = this.owner.within(id, aim(place));
      if (wanted === place || (await this.owner.turn(id, wanted)) || STILL.matches) return;
      const transform = ["none", `rotate(${Math.sign(place - wanted) * 7}deg)`, "none"];
      this.#dials.get(id).querySelector(".handle").animate({ transform }, { duration: 130, iterations: 2 });
    });
  }

  /** Where a click would take a handle: as it is wanted, or back, or towards the side that is clicked. */
  #obvious(id, side) {
    const wanted = this.owner.wanted(id);
    if (wanted !== undefined) return wanted;
    if (this.owner.placeOf(id) !== 0) return 0;
    const ways = [FULL, -FULL].filter((place) => this.owner.within(id, place) !== 0);
    return ways.length === 1 ? ways[0] : side && side * FULL;
  }

  #aim(id, dial, side) {
    if (dial.dataset.aim === String(side) && id) return;
    setAttribute(dial, "data-aim", id && side);
    this.owner.attend(id, side);
  }

  #grasp(event, id, dial) {
    if (event.button !== 0) return;
    dial.setPointerCapture(event.pointerId);
    const from = this.owner.placeOf(id);
    this.#drag = { x: event.clientX, y: event.clientY, aim: from, side: Math.sign(from), moved: false };
  }

  #pull(event, id, dial) {
    const drag = this.#drag;
    if (!drag || !dial.hasPointerCapture(event.pointerId)) {
      this.#aim(id, dial, Math.sign(this.#obvious(id, sideOf(event, dial))));
      return;
    }
    drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > DRAG_AFTER_PX;
    const degrees = degreesOf(event, dial);
    const free = Math.sign(degrees) * NOTCH_FROM_DEGREES.filter((from) => Math.abs(degrees) >= from).length;
    if (!drag.moved || Math.abs(degrees) > 135) return;
    // One drag keeps to one side of neutral, so that a brisk restoring never sets the opposite route.
    drag.side ||= Math.sign(free);
    const aim = free * drag.side > 0 ? free : 0;
    if (aim === drag.aim) return;
    drag.aim = aim;
    this.#move(id, (place) => (drag.aim === aim ? aim : place));
  }

  #click(event, id, dial) {
    const dragged = this.#drag?.moved;
    this.#drag = null;
    if (dragged || (event.detail > 1 && !event.shiftKey)) return; // a double click would put the signal back
    const side = sideOf(event, dial);
    this.#move(id, (place) => (event.shiftKey ? place + side : this.#obvious(id, side)));
  }

  #key(event, id) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.shiftKey && event.key in HEADINGS) this.focus(this.#neighbour(id, HEADINGS[event.key]));
    else if (event.key === "Enter" || event.key === " ") event.repeat || this.#enter(id);
    else if (event.key === "t" || event.key === "T") this.owner.openTools?.(id);
    else if (Object.hasOwn(KEYS, event.key)) event.repeat || this.#move(id, KEYS[event.key]);
    else return;
    event.preventDefault();
  }

  #enter(id) {
    if (this.#obvious(id, 0) === 0 && this.owner.placeOf(id) === 0) this.owner.undecided(id);
    else this.#move(id, () => this.#obvious(id, 0));
  }

  /** The nearest handle that way, keeping to the row or column if it can. */
  #neighbour(id, [right, down]) {
    const here = this.#dials.get(id).getBoundingClientRect();
    const costs = [...this.#dials].flatMap(([other, dial]) => {
      const there = dial.getBoundingClientRect();
      const [x, y] = [there.x - here.x, there.y - here.y];
      const along = x * right + y * down;
      return along > here.height / 2 ? [{ other, cost: along + 10 * Math.abs(x * down + y * right) }] : [];
    });
    return costs.sort((a, b) => a.cost - b.cost)[0]?.other;
  }
}

/** How far the pointer is round from the neutral diagonal: positive to the left, negative upwards. */
function degreesOf({ clientX, clientY }, dial) {
  const { x, y, width, height } = dial.querySelector(".rose").getBoundingClientRect();
  const [left, up] = [x + width / 2 - clientX, y + height / 2 - clientY];
  return (Math.atan2(left - up, left + up) * 180) / Math.PI;
}

function sideOf(event, dial) {
  return degreesOf(event, dial) >= 0 ? 1 : -1;
}
