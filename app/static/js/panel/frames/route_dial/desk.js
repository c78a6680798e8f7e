// The dial's desk: the dial, its two buttons and its lamp, the directory, and the remote post's cabinet.

import { setAttribute, setText } from "../../../dom.js";
import { say } from "../../../words.js";
import { sayHand, secondsLocked } from "../../handles.js";
import { drawPosition } from "../../seats.js";
import { Attention } from "../common/attention.js";
import { onAskedForTools, onKeys } from "../common/gestures.js";
import { isHurried, markOnly, timedLevers } from "../common/marks.js";
import { joinFacts } from "../common/phrases.js";
import { TabStop, takeHold } from "../common/tabstop.js";
import { Dial } from "./dial.js";

const FIGURES = 2;
const ABANDONED_MS = 10_000;

export class Desk {
  #entries = new Map();
  #figures = ""; // of a number that is not yet whole
  #abandon = 0;
  #selected = null;
  #ownNumber = null;
  #steps = [];

  constructor(root, panel) {
    Object.assign(this, { root, panel, link: panel.link, card: panel.plan.controls.card });
    this.dial = new Dial(this.#part("dial"), panel.sound, (figure) => this.#take(figure));
    this.attention = new Attention(this.link);
    this.#part("dial").addEventListener("keydown", (event) => this.#correct(event));
    const figures = [..."0123456789"].map((figure) => [figure, () => this.dial.dial(figure)]);
    onKeys(this.#part("dial"), {
      working: {
        ...Object.fromEntries(figures),
        Enter: () => this.#transmit(true),
        n: () => this.#transmit(false),
      },
    });
    this.#part("send").addEventListener("click", () => this.#transmit(true));
    this.#part("cancel").addEventListener("click", () => this.#transmit(false));
    for (const name of ["cabinet", "crank"]) {
      const toggle = () => panel.act({ do: name, on: !this.link.state.dial[name].on });
      this.#part(name).addEventListener("click", toggle);
    }
    this.tabStop = new TabStop(root.querySelectorAll(".directory-entry"));
    for (const node of root.querySelectorAll("[data-number]")) this.#adopt(node);
  }

  /** The unit that is pointed at or focused, if any. */
  get pointed() {
    const id = this.attention.subject;
    return id in this.panel.plan.levers ? id : null;
  }

  type(figure) {
    this.#part("dial").focus();
    this.dial.dial(figure);
  }

  /** On its entry in the directory, or, once its number is dialled, on the button that the step wants. */
  focus(id, step) {
    const { cabinet, line } = this.link.state.dial;
    const entry = this.#entries.get(id);
    const isDialled = step && line.selected === id && !this.#figures;
    const buttons = cabinet.on ? entry : isDialled && this.root.querySelector(".dial-keys");
    const wanted = step && cancels(step) ? ".push.off" : ".push.on";
    takeHold(buttons ? buttons.querySelector(wanted) : entry.querySelector(".directory-entry"));
  }

  mark(name, ids) {
    markOnly(this.#entries, name, ids);
  }

  /** Every step that is left, the levers' too. */
  guide(steps) {
    this.#steps = steps;
    this.link.redraw("desk");
  }

  describe(id) {
    const { stage, permanent } = this.link.state.units[id];
    return joinFacts(
      say(`dial.entry.${this.card[id].kind}`, { id, ...this.card[id] }),
      say(`dial.stage.${stage}`),
      permanent && say("dial.kept"),
      ...(id in this.panel.plan.levers ? sayHand(id, this.panel) : []),
    );
  }

  draw(state, changed) {
    const isTimed = timedLevers(state).length > 0;
    if (changed.has("people", "box")) drawPosition(this.root, state);
    if (!(isTimed || changed.has("desk", "units", "dial", "hands", "collars"))) return;
    const { line, cabinet, crank } = state.dial;
    const isAnothers = line.selected && line.selected !== this.#selected && line.selected !== this.#ownNumber;
    if (isAnothers && !isHurried(state)) this.dial.mime(line.selected);
    this.#selected = line.selected;
    setAttribute(this.root, "data-open", cabinet.on);
    setAttribute(this.#part("cabinet"), "aria-pressed", String(cabinet.on));
    setAttribute(this.#part("crank"), "aria-pressed", String(crank.on));
    const notices = [cabinet.on && say("dial.cut_off"), crank.on && say("dial.crank_out")];
    setText(this.root.querySelector(".dial-notice"), joinFacts(...notices));
    const connected = this.#figures ? null : line.selected;
    setText(this.root.querySelector(".dial-number"), connected ?? this.#figures.padEnd(FIGURES, "–"));
    setAttribute(this.#part("answer"), "data-stage", state.units[connected]?.stage);
    for (const [id, node] of this.#entries) this.#drawEntry(id, node, state, connected);
    this.#drawGuide(connected, cabinet.on);
  }

  #drawEntry(id, node, state, connected) {
    const turn = this.#steps.find((step) => step.id === id)?.turn;
    const mark = turn ?? (secondsLocked(id, this.link) || (state.units[id].permanent ? "∞" : ""));
    setAttribute(node, "data-stage", state.units[id].stage);
    setAttribute(node, "data-selected", id === connected);
    setAttribute(node, "data-collar", id in state.collars);
    setAttribute(node, "data-turn", turn);
    setText(node.querySelector(".unit-turn"), String(mark));
    setAttribute(node.firstElementChild, "aria-label", this.describe(id));
    setAttribute(node.firstElementChild, "title", this.describe(id));
  }

  /** First the number and its next figure, then the button. */
  #drawGuide(connected, isOpen) {
    const step = this.#steps[0];
    const entry = this.#entries.get(step?.id);
    const isDialled = entry && step.id === connected;
    const buttons = isOpen ? entry : isDialled && this.root.querySelector(".dial-keys");
    const next = buttons ? buttons.querySelector(cancels(step) ? ".push.off" : ".push.on") : entry;
    for (const node of this.root.querySelectorAll("li, .push"))
      setAttribute(node, "data-next", node === next);
    this.dial.want(entry && !isDialled && step.id.startsWith(this.#figures) && step.id[this.#figures.length]);
  }

  #part(name) {
    return this.root.querySelector(`[data-part="${name}"]`);
  }

  #adopt(node) {
    const id = node.dataset.number;
    const [entry, on, off] = node.children;
    const openTools = () => {
      if (id in this.panel.plan.levers) this.panel.tools.open({ kind: "lever", id }, node, entry);
    };
    this.#entries.set(id, node);
    entry.addEventListener("click", () => {
      if (this.link.state.dial.cabinet.on) return openTools();
      this.dial.after(() => this.#hold(""));
      for (const figure of id) this.type(figure);
    });
    onAskedForTools(entry, openTools);
    const { ArrowLeft, ArrowRight } = this.tabStop.arrowsFrom(entry);
    onKeys(entry, {
      walking: { ArrowLeft, ArrowRight, ArrowUp: ArrowLeft, ArrowDown: ArrowRight },
      working: { t: openTools },
    });
    on.addEventListener("click", () => this.#press({ do: "local_button", id, on: true }));
    off.addEventListener("click", () => this.#press({ do: "local_button", id, on: false }));
    this.attention.watch(node, id);
  }

  #hold(figures) {
    this.#figures = figures;
    clearTimeout(this.#abandon);
    if (figures) this.#abandon = setTimeout(() => this.#hold(""), ABANDONED_MS);
    this.link.redraw("desk");
  }

  async #take(figure) {
    const number = this.#figures + figure;
    this.#hold(number);
    if (number.length < FIGURES) return;
    this.#ownNumber = number;
    await this.panel.act({ do: "dial", id: number });
    this.#hold("");
  }

  /** With half a number dialled, the line still leads to the one before, which is not what was meant. */
  #transmit(on) {
    this.dial.after(() => {
      if (!this.#figures) return this.#press({ do: "transmit", on });
      return on ? this.panel.why.tell(say("dial.unfinished")) : this.#hold("");
    });
  }

  #press(command) {
    this.panel.sound.strike("triangle", 420, 0.15, 0.04);
    return this.panel.act(command);
  }

  /** On the dial, Backspace takes back a figure. It must not cancel a route, as it does on a lever. */
  #correct(event) {
    if (event.key !== "Backspace") return;
    event.stopImmediatePropagation();
    this.dial.after(() => this.#hold(""));
  }
}

export function cancels(step) {
  return step.notch === "neutral" || step.notch === "off";
}
