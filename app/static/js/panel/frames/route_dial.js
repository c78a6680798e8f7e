// Lagny: a dial for the remote zone's route units, and Paris-Nord's levers for the near zone.

import { setAttribute } from "../../dom.js";
import { say } from "../../words.js";
import { preview } from "./common/attention.js";
import { Frame as Levers } from "./fractional.js";
import { cancels, Desk } from "./route_dial/desk.js";

export class Frame {
  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link, ...panel.plan.controls });
    const table = root.querySelector(".frame");
    this.levers = table && new Levers(table, panel);
    this.desk = new Desk(root.querySelector(".dial-desk"), panel);
    this.illuminate = root.querySelector('[data-part="illuminate"]');
    this.illuminate?.addEventListener("click", () => panel.act({ do: "illuminate" }));
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  type(digit) {
    (document.activeElement.closest(".lever") ? this.levers : this.desk).type(digit);
  }

  focus(id, step) {
    this.#ownerOf(id).focus(id, step);
  }

  mark(name, ids) {
    this.desk.mark(name, ids);
    this.levers?.mark(name, ids);
  }

  guide(steps) {
    this.desk.guide(steps.filter((step) => !step.done));
    this.levers?.guide(steps);
  }

  /** A bay's route may need the inversion first. A first half is told of its second. */
  stepsOf(levers) {
    return levers.flatMap((step, index) => {
      const entry = this.card[step.id];
      const next = levers[index + 1];
      if (entry?.kind === "half" && this.card[next?.id]?.kind === "half") return { ...step, second: next };
      if (!entry?.inverse) return step;
      if (entry.inverse === step.sense) return [{ id: this.inversion, notch: "on", for: step }, step];
      return this.#isInverted && !this.#holds(step) ? [{ id: this.inversion, notch: "off" }, step] : step;
    });
  }

  isDone(step) {
    if (!this.card[step.id]) return this.levers.isDone(step);
    if (step.id === this.inversion) return step.notch === "on" && (this.#isInverted || this.#holds(step.for));
    const { stage, permanent } = this.link.state.units[step.id];
    if (!this.#holds(step) || stage === "cancelling") return false;
    if (stage === "in_use") return permanent;
    return !this.#needsSendingAgain(step) || Boolean(step.second && !this.#holds(step.second));
  }

  sayStep(step) {
    if (!this.card[step.id]) return this.levers.sayStep(step);
    const how = cancels(step) ? "off" : this.#needsSendingAgain(step) && !step.second ? "again" : "on";
    const { cabinet, line } = this.link.state.dial;
    const where = cabinet.on ? "local_" : line.selected === step.id ? "dialled_" : "";
    const short = say(cancels(step) ? "dial.step.short_off" : "dial.step.short_on", step);
    return { short, full: say(`dial.step.${where}${how}`, step) };
  }

  pathOf(id, sense) {
    return this.plan.levers[id].legs[sense ?? "odd"].path;
  }

  describe(id) {
    return this.#ownerOf(id).describe(id);
  }

  /** A unit has no handle, and so no strokes. */
  strokesOf(id) {
    return this.card[id] ? [] : this.levers.strokesOf(id);
  }

  /** In the remote zone a breaker is reset by dialling, and points are wound with the crank (LA-6). */
  offersAt(thing) {
    if (!this.#isRemote(thing)) return [];
    const isOut = this.link.state.dial.crank.on;
    const label = say(isOut ? "dial.return_crank" : "dial.take_crank");
    return [
      {
        key: "crank",
        about: say("dial.crank_about"),
        buttons: [{ label, command: { do: "crank", on: !isOut } }],
      },
      this.breakers && {
        key: "dialled",
        about: say("dial.breaker_about", { id: this.breakers }),
        buttons: [],
      },
    ];
  }

  replaces(thing) {
    if (thing.kind === "lever" && this.card[thing.id]) return ["strokes"];
    return this.breakers && this.#isRemote(thing) ? ["breaker"] : [];
  }

  /** Each has a twin for the eye: a lever, a unit's lamp, the cabinet, the notice of the crank. */
  sounds(_state, changes) {
    const { sound } = this.panel;
    if (Object.keys(changes?.levers ?? {}).some((id) => !this.card[id])) sound.clack();
    if (changes?.dial?.cabinet || changes?.dial?.crank) sound.strike("triangle", 140, 0.3, 0.18);
    for (const { stage } of Object.values(changes?.units ?? {})) {
      if (stage === "set") sound.strike("sine", 1320, 0.05, 0.35);
      else sound.strike("square", 700, 0.025, 0.02);
    }
  }

  get #isInverted() {
    return this.link.state.units[this.inversion].stage === "set";
  }

  #holds({ id, sense }) {
    return this.link.state.levers[id].sense === sense;
  }

  #needsSendingAgain({ id }) {
    return this.link.state.levers[id]?.notch === "A" || this.link.state.units[id].stage === "waiting";
  }

  #isRemote({ kind, id }) {
    return kind === "points" && this.points.includes(id) && this.plan.points[id].bladed;
  }

  #ownerOf(id) {
    return this.card[id] ? this.desk : this.levers;
  }

  #draw(state, changed) {
    const { diagram, route } = this.panel;
    this.desk.draw(state, changed);
    if (this.illuminate) setAttribute(this.illuminate, "aria-pressed", String(state.dial.illumination.on));
    if (route?.destination && changed.has("units", "dial")) this.link.redraw("route");
    const id = this.desk.pointed;
    if (id) preview(diagram, [this.pathOf(id, state.levers[id].sense)], this.describe(id));
    else if (!this.levers) preview(diagram); // otherwise they have drawn their own
  }
}
