// A hand on a set of keys, or of an order board's manettes: clicks, drags and the keyboard.
//
// A place is 0 at neutral, positive to the left and negative upwards. A handle is only ever drawn where the
// server says it is. The owner gives: placeOf(id), within(id, place), wanted(id), turn(id, place),
// undecided(id), attend(id, side) and, if it has tools, openTools(id).

import { setAttribute, setText } from "../../../dom.js";
import { isDoubleClick, onAskedForTools, onKeys } from "../common/gestures.js";
import { drawSlider, tug } from "../common/marks.js";
import { Drag, FULL, fullStroke } from "../common/notches.js";
import { Queue } from "../common/queue.js";
import { TabStop, takeHold } from "../common/tabstop.js";

const DRAG_AFTER_PX = 7;
const NOTCH_FROM_DEGREES = [10, 33, 52];
const BEHIND_DEGREES = 135; // a pointer further round is on neither side

export class Dials {
  #dials = new Map();
  #queue = new Queue();
  #drag = null;

  constructor(cells, owner) {
    this.owner = owner;
    for (const [id, cell] of cells) this.#adopt(id, cell.querySelector(".dial"));
    this.tabStop = new TabStop(this.#dials.values());
  }

  focus(id) {
    takeHold(this.#dials.get(id));
  }

  draw(id, { place, degrees, letter, words, mayWork }) {
    const dial = this.#dials.get(id);
    dial.style.setProperty("--turned", `${-degrees}deg`);
    setAttribute(dial.parentNode, "data-at", place);
    setText(dial.querySelector("text"), letter);
    drawSlider(dial, { value: place, words, mayWork });
  }

  #adopt(id, dial) {
    this.#dials.set(id, dial);
    const on = (type, handle) => dial.addEventListener(type, handle);
    on("pointerdown", (event) => this.#grasp(event, id, dial));
    on("pointermove", (event) => this.#pull(event, id, dial));
    on("pointerleave", () => this.#aim(null, dial, 0));
    on("click", (event) => this.#click(event, id, dial));
    on("blur", () => this.owner.attend(null));
    on("focus", () => dial.matches(":focus-visible") && this.owner.attend(id));
    onAskedForTools(dial, () => this.owner.openTools?.(id), { drags: true });
    onKeys(dial, this.#keysOf(id));
  }

  #keysOf(id) {
    const walk = (heading) => () => this.focus(this.#neighbour(id, heading));
    const move = (aim) => () => this.#move(id, aim);
    const back = move((place) => place - Math.sign(place));
    return {
      walking: {
        "Shift+ArrowLeft": walk([-1, 0]),
        "Shift+ArrowRight": walk([1, 0]),
        "Shift+ArrowUp": walk([0, -1]),
        "Shift+ArrowDown": walk([0, 1]),
      },
      working: {
        ArrowLeft: move((place) => place + 1),
        ArrowUp: move((place) => place - 1),
        ArrowRight: back,
        ArrowDown: back,
        Home: move(fullStroke(1)),
        End: move(fullStroke(-1)),
        PageUp: move(fullStroke(-1)),
        Enter: () => this.#enter(id),
        n: move(() => 0),
        t: () => this.owner.openTools?.(id),
      },
    };
  }

  /** `aim` gives the place to go to from the present one. */
  #move(id, aim) {
    this.#queue.add(async () => {
      const place = this.owner.placeOf(id);
      const wanted = this.owner.within(id, aim(place));
      if (wanted === place || (await this.owner.turn(id, wanted))) return;
      tug(this.#dials.get(id).querySelector(".handle"), `rotate(${Math.sign(place - wanted) * 7}deg)`);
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
    this.#drag = new Drag(event, this.owner.placeOf(id), (aim) => this.#move(id, aim));
  }

  #pull(event, id, dial) {
    const drag = this.#drag;
    if (!drag || !dial.hasPointerCapture(event.pointerId)) {
      this.#aim(id, dial, Math.sign(this.#obvious(id, sideOf(event, dial))));
      return;
    }
    drag.moved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > DRAG_AFTER_PX;
    const degrees = degreesOf(event, dial);
    const notches = NOTCH_FROM_DEGREES.filter((from) => Math.abs(degrees) >= from).length;
    if (drag.moved && Math.abs(degrees) <= BEHIND_DEGREES) drag.reach(Math.sign(degrees) * notches);
  }

  #click(event, id, dial) {
    const dragged = this.#drag?.moved;
    this.#drag = null;
    if (dragged || isDoubleClick(event)) return;
    const side = sideOf(event, dial);
    this.#move(id, (place) => (event.shiftKey ? place + side : this.#obvious(id, side)));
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
