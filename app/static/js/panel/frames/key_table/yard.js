// The small diagram of the sidings. Each manette stands on its own points, and lies along the road that it holds.

import { shorten } from "../../../diagram/descriptions.js";
import { setAttribute, setText, svgElement } from "../../../dom.js";
import { say } from "../../../words.js";
import { onKeys } from "../common/gestures.js";

const PITCH = { x: 62, y: 34 };
const SIDING = 150;
const SLOPE = 0.6; // of the way to the next points, that a branch takes to reach its level
const NEXT = { neutral: "left", left: "right", right: null };
const VALUES = { left: 1, neutral: 0, right: -1 };

export function showYard(svg, { link, plan, act }) {
  const { forks, sidings } = plan.controls.yard;
  const spots = placeAll(forks, sidings);
  const right = Math.max(...[...spots.values()].map((spot) => spot.x));
  const [root] = spots.values();
  const hold = (id, lie) => act({ do: "siding", id, lie });
  const stateOf = (id) => (link.state.siding_points[id].held ? link.state.siding_points[id].lie : "neutral");

  const branches = Object.entries(forks).flatMap(([id, ways]) =>
    Object.entries(ways).map(([lie, onward]) => {
      const [from, to] = [spots.get(id), spots.get(onward)];
      const d = `M${from.x} ${from.y}L${from.x + PITCH.x * SLOPE} ${to.y}H${onward in forks ? to.x : right + SIDING}`;
      return { id, lie, node: svgElement("path", { class: "road", d }) };
    }),
  );
  const labels = sidings.map((id) => {
    const { y } = spots.get(id);
    const [name, train] = [right + SIDING + 6, right + SIDING / 2].map((x) => ({ x, y }));
    const nodes = [
      svgElement("text", { class: "name", ...name }, id),
      svgElement("text", { class: "train", ...train }),
    ];
    return { id, nodes };
  });
  const manettes = Object.keys(forks).map((id) => {
    const { x, y } = spots.get(id);
    const node = svgElement(
      "g",
      {
        class: "yard-manette",
        "data-siding": id,
        transform: `translate(${x} ${y})`,
        role: "slider",
        tabindex: 0,
        "aria-label": say("aster.siding", { id }),
        "aria-orientation": "vertical",
        "aria-valuemin": -1,
        "aria-valuemax": 1,
        onclick: () => hold(id, NEXT[stateOf(id)]),
      },
      svgElement("title"),
      svgElement("circle", { class: "reach", r: 22 }),
      svgElement("path", { class: "handle", d: "M0 -6L27 -2.5V2.5L0 6Z" }),
      svgElement("circle", { class: "rose", r: 11 }),
      svgElement("text", {}, id),
    );
    onKeys(node, {
      working: {
        ArrowUp: () => hold(id, "left"),
        ArrowDown: () => hold(id, "right"),
        Enter: () => hold(id, NEXT[stateOf(id)]),
        n: () => hold(id, null),
      },
    });
    return { id, node };
  });
  svg.setAttribute("viewBox", `-34 -20 ${right + SIDING + 76} ${(sidings.length - 1) * PITCH.y + 40}`);
  svg.append(
    svgElement("path", { class: "road", "data-given": true, d: `M-30 ${root.y}H0` }),
    ...branches.map(({ node }) => node),
    ...labels.flatMap(({ nodes }) => nodes),
    ...manettes.map(({ node }) => node),
  );

  link.onDraw((state, changed) => {
    if (!changed.has("siding_points", "sidings")) return;
    const given = [];
    for (let [id] = spots.keys(); id in forks; id = forks[id][state.siding_points[id].lie]) given.push(id);
    for (const { id, lie, node } of branches)
      setAttribute(node, "data-given", given.includes(id) && state.siding_points[id].lie === lie);
    for (const { id, nodes } of labels) {
      const { coming, last } = state.sidings[id];
      setText(nodes[1], coming ? `→ ${shorten(coming, 9)}` : shorten(last ?? "", 9));
      setAttribute(nodes[1], "data-coming", Boolean(coming));
    }
    for (const { id, node } of manettes) {
      const at = stateOf(id);
      const words = say("aster.siding_state", { at, lie: state.siding_points[id].lie });
      const [from, to] = [spots.get(id), spots.get(forks[id][at])];
      const radians = to ? Math.atan2(to.y - from.y, PITCH.x * SLOPE) : 0;
      node.style.setProperty("--turned", `${radians}rad`);
      setAttribute(node, "data-held", at !== "neutral");
      setAttribute(node, "aria-valuenow", VALUES[at]);
      setAttribute(node, "aria-valuetext", words);
      setText(node.firstChild, `${say("aster.siding", { id })} · ${words}`);
    }
  });
}

/** Each set of points lies midway between its two branches. The first met comes first. */
function placeAll(forks, sidings) {
  const onward = new Set(Object.values(forks).flatMap(Object.values));
  const spots = new Map();
  const place = (id, x) => {
    const spot = { x, y: sidings.indexOf(id) * PITCH.y };
    spots.set(id, spot);
    if (id in forks) spot.y = (place(forks[id].left, x + PITCH.x) + place(forks[id].right, x + PITCH.x)) / 2;
    return spot.y;
  };
  place(
    Object.keys(forks).find((id) => !onward.has(id)),
    0,
  );
  return spots;
}
