// Paris-Nord's frame of fractional levers.
//
// Every kind of frame exports a class Frame, with: type(digit), focus(id, step), mark(name, ids), guide(steps),
// pathOf(id, sense), describe(id), sayStep(step), isDone(step) and strokesOf(id). It may also have:
//
//   stepsOf(levers, destination)   the handles to work for a route, where they are not one for each lever
//   prepare(levers)                what must be done before assisted mode sets a route
//   pick(thing), pickMovement(row) true if it has dealt with a click on the diagram, or on the Due card
//   offersAt(thing)                more tools for an object; replaces(thing) names common ones to leave out
//   roadPlanes(id)                 more planes for the look inside
//   sounds(state, changes)         its own, in place of the levers' clack

import { cabinOf, isShown, onCabinShown, showCabin } from "../../diagram/cabins.js";
import { setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { looksAfter, mayWork } from "../seats.js";
import { Attention, preview } from "./common/attention.js";
import {
  drawMarks,
  drawPositions,
  drawSlider,
  isHurried,
  joinFacts,
  markOnly,
  timedLevers,
} from "./common/marks.js";
import { FULL, placeOf, sayNotch, strokeButtons, withinStroke } from "./common/notches.js";
import { TabStop, takeHold } from "./common/tabstop.js";
import { Typing } from "./common/typing.js";
import { Hand } from "./fractional/hand.js";

const FEW_LEVERS = 20; // as many as fit a laptop's screen at a finger's width each
const FINGERS = matchMedia("(pointer: coarse)");

export class Frame {
  #steps = [];
  #revealed = null;
  #seated = false;

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.levers = new Map([...root.querySelectorAll(".lever")].map((node) => [node.dataset.lever, node]));
    this.tabStop = new TabStop(root.querySelectorAll(".quadrant"));
    this.typing = new Typing(this.levers.keys());
    this.attention = new Attention(this.link);
    for (const [id, node] of this.levers) this.attention.watch(node, id);
    for (const group of root.querySelectorAll(".position")) {
      group.style.setProperty("--levers", group.querySelectorAll(".lever").length);
      group.querySelector(".enlarge").addEventListener("click", () => this.#enlarge(group));
      group.querySelector(".enlarge").disabled = this.levers.size <= FEW_LEVERS;
    }
    setAttribute(root, "data-few", this.levers.size <= FEW_LEVERS);
    onCabinShown(() => this.#drawCabin());
    this.hand = new Hand(this, panel);
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  type(digit) {
    this.focus(this.typing.add(digit)[0]);
  }

  focus(id) {
    this.#turnTo(id);
    takeHold(this.levers.get(id)?.querySelector(".quadrant"));
  }

  /** Gives these levers, and no others, the attribute `data-<name>`. */
  mark(name, ids) {
    markOnly(this.levers, name, ids);
  }

  /** Numbers the levers of a route in their order. A step is {id, sense, notch, turn, done}. */
  guide(steps) {
    this.#steps = steps.filter((step) => !step.done);
    const next = this.#steps[0]?.id;
    for (const [id, node] of this.levers) {
      const step = this.wantedOf(id);
      setAttribute(node, "data-turn", step?.sense);
      setAttribute(node, "data-next", id === next);
      setText(node.querySelector(".turn"), step?.sense ? String(step.turn) : "");
    }
    if (this.levers.has(next) && next !== this.#revealed) {
      if (looksAfter(this.link.state, this.plan.levers[next].position)) this.#turnTo(next);
      this.levers.get(next).scrollIntoView({ block: "nearest", inline: "nearest" });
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
    return strokeButtons(id, first, last, placeOf(this.link.state.levers[id]));
  }

  describe(id) {
    const { from, to } = this.plan.levers[id].legs.odd;
    return `${say("frame.lever", { id, near: from, far: to })} · ${this.#sayState(id)}`;
  }

  #isShown(id) {
    return isShown(this.plan, "positions", this.plan.levers[id].position);
  }

  /** In a joined station, shows the cabin that has this lever. */
  #turnTo(id) {
    if (this.levers.has(id) && !this.#isShown(id))
      showCabin(cabinOf(this.plan, "positions", this.plan.levers[id].position));
  }

  #drawCabin() {
    for (const group of this.root.querySelectorAll(".position")) {
      group.hidden = !isShown(this.plan, "positions", group.dataset.position);
    }
    if (this.tabStop.handle.closest(".position").hidden)
      this.tabStop.moveTo(this.root.querySelector(".position:not([hidden]) .quadrant"));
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
    if (own && FINGERS.matches && this.levers.size > FEW_LEVERS) this.#enlarge(own);
    else if (own) this.#scrollTo(own);
  }

  #scrollTo(group) {
    this.root.scrollLeft += group.getBoundingClientRect().left - this.root.getBoundingClientRect().left;
  }

  #draw(state, changed) {
    if (!this.#seated) this.#takeSeat(state);
    setAttribute(this.root, "data-hurried", isHurried(state));
    const stale = new Set(["levers", "hands", "collars"].flatMap((table) => [...changed.rows(table)]));
    for (const id of [...stale, ...timedLevers(state)]) if (this.levers.has(id)) this.#drawLever(id, state);
    drawPositions(this.root, state, changed);
    const id = this.attention.subject;
    if (id) preview(this.panel.diagram, [this.pathOf(id, state.levers[id].sense)], this.describe(id));
    else preview(this.panel.diagram);
  }

  #drawLever(id, state) {
    const node = this.levers.get(id);
    const place = placeOf(state.levers[id]);
    node.style.setProperty("--at", place);
    setAttribute(node, "data-at", place);
    setText(node.querySelector(".knob"), place ? state.levers[id].notch : "");
    drawMarks(node, {
      spent: state.hands[id]?.spent,
      seconds: secondsLocked(id, this.link),
      collared: id in state.collars,
    });
    drawSlider(node.querySelector(".quadrant"), {
      value: -place, // a slider's value grows upwards
      words: this.#sayState(id),
      mayWork: mayWork(state, this.plan.levers[id].position),
    });
  }

  #sayState(id) {
    return joinFacts(sayNotch(this.link.state.levers[id]), ...sayHand(id, this.panel));
  }
}
