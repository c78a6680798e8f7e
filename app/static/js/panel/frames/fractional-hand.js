// Turns drags, clicks and keys into lever commands. A knob is only ever drawn where the server says it is.

import { FULL, notchAt, placeOf, withinStroke } from "./notches.js";

const DRAG_AFTER_PX = 5;
const TYPING_PAUSE_MS = 1000;

// Each gives the place to go to from the lever's present one. A full stroke the other way stops at neutral.
const fullStroke = (side) => (place) => (place * side < 0 ? 0 : side * FULL);
const KEYS = {
  ArrowDown: (place) => place + 1,
  ArrowUp: (place) => place - 1,
  PageDown: fullStroke(1),
  PageUp: fullStroke(-1),
  End: fullStroke(1),
  Home: fullStroke(-1),
  Backspace: () => 0,
  Delete: () => 0,
  n: () => 0,
  N: () => 0,
};

export class Hand {
  #queue = Promise.resolve();
  #drag = null;
  #typed = { digits: "", at: 0 };

  constructor(frame, { plan, link, act }) {
    Object.assign(this, { frame, plan, link, act });
    const on = (type, handle) =>
      frame.root.addEventListener(type, (event) => {
        const quadrant = event.target.closest(".quadrant");
        if (quadrant) handle(event, quadrant.parentNode.dataset.lever, quadrant);
      });
    on("pointerdown", (event, id, quadrant) => this.#grasp(event, id, quadrant));
    on("pointermove", (event) => this.#pull(event));
    on("click", (event, id, quadrant) => this.#click(event, id, quadrant));
    on("keydown", (event, id) => this.#key(event, id));
  }

  /** Moves wait for each other, so that quick keys each count from where the last one really ended. */
  move(id, aim) {
    this.#queue = this.#queue.then(async () => {
      const place = this.#placeOf(id);
      const wanted = withinStroke(aim(place), this.plan.levers[id]);
      if (wanted === place) return;
      const reply = await this.act({ do: "lever", id, ...notchAt(wanted) });
      if (reply.status !== 200) this.frame.strain(id, Math.sign(wanted - place));
    });
  }

  /** A lever's number, typed anywhere, puts the hand on that lever. */
  type(digit) {
    const now = performance.now();
    const longer = (now - this.#typed.at < TYPING_PAUSE_MS ? this.#typed.digits : "") + digit;
    const begins = Object.keys(this.plan.levers).some((id) => id.startsWith(longer));
    this.#typed = { digits: begins ? longer : digit, at: now };
    this.frame.focus(this.#typed.digits);
  }

  #placeOf(id) {
    return placeOf(this.link.state.levers[id]);
  }

  #grasp(event, id, quadrant) {
    if (event.button !== 0) return;
    quadrant.setPointerCapture(event.pointerId);
    const from = this.#placeOf(id);
    const notchPx = quadrant.clientHeight / (2 * FULL + 2);
    this.#drag = { id, pointer: event.pointerId, y: event.clientY, notchPx, from, aim: from, moved: false };
  }

  #pull(event) {
    const drag = this.#drag;
    if (drag?.pointer !== event.pointerId || !event.target.hasPointerCapture(event.pointerId)) return;
    const travel = event.clientY - drag.y;
    drag.moved ||= Math.abs(travel) > Math.max(DRAG_AFTER_PX, drag.notchPx / 2);
    // One drag keeps to one side of neutral, so that a brisk restoring never sets the opposite route.
    const free = withinStroke(drag.from + Math.round(travel / drag.notchPx), this.plan.levers[drag.id]);
    drag.side ||= Math.sign(drag.from || free);
    const aim = free * drag.side > 0 ? free : 0;
    if (aim === drag.aim) return;
    drag.aim = aim;
    drag.moved = true;
    this.move(drag.id, (place) => (drag.aim === aim ? aim : place));
  }

  /** A click beyond the knob takes the lever to the end that way; any other brings it back. */
  #click(event, id, quadrant) {
    const dragged = this.#drag?.moved;
    this.#drag = null;
    if (dragged || (event.detail > 1 && !event.shiftKey)) return; // a double click would put the signal back
    const knob = quadrant.querySelector(".knob").getBoundingClientRect();
    const side = Number(event.clientY > knob.bottom) - Number(event.clientY < knob.top);
    if (side === 0) this.#obvious(id);
    else if (event.shiftKey) this.move(id, (place) => place + side);
    else this.move(id, (place) => (this.link.state.hands[id]?.spent ? 0 : fullStroke(side)(place)));
  }

  /** What the chosen route wants of this lever; failing that, back to neutral. */
  #obvious(id) {
    const wanted = this.frame.wantedOf(id);
    if (wanted) this.move(id, () => placeOf(wanted));
    else if (this.#placeOf(id) === 0) this.frame.askWhichWay(id);
    else this.move(id, () => 0);
  }

  #key(event, id) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (sideways) this.frame.focusBeside(id, sideways);
    else if (event.key === "Enter" || event.key === " ") event.repeat || this.#obvious(id);
    else if (event.key === "t" || event.key === "T") this.frame.openTools(id);
    else if (Object.hasOwn(KEYS, event.key)) event.repeat || this.move(id, KEYS[event.key]);
    else return;
    this.#typed.digits = "";
    event.preventDefault();
  }
}
