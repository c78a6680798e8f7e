// A notched handle's place in its stroke, as one number: 0 is neutral, 1 to 3 are odd, -1 to -3 even.

import { say } from "../../../words.js";

const NOTCHES = ["neutral", "A", "C", "D"];

export const FULL = 3;

export function placeOf({ sense, notch }) {
  return NOTCHES.indexOf(notch) * (sense === "even" ? -1 : 1);
}

export function notchAt(place) {
  const notch = NOTCHES[Math.abs(place)];
  return place === 0 ? { notch } : { sense: place > 0 ? "odd" : "even", notch };
}

/** Not every lever has a notch D. */
export function withinStroke(place, lever) {
  const [pushed, pulled] = ["even", "odd"].map((sense) =>
    placeOf({ sense, notch: lever.legs[sense].stroke }),
  );
  return Math.min(pulled, Math.max(pushed, place));
}

/** Gives the place to go to from the present one. From the other side, it stops at neutral. */
export function fullStroke(side) {
  return (place) => (place * side < 0 ? 0 : side * FULL);
}

export function sayNotch({ sense, notch }) {
  return sense ? say("frame.at", { sense, notch }) : say("frame.neutral");
}

/** Every notch from the place `first` to `last` as a button, for the tools of a lever that stands at `place`. */
export function strokeButtons(id, first, last, place) {
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, index) => {
    const at = notchAt(first + index * Math.sign(last - first));
    return {
      label: at.sense ? `${say(`frame.arrow.${at.sense}`)} ${at.notch}` : say("frame.neutral_button"),
      name: sayNotch(at),
      command: { do: "lever", id, ...at },
      pressed: placeOf(at) === place,
    };
  });
}

/** One drag keeps to one side of neutral, so that a brisk restoring never sets the opposite route. */
export class Drag {
  moved = false;
  #side;
  #aim;

  /** `move` takes a function from the handle's present place to the one wanted. */
  constructor({ pointerId, clientX, clientY }, from, move) {
    Object.assign(this, { pointerId, x: clientX, y: clientY, from, move });
    this.#side = Math.sign(from);
    this.#aim = from;
  }

  /** A place that the pointer has left by the time that its turn comes is passed over. */
  reach(place) {
    this.#side ||= Math.sign(place);
    const aim = place * this.#side > 0 ? place : 0;
    if (aim === this.#aim) return;
    this.#aim = aim;
    this.moved = true;
    this.move((present) => (this.#aim === aim ? aim : present));
  }
}
