// At a hump the operator sees the wagons themselves. Between two events, each train runs on as it was going.

import { setAttribute, setText, svgElement, syncChildren } from "../dom.js";
import { say } from "../words.js";

const WAGON_M = 12;
const COUPLING_M = 0.6; // left undrawn at each end of a vehicle
const CARRIED_MS = 1200; // at most, since the server last spoke

export class Wagons {
  #state = null;
  #heard = { timeMs: 0, at: 0 };
  #shownMs = 0;
  #frame = 0;

  /** They are drawn just under `numbers`, the layer of the describer's cards. */
  constructor(numbers, plan) {
    this.plan = plan;
    this.layer = svgElement("g", { class: "wagons", "aria-hidden": "true" });
    numbers.before(this.layer);
  }

  /** Chalk numbers do for wagons that are going well. Only a train that may need attention keeps its card. */
  described(state) {
    const needsCard = ([id]) => {
      const row = state.wagons[id];
      return row && row.status !== "sorted" && (row.cuts.length === 0 || !isMoving(row));
    };
    return { ...state, numbers: Object.fromEntries(Object.entries(state.numbers).filter(needsCard)) };
  }

  draw(state, hasChanged) {
    this.#state = state;
    if (state.time_ms !== this.#heard.timeMs) {
      if (state.time_ms < this.#heard.timeMs) this.#shownMs = 0; // a replay has been wound back
      this.#heard = { timeMs: state.time_ms, at: performance.now() };
    }
    if (hasChanged) {
      syncChildren(this.layer, Object.entries(state.wagons), {
        key: ([id]) => id,
        create: () => svgElement("g"),
        update: (node, [, row]) => this.#makeUp(node, row),
      });
    }
    this.#move();
  }

  #makeUp(node, row) {
    const wagons = row.cuts.flatMap((cut) => Array(cut.wagons).fill(cut.road));
    const hasEngine = wagons.length === 0 || row.status === "pushed" || row.status === "coming";
    const roads = hasEngine ? [...wagons, null] : wagons; // an engine has none
    syncChildren(node, [...roads.entries()], {
      key: ([index]) => index,
      create: () =>
        svgElement(
          "g",
          { class: "vehicle" },
          svgElement("rect", { y: -13, height: 26, rx: 3 }),
          svgElement("text"),
        ),
      update: (vehicle, [, road]) => {
        const astray = road !== null && row.road !== null && road !== row.road;
        setAttribute(vehicle, "data-is", road === null ? "engine" : astray ? "astray" : "wagon");
        setText(vehicle.lastChild, road === null ? say("hump.engine.mark") : `${astray ? "✕" : ""}${road}`);
      },
    });
    setAttribute(node, "data-status", row.status);
    this.#place(node, row, this.#nowMs());
  }

  #nowMs() {
    const { paused, speed } = this.#state.shift?.clock ?? { paused: true };
    if (paused) return this.#heard.timeMs;
    const carriedMs = Math.min(performance.now() - this.#heard.at, CARRIED_MS) * speed;
    this.#shownMs = Math.max(this.#shownMs, this.#heard.timeMs + carriedMs);
    return this.#shownMs;
  }

  #move() {
    cancelAnimationFrame(this.#frame);
    const nowMs = this.#nowMs();
    const moving = [...this.layer.children].filter((node) => isMoving(this.#state.wagons[node.dataset.key]));
    for (const node of moving) this.#place(node, this.#state.wagons[node.dataset.key], nowMs);
    const isLive =
      this.#state.shift?.clock.paused === false && performance.now() - this.#heard.at < CARRIED_MS;
    if (moving.length > 0 && isLive) this.#frame = requestAnimationFrame(() => this.#move());
  }

  #place(node, row, nowMs) {
    const count = row.cuts.reduce((sum, cut) => sum + cut.wagons, 0);
    const headM = headAt(row, nowMs);
    const wagonM = node.children.length > count ? WAGON_M : row.length_m / count;
    [...node.children].forEach((vehicle, index) => {
      const frontM = headM - index * wagonM;
      const rearM = index < count ? frontM - wagonM : headM - row.length_m;
      const [[x0, y0], [x1, y1]] = [rearM + COUPLING_M, frontM - COUPLING_M].map((m) => this.#spotAt(row, m));
      const length = Math.hypot(x1 - x0, y1 - y0);
      const degrees = x1 === x0 ? 0 : (Math.atan((y1 - y0) / (x1 - x0)) * 180) / Math.PI;
      const [body, chalk] = vehicle.children;
      setAttribute(vehicle, "transform", `translate(${tenths((x0 + x1) / 2)} ${tenths((y0 + y1) / 2)})`);
      setAttribute(body, "transform", `rotate(${tenths(degrees)})`);
      setAttribute(body, "x", tenths(-length / 2));
      setAttribute(body, "width", tenths(length));
      setAttribute(chalk, "visibility", length < 24 && "hidden");
    });
  }

  /** What is off the end of its path is off the diagram. */
  #spotAt({ path }, metres) {
    const next = path.findIndex((corner) => corner[2] >= metres);
    const [from, to] = next < 1 ? Array(2).fill(path.at(next)) : path.slice(next - 1, next + 1);
    const share = from === to ? 0 : (metres - from[2]) / (to[2] - from[2]);
    return [0, 1].map((axis) => (from[axis] + (to[axis] - from[axis]) * share) * this.plan.scale);
  }
}

const tenths = (number) => number.toFixed(1);
const isMoving = (row) => Boolean(row && (row.speed_mps || row.acceleration));

function headAt({ at_ms, head_m, speed_mps, acceleration }, nowMs) {
  const stopsInS = acceleration < 0 ? speed_mps / -acceleration : Infinity;
  const seconds = Math.min(Math.max(0, nowMs - at_ms) / 1000, stopsInS);
  return head_m + (speed_mps + (acceleration * seconds) / 2) * seconds;
}
