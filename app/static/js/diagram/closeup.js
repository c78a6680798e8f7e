// When a diagram is too small to read whole, and how closely it is then shown. All are pixels to its unit.

const LEGIBLE_PX = 0.6;
const ILLEGIBLE_PX = 0.3;
const BARELY_LEGIBLE_PX = 0.5;
const SMALL_PX = 0.4;

export function isIllegible({ svg }) {
  return svg.getScreenCTM().a < ILLEGIBLE_PX;
}

/** A network opens among its points. */
export function closeInIfIllegible(viewport) {
  if (!isIllegible(viewport)) return;
  const spots = [...viewport.svg.querySelectorAll(".points")].map((node) => node.transform.baseVal[0].matrix);
  const middle = spots.sort((one, other) => one.e - other.e)[spots.length >> 1];
  if (middle) viewport.show(middle.e, middle.f, LEGIBLE_PX);
}

/** A long station keeps as much in sight as can be read. */
export function closeInIfSmall(viewport) {
  const { x, y, width, height } = viewport.svg.viewBox.baseVal;
  if (viewport.svg.clientWidth / width < SMALL_PX)
    viewport.show(x + width / 2, y + height / 2, BARELY_LEGIBLE_PX);
}

/** For the button of a zone: twice as close as the whole, or closer if it could not be read at that. */
export function closeInOn(viewport, [x, y]) {
  viewport.step("fit");
  viewport.show(x, y, Math.max(LEGIBLE_PX, 2 * viewport.svg.getScreenCTM().a));
}
