// Where the whole station would be too small to read, the diagram shows the part over the levers in sight.

import { closeInIfSmall } from "../../../diagram/closeup.js";

export function followTable(zones, { diagram: { viewport } }) {
  const follow = () => {
    const travel = zones.scrollWidth - zones.clientWidth;
    if (travel > 0) viewport.slide(zones.scrollLeft / travel);
  };
  zones.addEventListener("scroll", follow);
  // Also when a tablet is turned. A change of height alone leaves the view as its user has it.
  let width = 0;
  new ResizeObserver(() => {
    if (zones.clientWidth === width) return;
    width = zones.clientWidth;
    viewport.step("fit");
    if (zones.scrollWidth > width) closeInIfSmall(viewport);
    follow();
  }).observe(zones);
}
