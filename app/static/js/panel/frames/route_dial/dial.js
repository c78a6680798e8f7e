// A telephone dial. It is wound to the finger stop, and gives its figure in pulses as it runs back.

import { setAttribute } from "../../../dom.js";
import { STILL } from "../common/marks.js";
import { Queue } from "../common/queue.js";

const DEGREES_APART = 30;
const SHORT_OF_STOP = 8; // the finger meets the stop before its hole's centre does
const NEAR_ENOUGH = 18;
const ONLY_A_CLICK = 8;
const PULSE_MS = 100;
const WINDING_MS_PER_DEGREE = 1.1;

const pulsesOf = (figure) => Number(figure) || 10;
const travelOf = (figure) => (pulsesOf(figure) + 1) * DEGREES_APART - SHORT_OF_STOP;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Dial {
  #queue = new Queue();
  #finger = null;

  /** `onFigure` is called, and waited for, each time that the wheel comes home. */
  constructor(node, sound, onFigure) {
    Object.assign(this, { node, sound, onFigure, wheel: node.querySelector(".dial-wheel") });
    node.addEventListener("pointerdown", (event) => this.#grasp(event));
    node.addEventListener("pointermove", (event) => this.#wind(event));
    for (const type of ["pointerup", "pointercancel"]) {
      node.addEventListener(type, (event) => this.#letGo(event));
    }
  }

  /** Runs a job once the figures before it have been dialled. */
  after(job) {
    this.#queue.add(job);
  }

  dial(figure) {
    this.after(async () => {
      await this.#spin(figure);
      await this.onFigure(figure);
    });
  }

  /** Shows somebody else's number being dialled, if this hand is not using the dial. */
  mime(number) {
    if (!this.#queue.isIdle || this.#finger || STILL.matches) return;
    for (const figure of number) this.after(() => this.#spin(figure));
  }

  want(figure) {
    for (const hole of this.wheel.querySelectorAll(".dial-hole")) {
      setAttribute(hole, "data-wanted", hole.dataset.figure === figure);
    }
  }

  async #spin(figure) {
    if (STILL.matches) return this.#click(figure);
    await this.#turn(travelOf(figure), travelOf(figure) * WINDING_MS_PER_DEGREE);
    this.sound.strike("square", 1900, 0.03, 0.02);
    await this.#runBack(travelOf(figure), figure);
  }

  #runBack(degrees, figure = null) {
    if (figure) this.#click(figure);
    return this.#turn(0, (degrees / DEGREES_APART) * PULSE_MS);
  }

  #click(figure) {
    for (let pulse = 1; pulse <= pulsesOf(figure); pulse++) {
      this.sound.strike("square", 950, 0.05, 0.018, (pulse * PULSE_MS) / 1000);
    }
  }

  #turn(degrees, takesMs) {
    this.wheel.style.setProperty("--takes", `${takesMs}ms`);
    this.wheel.style.setProperty("--turn", `${degrees}deg`);
    return pause(takesMs);
  }

  #bearing({ clientX, clientY }) {
    const { left, top, width, height } = this.node.getBoundingClientRect();
    return (Math.atan2(clientY - top - height / 2, clientX - left - width / 2) * 180) / Math.PI;
  }

  #grasp(event) {
    const hole = event.target.closest(".dial-hole");
    if (!hole || event.button !== 0 || this.#finger) return;
    this.node.setPointerCapture(event.pointerId);
    setAttribute(hole, "data-held", true);
    this.#finger = { hole, pointer: event.pointerId, bearing: this.#bearing(event), turn: 0, farthest: 0 };
  }

  #wind(event) {
    const finger = this.#finger;
    if (finger?.pointer !== event.pointerId) return;
    const bearing = this.#bearing(event);
    const travel = travelOf(finger.hole.dataset.figure);
    const turn = Math.max(0, Math.min(travel, finger.turn + ((bearing - finger.bearing + 540) % 360) - 180));
    if (turn === travel && finger.turn < travel) this.sound.strike("square", 1900, 0.03, 0.02);
    Object.assign(finger, { bearing, turn, farthest: Math.max(turn, finger.farthest) });
    if (this.#queue.isIdle) this.#turn(turn, 0);
  }

  /** A wheel that is let go short of the stop runs back and dials nothing. */
  #letGo(event) {
    const finger = this.#finger;
    if (finger?.pointer !== event.pointerId) return;
    const { figure } = finger.hole.dataset;
    const isMeant = event.type === "pointerup";
    this.#finger = null;
    setAttribute(finger.hole, "data-held", false);
    if (isMeant && finger.farthest < ONLY_A_CLICK) return this.dial(figure);
    const counts = isMeant && finger.farthest >= travelOf(figure) - NEAR_ENOUGH;
    this.after(async () => {
      await this.#runBack(finger.turn, counts ? figure : null);
      if (counts) await this.onFigure(figure);
    });
  }
}
