// Bleynie's manette: a pointer on a sector, with a notch for each road and one for rest.

import { setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { nextCut } from "./report.js";

const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, Home: -Infinity, End: Infinity };
const SECOND_DIGIT_MS = 700;

export class Manette {
  #typed = "";
  #typing = 0;
  #held = null; // the notch under a hand that has not let go yet

  constructor(root, panel) {
    Object.assign(this, { root, panel, link: panel.link });
    this.roads = [null, ...panel.plan.controls.roads.map((road) => road.id)];
    this.notches = [...root.querySelectorAll(".notch")];
    // Only where it is let go counts, or every road that it sweeps over would move points.
    root.addEventListener("pointerdown", (event) => event.button === 0 && this.#hold(event));
    root.addEventListener("pointermove", (event) => this.#held !== null && this.#hold(event));
    root.addEventListener("pointerup", () => this.#letGo(true));
    root.addEventListener("pointercancel", () => this.#letGo(false));
    root.addEventListener("keydown", (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      const notch = this.roads.indexOf(this.link.state.hump.manette.road) + STEPS[event.key];
      this.turnTo(this.roads[Math.min(Math.max(0, notch), this.roads.length - 1)]);
    });
    this.link.onDraw((state, changed) => changed.has("hump", "cuts", "box", "manette") && this.#draw(state));
  }

  turnTo(road) {
    return this.panel.act({ do: "hump_manette", road });
  }

  /** A 1 waits a moment, in case it is the start of 10 to 15. */
  type(digit) {
    clearTimeout(this.#typing);
    const joined = Number(this.#typed + digit);
    const notch = joined < this.roads.length ? joined : Number(digit);
    const turn = () => {
      this.#typed = "";
      if (notch < this.roads.length) this.turnTo(this.roads[notch]);
    };
    this.#typed = String(notch);
    if (notch > 0 && notch * 10 < this.roads.length) this.#typing = setTimeout(turn, SECOND_DIGIT_MS);
    else turn();
  }

  #hold(event) {
    this.root.setPointerCapture(event.pointerId);
    const hub = this.root.querySelector(".hub").getBoundingClientRect();
    const [x, y] = [event.clientX - hub.x - hub.width / 2, hub.y + hub.height / 2 - event.clientY];
    const degrees = (Math.atan2(x, y) * 180) / Math.PI;
    const gaps = this.notches.map((notch) => Math.abs(angleOf(notch) - degrees));
    this.#held = gaps.indexOf(Math.min(...gaps));
    this.link.redraw("manette");
  }

  async #letGo(isMeant) {
    if (isMeant && this.#held !== null) {
      const turned = this.turnTo(this.roads[this.#held]);
      this.#held = null;
      await turned;
    }
    this.#held = null;
    this.link.redraw("manette");
  }

  #draw(state) {
    const { road } = state.hump.manette;
    const at = this.roads.indexOf(road);
    const due = state.box.aids.hints ? nextCut(state)?.road : undefined;
    this.root.querySelector(".arm").style.rotate = `${angleOf(this.notches[this.#held ?? at])}deg`;
    setAttribute(this.root, "aria-valuenow", at);
    setAttribute(this.root, "aria-valuetext", say(road ? "hump.manette.at" : "hump.manette.rest", { road }));
    this.notches.forEach((notch, index) => {
      setAttribute(notch, "data-set", index === at);
      setAttribute(notch, "data-due", index !== at && this.roads[index] === due);
    });
  }
}

function angleOf(notch) {
  return notch.transform.baseVal.getItem(0).angle;
}
