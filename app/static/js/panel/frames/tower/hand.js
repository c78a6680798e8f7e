// The pointer and the keyboard on a tower's levers.

import { setAttribute } from "../../../dom.js";

const TYPING_PAUSE_MS = 900;
const HALTS = ["indication_awaited", "stroke_completing"]; // part of every stroke, and so no refusal

export const throwOf = (id, to, side) => ({ do: "tower_lever", id, to, ...(side && { side }) });

export class Hand {
  #queue = Promise.resolve();
  #typed = { digits: "", at: 0 };

  constructor(frame, panel) {
    Object.assign(this, { frame, panel, link: panel.link });
    this.levers = [...frame.levers.values()];
    for (const lever of this.levers) this.#adopt(lever);
  }

  type(digit) {
    const now = performance.now();
    const longer = (now - this.#typed.at < TYPING_PAUSE_MS ? this.#typed.digits : "") + digit;
    const starting = (digits) => this.levers.find(({ id }) => id.startsWith(digits));
    this.#typed = { digits: starting(longer) ? longer : digit, at: now };
    const { digits } = this.#typed;
    (this.frame.levers.get(digits) ?? starting(digits))?.quadrant.focus({ focusVisible: true });
  }

  #adopt(lever) {
    const { node, quadrant } = lever;
    const plate = node.querySelector(".lever-plate");
    quadrant.addEventListener("click", ({ clientX }) => {
      const { left, width } = quadrant.getBoundingClientRect();
      this.#onward(lever, clientX < left + width / 2 ? "left" : "right");
    });
    quadrant.addEventListener("keydown", (event) => this.#press(lever, event));
    quadrant.addEventListener("focus", () => {
      for (const each of this.levers) setAttribute(each.quadrant, "tabindex", each === lever ? 0 : -1);
      this.frame.attend(lever);
    });
    quadrant.addEventListener("blur", () => this.frame.attend(null));
    node.addEventListener("pointerenter", () => this.frame.attend(lever));
    node.addEventListener("pointerleave", () => this.frame.attend(null));
    node.addEventListener("contextmenu", (event) => {
      event.preventDefault();
      this.frame.openTools(lever, quadrant);
    });
    node.querySelector(".catch")?.addEventListener("click", () => this.#catch(lever));
    plate.addEventListener("click", () => this.frame.openTools(lever, plate));
  }

  #press(lever, event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const sideways = (side, step) => () =>
      event.shiftKey ? this.#work(lever, () => "reversed", side) : this.#focusBeside(lever, step);
    const action = {
      arrowdown: () => this.#work(lever, () => "reversed"),
      arrowup: () => this.#work(lever, () => "normal"),
      arrowleft: sideways("left", -1),
      arrowright: sideways("right", 1),
      enter: () => this.#onward(lever),
      " ": () => this.#onward(lever),
      c: () => this.#catch(lever),
      n: () => this.#work(lever, () => "normal"),
      t: () => this.frame.openTools(lever, lever.quadrant),
    }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  }

  #focusBeside(lever, step) {
    const index = (this.levers.indexOf(lever) + step) % this.levers.length;
    this.levers.at(index).quadrant.focus({ focusVisible: true });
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

  /** Commands wait for each other, so that quick keys each count from where the last one really ended. */
  #work(lever, targetFrom, chosenSide) {
    this.#queue = this.#queue.then(async () => {
      const row = this.link.state.tower[lever.id];
      const side = lever.sided && (chosenSide ?? row.side ?? this.frame.wantedOf(lever)?.side);
      const reply = await this.link.send(throwOf(lever.id, targetFrom(row.stage), side));
      const wasHalted = ["going", "returning"].includes(row.stage);
      if (HALTS.includes(reply.code) && !wasHalted) this.panel.why.clear();
      else this.panel.why.hear(reply);
    });
  }
}
