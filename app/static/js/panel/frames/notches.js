// A fractional lever's place in its stroke, as one number: 0 is neutral, 1 to 3 are pulled, -1 to -3 pushed.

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
