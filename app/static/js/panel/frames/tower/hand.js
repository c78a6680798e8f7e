// The pointer and the keyboard on a tower's levers.

import { onAskedForTools, onKeys, onPress } from "../common/gestures.js";
import { Queue } from "../common/queue.js";

const HALTS = ["indication_awaited", "stroke_completing"]; // part of every stroke, and so no refusal

export const throwOf = (id, to, side) => ({ do: "tower_lever", id, to, ...(side && { side }) });

export class Hand {
  #queue = new Queue();

  constructor(frame, panel) {
    Object.assign(this, { frame, panel, link: panel.link });
    for (const lever of frame.levers.values()) this.#adopt(lever);
  }

  #adopt(lever) {
    const { node, quadrant } = lever;
    const plate = node.querySelector(".lever-plate");
    const openTools = () => this.frame.openTools(lever, quadrant);
    const throwTo = (stage, side) => () => this.#work(lever, () => stage, side);
    onPress(quadrant, ({ clientX }) => {
      const { left, width } = quadrant.getBoundingClientRect();
      this.#onward(lever, clientX < left + width / 2 ? "left" : "right");
    });
    node.querySelector(".catch")?.addEventListener("click", () => this.#catch(lever));
    plate.addEventListener("click", () => this.frame.openTools(lever, plate));
    onAskedForTools(node, openTools);
    onKeys(quadrant, {
      walking: this.frame.tabStop.arrowsFrom(quadrant),
      working: {
        ArrowDown: throwTo("reversed"),
        ArrowUp: throwTo("normal"),
        "Shift+ArrowLeft": throwTo("reversed", "left"),
        "Shift+ArrowRight": throwTo("reversed", "right"),
        Enter: () => this.#onward(lever),
        c: () => this.#catch(lever),
        n: throwTo("normal"),
        t: openTools,
      },
    });
  }

  /** To the other end. From part way, to the end that the route needs, or for which it has set out. */
  #onward(lever, side) {
    const to = (stage) => {
      const needed = !["normal", "reversed"].includes(stage) && this.frame.wantedOf(lever)?.to;
      return needed || (["reversed", "returning"].includes(stage) ? "normal" : "reversed");
    };
    this.#work(lever, to, this.link.state.tower[lever.id].side ?? this.frame.wantedOf(lever)?.side ?? side);
  }

  #catch(lever) {
    this.#work(lever, (stage) => (stage === "catch" ? "normal" : "catch"));
  }

  #work(lever, targetFrom, chosenSide) {
    this.#queue.add(async () => {
      const row = this.link.state.tower[lever.id];
      const side = lever.sided && (chosenSide ?? row.side ?? this.frame.wantedOf(lever)?.side);
      const reply = await this.link.send(throwOf(lever.id, targetFrom(row.stage), side));
      const wasHalted = ["going", "returning"].includes(row.stage);
      if (HALTS.includes(reply.code) && !wasHalted) this.panel.why.clear();
      else this.panel.why.hear(reply);
    });
  }
}
