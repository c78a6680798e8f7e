// The push-button machine: N above R for each set of points, under its indicator.

import { setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { nextCut } from "./report.js";

const SIDEWAYS = { ArrowLeft: -1, ArrowRight: 1 };
const PRESSES = { ArrowUp: "left", ArrowDown: "right" };

export class Machine {
  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.pairs = [...root.querySelectorAll(".pair")];
    root.querySelector("button").tabIndex = 0;
    root.addEventListener("click", ({ target }) => {
      if (target.dataset.lie) this.#press(idOf(target), target.dataset.lie);
    });
    root.addEventListener("contextmenu", (event) => {
      if (!idOf(event.target)) return;
      event.preventDefault();
      panel.tools.open({ kind: "points", id: idOf(event.target) }, event.target);
    });
    root.addEventListener("focusin", ({ target }) => {
      for (const button of root.querySelectorAll("button")) button.tabIndex = button === target ? 0 : -1;
    });
    root.addEventListener("keydown", (event) => this.#onKey(event));
    this.link.onDraw((state, changed) => {
      if (changed.has("indicators", "numbers", "cuts", "hump", "box")) this.#draw(state);
    });
  }

  throwOver(id) {
    this.#press(id, this.link.state.indicators[id].pressed === "left" ? "right" : "left");
  }

  #press(id, lie) {
    this.panel.act({ do: "hump_points", id, lie });
  }

  #onKey(event) {
    const pair = event.target.closest(".pair");
    const lie = PRESSES[event.key];
    if (!pair || !(lie || event.key in SIDEWAYS)) return;
    event.preventDefault();
    const to = this.pairs.at((this.pairs.indexOf(pair) + (SIDEWAYS[event.key] ?? 0)) % this.pairs.length);
    to.querySelector(`[data-lie="${lie ?? event.target.dataset.lie}"]`).focus();
    if (lie) this.#press(idOf(pair), lie);
  }

  #draw(state) {
    const wanted = state.box.aids.hints && !state.hump.manette.road ? this.#wanted(state) : {};
    for (const pair of this.pairs) {
      const id = idOf(pair);
      const { shows, pressed } = state.indicators[id];
      setAttribute(pair, "data-shows", shows);
      for (const button of pair.querySelectorAll("button")) {
        const { lie } = button.dataset;
        const isIn = pressed === lie;
        setAttribute(button, "aria-pressed", String(isIn));
        setAttribute(button, "aria-label", say("hump.button.name", { id, lie, shows }));
        setAttribute(button, "data-next", wanted[id] === lie && !isIn && shows !== "occupied");
      }
    }
  }

  /** How each set of points should lie for the first cut that has yet to reach it. */
  #wanted(state) {
    const { wagons, numbers } = state;
    const unsorted = Object.entries(wagons).filter(([, row]) => !row.road && row.status !== "driven");
    const cuts = unsorted
      .sort(([, one], [, other]) => other.head_m - one.head_m)
      .flatMap(([id, row]) => row.cuts.map((cut, index) => [cut.road, index ? null : numbers[id]?.section]));
    if (nextCut(state)) cuts.push([nextCut(state).road, null]); // its train may not be in sight yet
    const inFan = (section) => this.plan.controls.roads.some((road) => road.sections.includes(section));
    const wanted = {};
    for (const [id, section] of cuts) {
      const { lies, sections } = this.plan.controls.roads.find((road) => road.id === id);
      const reached = sections.indexOf(section);
      if (reached < 0 && inFan(section)) continue; // it has gone astray
      const ahead = Object.keys(lies).filter(
        (id) => sections.indexOf(this.plan.points[id].section) > reached,
      );
      for (const points of ahead) wanted[points] ??= lies[points];
      if (ahead.length === Object.keys(lies).length) break; // those behind the next cut can wait
    }
    return wanted;
  }
}

function idOf(node) {
  return node.closest(".pair")?.dataset.humpPoints;
}
