// Paris-Nord's frame of fractional levers.
//
// Every kind of frame exports a class Frame, with: type(digit), focus(id), mark(name, ids), guide(steps),
// pathOf(id, sense), describe(id), sayStep(step), isDone(step) and strokesOf(id).

import { cabinOf, isShown, onCabinShown, showCabin } from "../../diagram/cabins.js";
import { setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { drawPosition, looksAfter, mayWork } from "../seats.js";
import { Hand } from "./fractional-hand.js";
import { FULL, notchAt, placeOf, withinStroke } from "./notches.js";

const FEW_LEVERS = 20; // as many as fit a laptop's screen at a finger's width each
const HURRIED_ABOVE = 5; // times the ordinary speed
const FINGERS = matchMedia("(pointer: coarse)");
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

export class Frame {
  #levers = new Map();
  #steps = [];
  #timed = new Set();
  #hovered = null;
  #focused = null;
  #revealed = null;
  #seated = false;

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    for (const node of root.querySelectorAll(".lever")) this.#adopt(node);
    for (const group of root.querySelectorAll(".position")) {
      group.style.setProperty("--levers", group.querySelectorAll(".lever").length);
      group.querySelector(".enlarge").addEventListener("click", () => this.#enlarge(group));
      group.querySelector(".enlarge").disabled = this.#levers.size <= FEW_LEVERS;
    }
    setAttribute(root, "data-few", this.#levers.size <= FEW_LEVERS);
    root.querySelector(".quadrant").tabIndex = 0;
    onCabinShown(() => this.#drawCabin());
    this.hand = new Hand(this, panel);
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  type(digit) {
    this.hand.type(digit);
  }

  focus(id) {
    this.#turnTo(id);
    this.#levers.get(id)?.quadrant.focus({ focusVisible: true });
  }

  focusBeside(id, side) {
    const ids = [...this.#levers.keys()].filter((each) => this.#isShown(each));
    this.focus(ids.at((ids.indexOf(id) + side) % ids.length));
  }

  /** Gives these levers, and no others, the attribute `data-<name>`. */
  mark(name, ids) {
    for (const [id, { node }] of this.#levers) setAttribute(node, `data-${name}`, ids.includes(id));
  }

  /** Numbers the levers of a route in their order. A step is {id, sense, notch, turn, done}. */
  guide(steps) {
    this.#steps = steps.filter((step) => !step.done);
    const next = this.#steps[0]?.id;
    for (const [id, { node, turn }] of this.#levers) {
      const step = this.wantedOf(id);
      setAttribute(node, "data-turn", step?.sense);
      setAttribute(node, "data-next", id === next);
      setText(turn, step?.sense ? String(step.turn) : "");
    }
    if (this.#levers.has(next) && next !== this.#revealed) {
      if (looksAfter(this.link.state, this.plan.levers[next].position)) this.#turnTo(next);
      this.#levers.get(next).node.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    this.#revealed = next;
  }

  wantedOf(id) {
    return this.#steps.find((step) => step.id === id);
  }

  isDone(step) {
    return placeOf(this.link.state.levers[step.id]) === placeOf(step);
  }

  sayStep({ id, sense }) {
    const way = sense ?? "neutral";
    return { short: `${id} ${say(`frame.arrow.${way}`)}`, full: say(`frame.step.${way}`, { id }) };
  }

  pathOf(id, sense) {
    return this.plan.levers[id].legs[sense ?? "odd"].path;
  }

  /** Every notch as a button, from fully pushed to fully pulled: for the lever's tools. */
  strokesOf(id) {
    const [first, last] = [-FULL, FULL].map((end) => withinStroke(end, this.plan.levers[id]));
    return Array.from({ length: last - first + 1 }, (_, index) => notchAt(first + index)).map((at) => ({
      label: at.sense ? `${say(`frame.arrow.${at.sense}`)} ${at.notch}` : say("frame.neutral_button"),
      name: this.#sayNotch(at),
      command: { do: "lever", id, ...at },
      pressed: placeOf(at) === placeOf(this.link.state.levers[id]),
    }));
  }

  describe(id) {
    const { from, to } = this.plan.levers[id].legs.odd;
    return `${say("frame.lever", { id, near: from, far: to })} · ${this.#sayState(id)}`;
  }

  openTools(id) {
    const { node, quadrant } = this.#levers.get(id);
    this.panel.tools.open({ kind: "lever", id }, node, quadrant);
  }

  askWhichWay(id) {
    const { odd, even } = this.plan.levers[id].legs;
    this.panel.why.tell(say("frame.which_way", { id, pulled: odd.to, pushed: even.to }));
  }

  /** The knob tugs against the lock. */
  strain(id, side) {
    if (STILL.matches) return;
    const transform = ["none", `translateY(${side * 4}px)`, "none"];
    this.#levers.get(id).knob.animate({ transform }, { duration: 130, iterations: 2 });
  }

  #adopt(node) {
    const id = node.dataset.lever;
    const [quadrant, knob, tag, turn] = [".quadrant", ".knob", ".tag span", ".turn"].map((part) =>
      node.querySelector(part),
    );
    this.#levers.set(id, { node, quadrant, knob, tag, turn });
    node.querySelector(".lever-plate").addEventListener("click", () => this.openTools(id));
    node.addEventListener("contextmenu", (event) => {
      event.preventDefault();
      if (event.pointerType !== "touch") this.openTools(id); // a finger may rest before it drags
    });
    node.addEventListener("pointerenter", () => this.#attend(id, this.#focused));
    node.addEventListener("pointerleave", () => this.#attend(null, this.#focused));
    quadrant.addEventListener("blur", () => this.#attend(this.#hovered, null));
    quadrant.addEventListener("focus", () => {
      for (const lever of this.#levers.values())
        setAttribute(lever.quadrant, "tabindex", lever.node === node ? 0 : -1);
      if (quadrant.matches(":focus-visible")) this.#attend(null, id);
    });
  }

  #isShown(id) {
    return isShown(this.plan, "positions", this.plan.levers[id].position);
  }

  /** In a joined station, shows the cabin that has this lever. */
  #turnTo(id) {
    if (this.#levers.has(id) && !this.#isShown(id))
      showCabin(cabinOf(this.plan, "positions", this.plan.levers[id].position));
  }

  #drawCabin() {
    for (const group of this.root.querySelectorAll(".position")) {
      group.hidden = !isShown(this.plan, "positions", group.dataset.position);
    }
    const stop = this.root.querySelector('.quadrant[tabindex="0"]');
    if (!stop.closest(".position").hidden) return;
    stop.tabIndex = -1;
    this.root.querySelector(".position:not([hidden]) .quadrant").tabIndex = 0;
  }

  #attend(hovered, focused) {
    this.#hovered = hovered;
    this.#focused = focused;
    this.link.redraw("attention");
  }

  #enlarge(group) {
    const wanted = group.querySelector(".enlarge").ariaPressed !== "true";
    for (const button of this.root.querySelectorAll(".enlarge")) {
      button.ariaPressed = String(wanted && group.contains(button));
    }
    setAttribute(this.root, "data-enlarged", wanted);
    this.#scrollTo(group);
  }

  /** Brings this person's levers into sight; on a touch screen, wide enough for a finger. */
  #takeSeat(state) {
    const groups = [...this.root.querySelectorAll(".position")];
    const own = groups.find((group) => mayWork(state, group.dataset.position));
    this.#seated = true;
    if (own) showCabin(cabinOf(this.plan, "positions", own.dataset.position) ?? "");
    if (own && FINGERS.matches && this.#levers.size > FEW_LEVERS) this.#enlarge(own);
    else if (own) this.#scrollTo(own);
  }

  #scrollTo(group) {
    this.root.scrollLeft += group.getBoundingClientRect().left - this.root.getBoundingClientRect().left;
  }

  #draw(state, changed) {
    if (!this.#seated) this.#takeSeat(state);
    setAttribute(this.root, "data-hurried", state.shift.clock.speed > HURRIED_ABOVE);
    const stale = new Set(["levers", "hands", "collars"].flatMap((table) => [...changed.rows(table)]));
    for (const id of [...stale, ...this.#timed]) if (this.#levers.has(id)) this.#drawLever(id, state);
    if (changed.has("people", "box")) {
      for (const group of this.root.querySelectorAll(".position")) drawPosition(group, state);
    }
    const id = this.#hovered ?? this.#focused;
    this.panel.diagram.trace("preview", id ? [this.pathOf(id, state.levers[id].sense)] : []);
    this.panel.diagram.caption("lever", id ? this.describe(id) : "");
  }

  #drawLever(id, state) {
    const { node, quadrant, knob, tag } = this.#levers.get(id);
    const place = placeOf(state.levers[id]);
    const seconds = secondsLocked(id, this.link);
    if (seconds) this.#timed.add(id);
    else this.#timed.delete(id);
    node.style.setProperty("--at", place);
    setAttribute(node, "data-at", place);
    setAttribute(node, "data-spent", state.hands[id]?.spent);
    setAttribute(node, "data-timed", seconds > 0);
    setAttribute(node, "data-collar", id in state.collars);
    setText(knob, place ? state.levers[id].notch : "");
    setText(tag, seconds ? String(seconds) : "");
    setAttribute(quadrant, "aria-valuenow", -place); // a slider's value grows upwards
    setAttribute(quadrant, "aria-valuetext", this.#sayState(id));
    setAttribute(quadrant, "aria-readonly", !mayWork(state, this.plan.levers[id].position) && "true");
  }

  #sayNotch({ sense, notch }) {
    return sense ? say("frame.at", { sense, notch }) : say("frame.neutral");
  }

  #sayState(id) {
    return [this.#sayNotch(this.link.state.levers[id]), ...sayHand(id, this.panel)].join(" · ");
  }
}
