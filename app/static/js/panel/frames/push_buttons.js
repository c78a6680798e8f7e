// A hump (US-5): the push-button machine, the manette, the hump signal, and a key for an engine's route.

import { thingOfAlarm } from "../../diagram/diagram.js";
import { byId, setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { secondsLocked } from "../handles.js";
import { drawPosition } from "../seats.js";
import { onAskedForTools, onKeys, onPress } from "./common/gestures.js";
import { takeHold } from "./common/tabstop.js";
import { Machine } from "./push_buttons/machine.js";
import { Manette } from "./push_buttons/manette.js";
import { nextCut, showReport } from "./push_buttons/report.js";
import { playSounds } from "./push_buttons/sounds.js";

const PACE_KEYS = { x: "stop", c: "slow", v: "fast" };

export class Frame {
  #guided = null; // the lever that the Route card wants worked

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.roads = this.plan.controls.roads;
    this.machine = new Machine(byId("machine"), panel);
    this.manette = new Manette(byId("manette"), panel);
    this.key = byId("engine-route");
    this.sounds = playSounds(panel);
    showReport(panel);
    byId("hump-signal").addEventListener("click", ({ target }) => {
      const pace = target.closest("button")?.dataset.humpSignal;
      if (pace) panel.act({ do: "hump_signal", pace });
    });
    addEventListener("keydown", (event) => this.#onKey(event));
    const openTools = () =>
      this.#keyLever && panel.tools.open({ kind: "lever", id: this.#keyLever }, this.key);
    onPress(this.key, () => this.#workKey());
    onAskedForTools(this.key, openTools);
    onKeys(this.key, { working: { t: openTools } });
    this.link.onDraw((state, changed) => {
      if (changed.has("hump", "cuts", "box", "people", "numbers")) this.#drawSignal(state);
      if (changed.has("hump", "hands", "due", "engine", "clock")) this.#drawKey(state);
    });
  }

  /** On the diagram, points are thrown over, a road takes the manette, and the signal stops or starts. */
  pick({ kind, id }) {
    const { state } = this.link;
    if (state.you.role === "observer") return false;
    const isPushing = state.hump.signal.pace !== "stop";
    const isFailing = state.alarms.map(thingOfAlarm).some((thing) => thing.kind === kind && thing.id === id);
    if (isFailing) return false; // its tools are wanted
    if (kind === "points") this.machine.throwOver(id);
    else if (kind === "signal") this.panel.act({ do: "hump_signal", pace: isPushing ? "stop" : "slow" });
    else if (kind === "place" && this.#roadOf(id) && !this.panel.route.origin) this.manette.turnTo(id);
    else return false;
    return true;
  }

  /** A train that is to be sorted has no destination to choose. Its cuts are started by the hump signal. */
  pickMovement({ train, to }) {
    if (to) return false;
    this.panel.route.choose(null);
    this.panel.why.tell(say("hump.no_route", { train }));
    return true;
  }

  /** A road's tools have its key, so that it can be collared. */
  offersAt({ kind, id }) {
    const road = kind === "place" && this.#roadOf(id);
    if (!road) return [];
    const on = !(road.lever in this.link.state.collars);
    const button = {
      label: say(`hump.collar.${on ? "on" : "off"}`),
      command: { do: "collar", id: road.lever, on },
    };
    return [{ key: "collar", about: say("hump.collar.about"), buttons: [button] }];
  }

  type(digit) {
    this.manette.type(digit);
  }

  focus() {
    takeHold(this.key);
  }

  mark(name, ids) {
    setAttribute(this.key, `data-${name}`, ids.length > 0);
  }

  guide(steps) {
    this.#guided = steps.find((step) => !step.done)?.id ?? null;
    this.link.redraw("engine");
  }

  isDone({ id }) {
    return this.link.state.levers[id].notch === "D";
  }

  sayStep({ id, sense }) {
    const words = say(sense ? "hump.engine.lock" : "hump.engine.release", { road: this.#legOf(id).to });
    return { short: words, full: words };
  }

  pathOf(id) {
    return this.#legOf(id).path;
  }

  strokesOf(id) {
    return ["D", "neutral"].map((notch) => {
      const sense = notch === "D" ? "odd" : null;
      const label = this.sayStep({ id, sense }).full;
      return { label, name: label, command: { do: "lever", id, sense, notch } };
    });
  }

  describe(id) {
    return say("hump.engine.about", { road: this.#legOf(id).to });
  }

  #legOf(id) {
    return this.plan.levers[id].legs.odd;
  }

  #roadOf(id) {
    return this.roads.find((road) => road.id === id);
  }

  /** The route that is locked; or else the one chosen, that of the engine that is due, or the manette's. */
  get #keyLever() {
    const { hands, due, hump } = this.link.state;
    const awaited = due.find((row) => row.status === "ready" && row.to)?.to;
    const road = awaited ?? (hump.signal.pace === "stop" ? hump.manette.road : null);
    return Object.keys(hands)[0] ?? this.#guided ?? this.#roadOf(road)?.lever;
  }

  #workKey() {
    const id = this.#keyLever;
    if (!id) this.panel.why.tell(say("hump.engine.which"));
    else if (id in this.link.state.hands) this.panel.act({ do: "lever", id, notch: "neutral" });
    else this.panel.act({ do: "lever", id, sense: "odd", notch: "D" });
  }

  #onKey(event) {
    const pace = PACE_KEYS[event.key.toLowerCase()];
    const isBusy =
      event.repeat || event.ctrlKey || event.metaKey || event.altKey || !byId("shortcuts")?.checked;
    if (pace && !isBusy && !event.target.closest("input:not([type=checkbox]), select, dialog"))
      this.panel.act({ do: "hump_signal", pace });
  }

  #drawSignal(state) {
    const next = nextCut(state);
    const { pace } = state.hump.signal;
    const isWaiting = pace === "stop" && next && next.train in state.numbers;
    const isHinted = Boolean(isWaiting) && state.box.aids.hints && !state.lesson;
    for (const button of byId("hump-signal").querySelectorAll("button")) {
      setAttribute(button, "aria-pressed", String(button.dataset.humpSignal === pace));
      setAttribute(button, "data-next", isHinted && button.dataset.humpSignal === "slow");
    }
    drawPosition(this.root.querySelector("[data-position]"), state);
  }

  #drawKey(state) {
    const id = this.#keyLever;
    const hand = state.hands[id];
    const seconds = hand && secondsLocked(id, this.link);
    const words = id ? this.sayStep({ id, sense: !hand }).full : say("hump.engine.idle");
    const isAwaited = state.box.aids.hints && state.due.some((row) => row.status === "ready" && row.to);
    setText(this.key, seconds ? `${words} (${seconds} s)` : words);
    setAttribute(this.key, "data-lever", id);
    setAttribute(this.key, "data-next", hand ? hand.spent : Boolean(this.#guided) || isAwaited);
  }
}
