// The look inside a frame: its planes as sliding bars, crossed by each lever's shaft and cams.
//
// A cam leans the way that its lever needs the plane. Off neutral it swings right over, pushes the plane that
// way and holds it there, and every cam that leans the other way is then locked out. All is read from the state.

import { byId, setAttribute, setText, svgElement } from "../dom.js";
import { say, sayList } from "../words.js";
import { prefer, preferred } from "./preferences.js";

const MOST = { levers: 22, planes: 7 };
const LEAST_ROWS = 3; // of room, or a lone plane would be blown up to fill it
const PITCH = { x: 40, y: 35 };
const MARGIN = { left: 104, top: 30, right: 150 };
const LEAN = 24; // degrees, at neutral
const SIDES = { left: -1, right: 1 };
const CAM = "M-6 0A6 6 0 0 0 6 0L3 -14A3.200 3.200 0 0 0 -3 -14Z";

export function showInside({ link, plan, frame }) {
  const button = byId("look-inside");
  if (!button) return;
  const view = new Inside(byId("inside"), plan, frame);
  let attended = null; // under the pointer or the keyboard
  let moved = view.levers[0];

  const show = (on) => {
    button.ariaPressed = String(on);
    byId("inside").hidden = !on;
    link.redraw("inside");
  };
  button.addEventListener("click", () => {
    prefer("inside", byId("inside").hidden);
    show(byId("inside").hidden);
  });
  show(preferred("inside", false));

  for (const type of ["pointerover", "focusin", "pointerleave"]) {
    frame.root.addEventListener(type, (event) => {
      attended = event.target.closest("[data-lever]")?.dataset.lever ?? null;
      if (!byId("inside").hidden) link.redraw("inside");
    });
  }
  link.onDraw((state, changed) => {
    if (!changed.everything) moved = [...changed.rows("levers")].at(-1) ?? moved;
    if (!byId("inside").hidden && changed.has("inside", "levers", "points", "signal_levers", "keys"))
      view.draw(state, attended ?? moved);
  });
}

class Inside {
  #shape = "";

  constructor(root, plan, frame) {
    Object.assign(this, { plan, frame, svg: root.querySelector("svg"), caption: root.querySelector("p") });
    this.levers = Object.keys(plan.levers).filter((id) => plan.levers[id].role !== "auxiliary");
  }

  draw(state, focus) {
    const planes = [...this.#pointPlanes(state, focus), ...this.frame.roadPlanes(focus)];
    const levers = this.#leversOn(planes, state, focus);
    const shape = JSON.stringify([planes.map((plane) => plane.name), levers]);
    if (shape !== this.#shape) this.#build(planes, levers);
    this.#shape = shape;

    const isOver = (id) => Boolean(state.levers[id]?.sense);
    const lockedBy = new Map();
    planes.forEach((plane, row) => {
      const node = this.svg.querySelectorAll(".plane")[row];
      const holders = this.levers.filter((id) => isOver(id) && plane.needs(id));
      node.style.setProperty("--slide", SIDES[plane.lie] ?? 0);
      setAttribute(node, "data-lie", plane.lie);
      setAttribute(node, "data-held", holders.length > 0);
      setText(node.querySelector(".lie"), sayLie(plane, holders));
      for (const cam of node.querySelectorAll(".cam")) {
        const id = cam.dataset.id;
        const side = SIDES[plane.needs(id)] ?? 0;
        const locked = !isOver(id) && holders.length > 0 && side !== 0 && side !== SIDES[plane.lie];
        if (locked) lockedBy.set(id, [...(lockedBy.get(id) ?? []), ...holders]);
        const home = isOver(id) && side === SIDES[plane.lie];
        cam.style.setProperty("--turn", `${side * (home ? 90 : isOver(id) ? 2 * LEAN : LEAN)}deg`);
        setAttribute(cam, "data-state", isOver(id) ? "holding" : locked ? "locked" : "free");
      }
    });
    for (const shaft of this.svg.querySelectorAll(".arbor")) {
      const { id } = shaft.dataset;
      setAttribute(shaft, "data-state", isOver(id) ? "holding" : lockedBy.has(id) ? "locked" : "free");
      setAttribute(shaft, "data-focus", id === focus);
    }
    setText(this.caption, sayFocus(focus, isOver(focus), lockedBy, this.plan.levers[focus].lies));
  }

  /** A small frame shows them all, and a large one those of the lever in hand. */
  #pointPlanes(state, focus) {
    const all = Object.keys(this.plan.points).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const ids = all.length > MOST.planes ? Object.keys(this.plan.levers[focus].lies) : all;
    return ids.map((id) => ({
      name: say(this.plan.points[id].bladed ? "inside.points" : "inside.crossing", { id }),
      lie: state.points[id].commanded,
      needs: (lever) => this.plan.levers[lever].lies[id],
    }));
  }

  #leversOn(planes, state, focus) {
    const present = this.levers.filter((id) => id in state.levers && state.keys?.[id].fitted !== false);
    if (present.length <= MOST.levers) return present;
    const concerned = present.filter((id) => id === focus || planes.some((plane) => plane.needs(id)));
    const first = Math.min(concerned.indexOf(focus) - MOST.levers / 2, concerned.length - MOST.levers);
    return concerned.slice(Math.max(0, first)).slice(0, MOST.levers);
  }

  #build(planes, levers) {
    const width = levers.length * PITCH.x;
    const height = Math.max(planes.length, 1) * PITCH.y;
    const across = (column) => (column + 0.5) * PITCH.x;
    const shafts = levers.map((id, column) =>
      svgElement(
        "g",
        { class: "arbor", "data-id": id, transform: `translate(${across(column)})` },
        svgElement("rect", {
          x: -PITCH.x / 2,
          y: -MARGIN.top,
          width: PITCH.x,
          height: height + MARGIN.top,
          rx: 5,
        }),
        svgElement("path", { d: `M0 -5V${height}` }),
        svgElement("text", { y: -17 }, id.replace(/ (.).*/, "$1")),
      ),
    );
    const bars = planes.map((plane, row) => {
      const columns = levers.flatMap((id, column) => (plane.needs(id) ? [{ id, x: across(column) }] : []));
      const holes = levers.map((_, column) => `M${across(column) - 11} -12h22v24h-22z`);
      const cams = columns.map(({ id, x }) =>
        svgElement(
          "g",
          { transform: `translate(${x})` },
          svgElement("path", { class: "cam", "data-id": id, d: CAM }),
          svgElement("circle", { r: 2.2 }),
        ),
      );
      return svgElement(
        "g",
        { class: "plane", transform: `translate(0 ${(row + 0.5) * PITCH.y})` },
        svgElement("path", {
          class: "sheet-metal",
          d: `M-6 -15.500h${width + 12}v31h${-width - 12}z${holes.join("")}`,
        }),
        ...cams,
        svgElement("text", { class: "name", x: -17 }, plane.name),
        svgElement("text", { class: "lie", x: width + 17 }),
      );
    });
    const spare = Math.max(0, LEAST_ROWS * PITCH.y - height);
    const box = [
      -MARGIN.left,
      -MARGIN.top - spare / 2,
      width + MARGIN.left + MARGIN.right,
      height + MARGIN.top + spare,
    ];
    this.svg.setAttribute("viewBox", box.join(" "));
    this.svg.replaceChildren(...shafts, ...bars);
  }
}

function sayLie({ lie }, holders) {
  const arrow = { left: "←", right: "→" }[lie] ?? "·";
  return `${arrow} ${holders.length > 0 ? say("inside.held", { levers: holders.join(", ") }) : say("inside.free")}`;
}

function sayFocus(id, isOver, lockedBy, lies) {
  if (Object.keys(lies).length === 0) return say("inside.no_cams", { id });
  if (lockedBy.has(id)) return say("inside.locked", { id, levers: sayList(new Set(lockedBy.get(id))) });
  if (!isOver) return say("inside.can_turn", { id });
  const locked = [...lockedBy.keys()].filter((other) => lockedBy.get(other).includes(id)).sort();
  return say(locked.length > 0 ? "inside.locks" : "inside.locks_none", { id, levers: locked.join(", ") });
}
