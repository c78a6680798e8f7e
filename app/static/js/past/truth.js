// What only the instructor's recording holds, laid over the diagram: faults, incidents and the real trains.

import { drawBodies } from "../desk/bodies.js";
import { drawMarkers } from "../desk/markers.js";
import { byId, setAttribute, svgElement } from "../dom.js";

export function showTruth(replay) {
  const { link, diagram } = replay;
  const [bodies, markers] = ["bodies", "markers"].map((name) =>
    diagram.overlay.appendChild(svgElement("g", { class: name })),
  );
  markers.ariaHidden = "true"; // the cards tell the same
  byId("real-trains").addEventListener("change", () => link.redraw("secrets"));

  link.onDraw((state, changed) => {
    if (!state.motion || !changed.has("secrets", "faults", "planned", "incidents", "motion")) return;
    const showsTrains = byId("real-trains").checked;
    setAttribute(diagram.root, "data-real-trains", showsTrains);
    if (showsTrains) drawBodies(bodies, { ...replay, picked: null }, new Set());
    else bodies.replaceChildren();
    if (byId("secrets").checked) drawMarkers(markers, diagram, replay);
    else markers.replaceChildren();
  });
}
