// The push-button machine: N above R for each set of points, under its indicator.

import { setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { onAskedForTools, onKeys } from "../common/gestures.js";
import { TabStop, takeHold } from "../common/tabstop.js";
import { nextCut } from "./report.js";

export class Machine {
  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.pairs = [...root.querySelectorAll(".pair")];
    this.tabStop = new TabStop(root.querySelectorAll("button"));
    for (const button of this.tabStop.handles) this.#adopt(button, button.closest(".pair"));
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

  #adopt(button, pair) {
    const { lie } = button.dataset;
    const openTools = () => this.panel.tools.open({ kind: "points", id: idOf(pair) }, button);
    const walk = (side) => () =>
      takeHold(buttonOf(this.pairs.at((this.pairs.indexOf(pair) + side) % this.pairs.length), lie));
    const press = (wanted) => () => {
      takeHold(buttonOf(pair, wanted));
      this.#press(idOf(pair), wanted);
    };
    button.addEventListener("click", () => this.#press(idOf(pair), lie));
    onAskedForTools(button, openTools);
    onKeys(button, {
      walking: { ArrowLeft: walk(-1), ArrowRight: walk(1) },
      working: { ArrowUp: press("left"), ArrowDown: press("right"), t: openTools },
    });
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

function idOf(pair) {
  return pair.dataset.humpPoints;
}

function buttonOf(pair, lie) {
  return pair.querySelector(`[data-lie="${lie}"]`);
}
