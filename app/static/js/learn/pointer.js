// Shows and says the move that the tutor wants next. It asks of a frame only what the Route card does.

import { byId, setAttribute } from "../dom.js";
import { thingOfPermit } from "../panel/permits.js";
import { knows, say } from "../words.js";
import { floatRings } from "./rings.js";

const FOCUSABLE = "input, select, button, [tabindex]";
const OPENING = ["neutral", "A", "C", "D"];

/** For each command that is given in the tools, the thing whose tools they are. */
const TOOLS = {
  permit: thingOfPermit,
  release: ({ kind, id }) => ({ kind, id }),
  reseal: ({ kind, id }) => ({ kind, id }),
  lineman: ({ kind, id }) => ({ kind: kind === "line" ? "place" : kind, id }),
  wind: ({ id }) => ({ kind: "points", id }),
  breaker: ({ id }) => ({ kind: "points", id }),
  fuse: ({ id }) => ({ kind: "points", id }),
  flag: ({ id }) => ({ kind: "signal", id }),
  describe: ({ id }) => ({ kind: "place", id }),
  order: ({ signal }) => ({ kind: "signal", id: signal }),
  collar: ({ id }) => ({ kind: "lever", id }),
};

const marked = (root, name, value) => root.querySelector(`[data-${name}="${CSS.escape(value)}"]`);
const onFrame = (name, id) => marked(byId("frame"), name, id);

export class Pointer {
  #command = null;
  #look = [];
  #byRouteCard = false;
  #offered = ""; // the cue for which the Route card was last filled in
  #guiding = false;

  constructor(panel) {
    Object.assign(this, { panel, link: panel.link });
    this.place = floatRings(byId("box"), () => this.#rings());
  }

  /** Points at a cue's command, or at none, and at things to look at. Returns the move in words. */
  show(cue, look) {
    const { route, frame } = this.panel;
    const command = cue?.next ?? null;
    const isMending = cue?.slip && cue.slip.code !== "refused";
    this.#command = command;
    this.#look = look;
    this.#byRouteCard = Boolean(command && cue.route && !isMending && !TOOLS[command.do]);
    this.#byRouteCard &&= this.link.state.box.aids.routes;
    if (this.#byRouteCard) this.#fillRouteCard(cue);
    const own = command?.do === "lever" && !this.#byRouteCard ? this.#stepsFor(command) : null;
    if (own || this.#guiding) frame.guide(own ?? route.steps);
    this.#guiding = Boolean(own);
    // A click on the frame's arrow makes a full stroke, so it is hidden for a move that stops short.
    setAttribute(byId("frame"), "data-stop-short", Boolean(own?.[0]?.short));
    this.place();
    const step = this.#byRouteCard ? route.steps.find((each) => !each.done) : own?.[0];
    return command ? this.#sayMove(command, step, isMending) : "";
  }

  get isPointing() {
    return this.#command !== null;
  }

  /** If so, a plain click on it opens them, where it would otherwise start a route. */
  isAtToolsOf({ kind, id }) {
    const thing = TOOLS[this.#command?.do]?.(this.#command);
    return thing?.kind === kind && thing.id === id;
  }

  /** Puts the keyboard on what has the solid ring. */
  focus() {
    const node = this.#rings().find((ring) => ring.urgent && ring.node)?.node;
    if (node?.matches("button")) node.focus({ focusVisible: true });
    else if (this.#byRouteCard) this.panel.route.focusNext();
    else if (this.#command?.do === "lever") this.panel.frame.focus(this.#command.id);
    else (node?.matches(FOCUSABLE) ? node : node?.querySelector(FOCUSABLE))?.focus({ focusVisible: true });
  }

  /** The card is left alone while it shows the right move, by whichever way the learner has chosen. */
  #fillRouteCard({ next, route: { from, to } }) {
    const { route } = this.panel;
    const key = JSON.stringify([next, from, to]);
    const isNew = key !== this.#offered;
    const hasLever = next.do !== "lever" || route.steps.some((step) => step.id === next.id);
    const fits = route.origin === from && route.destination === to && hasLever;
    this.#offered = key;
    if (!route.origin || (isNew && !fits)) route.choose(from, to, { work: false, through: [next.id] });
  }

  #isBackwards({ id, notch }) {
    return notch !== "neutral" && OPENING.indexOf(this.link.state.levers[id]?.notch) > OPENING.indexOf(notch);
  }

  #stepsFor(command) {
    const { frame } = this.panel;
    const { id, sense, notch } = command;
    if (notch === "neutral") return [{ id, notch }];
    if (!frame.stepsOf) return [{ id, sense, notch, turn: 1, short: notch !== this.#fullStroke(command) }];
    const left = frame.stepsOf([command], null).filter((step) => !frame.isDone(step));
    return this.#isBackwards(command) ? [] : left.slice(0, 1).map((step) => ({ ...step, turn: 1 }));
  }

  #fullStroke({ id, sense }) {
    return this.panel.plan.levers[id].legs[sense].stroke;
  }

  #sayMove(command, step, isMending) {
    const { frame } = this.panel;
    const isLever = command.do === "lever" && !this.#byRouteCard;
    if (isLever && this.#isBackwards(command))
      return say(frame.stepsOf ? "learn.next.close" : "learn.next.back", { ...command, kind: "lever" });
    if (!step) {
      const key = `learn.next.${command.do}`;
      return knows(key) ? say(key, command) : this.#byRouteCard ? "" : say("learn.next.other");
    }
    const words = frame.sayStep(step).full;
    if (isMending && step.notch === "neutral") return say("learn.next.undo", { step: words });
    return step.short ? say("learn.next.notch", { step: words, notch: step.notch }) : words;
  }

  #rings() {
    const control = this.#control();
    const seen = this.#look.map((thing) => this.#nodeOf(thing)).filter((node) => node !== control);
    return [
      { node: control, urgent: true },
      ...seen.map((node) => ({ node, urgent: Boolean(this.#command && !control) })),
    ];
  }

  #control() {
    const command = this.#command;
    if (!command) return null;
    const offered = this.panel.tools.controlFor(command);
    if (offered) return offered;
    if (command.do === "confirm") return byId("orders").querySelector("button");
    if (command.do === "permit" && onFrame("permit", command.id)) return onFrame("permit", command.id);
    if (TOOLS[command.do]) return this.#nodeOf(TOOLS[command.do](command));
    const guided =
      (this.#byRouteCard || command.do === "lever") && byId("frame").querySelector("[data-next]");
    const node = guided || onFrame(command.do.replaceAll("_", "-"), command.id);
    return (node && command.lie && marked(node, "lie", command.lie)) || node;
  }

  #nodeOf({ kind, id }) {
    if (kind === "panel") return byId(id);
    if (kind === "lever") return onFrame("lever", id);
    if (kind === "control") return onFrame(...id.match(/(\S+) (.*)/).slice(1));
    return this.panel.diagram.node({ kind, id });
  }
}
