// A diagram that is too long to read whole opens among its points.

const LEGIBLE_PX = 0.6; // to a unit of the drawing
const ILLEGIBLE_PX = 0.3;

export function closeInIfIllegible(viewport) {
  const { svg } = viewport;
  if (svg.getScreenCTM().a >= ILLEGIBLE_PX) return;
  const spots = [...svg.querySelectorAll(".points")].map((node) => node.transform.baseVal[0].matrix);
  const middle = spots.sort((one, other) => one.e - other.e)[spots.length >> 1];
  if (middle) viewport.show(middle.e, middle.f, LEGIBLE_PX);
}
