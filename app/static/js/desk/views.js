// The railway as it is, beside the panel as the signaller sees it. They zoom, pan and point together.

import { onCabinShown, showCabin } from "../diagram/cabins.js";
import { closeInIfIllegible, closeInIfSmall, isIllegible } from "../diagram/closeup.js";
import { Diagram } from "../diagram/diagram.js";
import { byId, setAttribute, setText, svgElement } from "../dom.js";
import { showAlarms } from "../panel/alarms.js";
import { say } from "../words.js";
import { drawBodies } from "./bodies.js";
import { onShortcut } from "./keys.js";
import { drawMarkers } from "./markers.js";
import { keyOf, nameOf } from "./things.js";
import { differences, sayReally, sayShown, trueState } from "./truth.js";

const COMPARED = [
  "sections",
  "points",
  "signals",
  "blocks",
  "numbers",
  "trains",
  "motion",
  "blades",
  "lamps",
];

export function showViews(desk) {
  const { link, plan } = desk;
  const [truth, seen] = ["truth", "seen"].map((id) => new Diagram(byId(id), plan));
  truth.viewport.join(seen.viewport);
  const [bodies, markers] = ["bodies", "markers"].map((name) =>
    truth.overlay.appendChild(svgElement("g", { class: name })),
  );
  markers.ariaHidden = "true"; // the Faults tab lists the same
  const drawTruth = truthDrawer(truth, plan);
  let differing = [];
  let pointed = null;

  const point = (event) => {
    const node =
      event.type === "focusout"
        ? event.currentTarget.querySelector("[data-kind]:hover")
        : event.target.closest("[data-kind]");
    pointed = node && { kind: node.dataset.kind, id: node.dataset.id };
    link.redraw("pointed");
  };
  for (const diagram of [truth, seen]) {
    diagram.onPick(desk.pick);
    for (const type of ["pointerover", "pointerleave", "focusin", "focusout"]) {
      diagram.svg.addEventListener(type, point);
    }
  }
  for (const id of ["buzzer", "supply"])
    byId(id).addEventListener("click", () => desk.pick({ kind: "box", id }));
  showAlarms({ link, plan, diagram: seen, tools: { open: (thing) => desk.pick(thing) } });
  onShortcut("d", () => truth.svg.querySelector('[tabindex="0"]').focus());
  arrangeViews(truth.svg.viewBox.baseVal);
  openLegibly(truth);

  link.onDraw((state, changed) => {
    seen.draw(state, changed);
    if (changed.has(...Object.keys(state))) drawTruth(state, changed);
    if (changed.has(...COMPARED)) differing = differences(state);
    if (changed.has(...COMPARED, "picked")) {
      const flagged = new Set(differing.map(keyOf));
      drawBodies(bodies, desk, flagged);
      truth.roving.keepTabStop();
      for (const diagram of [truth, seen]) {
        markIfNew(diagram, "differs", differing);
        markIfNew(diagram, "picked", desk.picked ? [desk.picked] : []);
      }
    }
    if (changed.has("faults", "planned", "incidents", "motion")) drawMarkers(markers, truth, desk);
    if (changed.has("picked")) locate(desk.picked, [truth, seen], plan);
    if (changed.has("pointed", ...COMPARED)) drawReadings(pointed, plan, state);
  });
}

/** A station that cannot be read whole opens on a part, if it has buttons that lead to the rest. */
function openLegibly({ root, viewport, plan, cabins }) {
  if (root.querySelector(".network")) closeInIfIllegible(viewport);
  else if (root.querySelector(".zoned")) closeInIfSmall(viewport);
  else if (cabins && isIllegible(viewport)) showCabin(Object.keys(plan.cabins)[0]);
}

/** Redraws only the rows of the true state that differ from the last drawing. */
function truthDrawer(diagram, plan) {
  const compared = { sections: "section", points: "points", signals: "signal", blocks: "signal" };
  let before = null;
  return (state, changed) => {
    const now = trueState(state);
    const differs = (table, id) => JSON.stringify(now[table][id]) !== JSON.stringify(before?.[table][id]);
    const rows = {};
    for (const table of Object.keys(compared))
      rows[table] = Object.keys(now[table]).filter((id) => differs(table, id));
    diagram.draw(now, {
      has: (...tables) => changed.has(...tables) || (tables.includes("alarms") && rows.points.length > 0),
      rows: (table) => rows[table] ?? changed.rows(table),
    });
    // The diagram names its objects by their lamps; here they go by what is really so.
    rows.sections.push(...rows.points.flatMap((id) => sectionsOver(id, plan)));
    for (const [table, kind] of Object.entries(compared)) {
      for (const id of rows[table]) {
        setAttribute(diagram.node({ kind, id }), "aria-label", sayTruth({ kind, id }, plan, state));
      }
    }
    before = now;
  };
}

function sectionsOver(points, plan) {
  return Object.keys(plan.sections).filter((id) => plan.sections[id].ways.some((way) => points in way.lies));
}

/** Marking afresh at every frame would restyle the drawing for nothing. */
function markIfNew(diagram, name, things) {
  const nodes = things.map((thing) => diagram.node(thing)).filter(Boolean);
  const marked = diagram.svg.querySelectorAll(`[data-${name}]:not(.body)`);
  if (nodes.length !== marked.length || nodes.some((node) => !node.hasAttribute(`data-${name}`))) {
    diagram.mark(name, things);
  }
}

/** Brings the picked thing into sight; a lever is shown by the track that it works. */
function locate(thing, diagrams, plan) {
  const legs = thing?.kind === "lever" ? Object.values(plan.levers[thing.id].legs) : [];
  for (const diagram of diagrams) {
    diagram.trace(
      "preview",
      legs.map((leg) => leg.path),
    );
  }
  if (thing) diagrams[1].reveal(thing);
}

function sayTruth(thing, plan, state) {
  return say("desk.object.reading", { name: nameOf(thing, plan), reading: sayReally(thing, plan, state) });
}

function drawReadings(thing, plan, state) {
  setText(byId("truth").querySelector(".reading"), thing ? sayTruth(thing, plan, state) : "");
  setText(byId("seen").querySelector(".reading"), thing ? sayShown(thing, plan, state) : "");
}

/** Stacked or side by side, whichever draws them larger; or one enlarged across the whole page. */
function arrangeViews(viewBox) {
  const views = byId("views");
  const arrange = () => {
    const [room, { width, height }] = [views.getBoundingClientRect(), viewBox];
    const beside = Math.min(room.width / 2 / width, room.height / height);
    const stacked = Math.min(room.width / width, room.height / 2 / height);
    setAttribute(views, "data-beside", beside > stacked);
  };
  new ResizeObserver(arrange).observe(views);
  onCabinShown(arrange);

  const buttons = [...views.querySelectorAll(".enlarge")];
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const enlarged = button.ariaPressed === "true" ? null : button;
      for (const each of buttons) each.ariaPressed = String(each === enlarged);
      for (const each of buttons) setAttribute(each.closest(".view"), "data-enlarged", each === enlarged);
      setAttribute(byId("instruments"), "data-enlarged", enlarged !== null);
    });
  }
}
