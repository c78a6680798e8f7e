// Rings that float over whatever the tutor points at, so that no frame has to know about lessons.

import { element, setAttribute, syncChildren } from "../dom.js";

const FOLLOW_MS = 150; // what is ringed moves with a zoom, a scroll or a train
const MARGIN_PX = 4;
const LEAST_PX = 30;

/** `find` gives [{node, urgent}]. Returns a function that places the rings at once. */
export function floatRings(parent, find) {
  const layer = parent.appendChild(element("div", { class: "rings", "aria-hidden": "true" }));
  const place = () => {
    const rings = find()
      .filter(({ node }) => node?.getClientRects().length > 0)
      .map(({ node, urgent }, index) => ({ index, urgent, box: node.getBoundingClientRect() }));
    syncChildren(layer, rings, { key: (ring) => ring.index, create: () => element("div"), update });
  };
  setInterval(place, FOLLOW_MS);
  return place;
}

function update(ring, { box, urgent }) {
  const [width, height] = [box.width, box.height].map((size) => Math.max(LEAST_PX, size + 2 * MARGIN_PX));
  setAttribute(ring, "data-urgent", urgent);
  Object.assign(ring.style, {
    left: `${Math.round(box.left + (box.width - width) / 2)}px`,
    top: `${Math.round(box.top + (box.height - height) / 2)}px`,
    width: `${Math.round(width)}px`,
    height: `${Math.round(height)}px`,
  });
}
