// Turns drags, clicks and keys into commands. A handle is only ever drawn where the server says it is.
//
// A handle that halts for a proof stays in the hand: its command is sent again whenever a proof comes in.

import { setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { mayWork } from "../../seats.js";
import { isDoubleClick, onAskedForTools, onKeys } from "../common/gestures.js";
import { Queue } from "../common/queue.js";
import { leanOf, manetteCommand, RESTORING, REVERSING, reachOf, SHARE } from "./stops.js";

const DRAG_AFTER_PX = 6;
const LEAN_PX = 14;
const EXPLAIN_AFTER_MS = 3000; // most proofs have come by then
const PROOFS = ["points", "signals", "consents", "sealed", "manettes", "alarms"];
const PROMPT_WAITS = ["needs_consent", "block_not_freed"]; // these wait on a person

export class Hand {
  #queue = new Queue();
  #held = new Map(); // by handle: {command, at, timer}
  #drag = null;

  constructor(frame, panel) {
    Object.assign(this, { frame, panel, link: panel.link, fittings: frame.fittings });
    for (const node of frame.handles) this.#adopt(node);
    addEventListener("keydown", (event) => event.key === "Escape" && this.#letGoOfAll());
    this.link.onChange((_state, changes) => this.#pressOn(changes));
  }

  #adopt(node) {
    node.addEventListener("pointerdown", (event) => this.#grasp(event, node));
    node.addEventListener("pointermove", (event) => this.#pull(event, node));
    node.addEventListener("click", (event) => this.#click(event, node));
    onAskedForTools(node, () => this.frame.openTools(node), { drags: true });
    const working = node.dataset.platform ? {} : this.#keysOf(node); // a consent is a plain button
    onKeys(node, { walking: this.frame.tabStop.arrowsFrom(node), working });
  }

  #keysOf(node) {
    const obvious = () => this.#obvious(node, 0);
    const move = (aim) => () => this.#lever(node, aim);
    const tilt = (aim) => () => this.#manette(this.frame.manetteAt(node), aim);
    const common = {
      "Shift+ArrowLeft": tilt((lean) => lean - 1),
      "Shift+ArrowRight": tilt((lean) => lean + 1),
      Enter: obvious,
      t: () => this.frame.openTools(node),
    };
    if (node.dataset.manette)
      return { ...common, ArrowDown: obvious, ArrowUp: tilt(() => 0), n: tilt(() => 0) };
    return {
      ...common,
      ArrowDown: move((stop) => REVERSING[stop]),
      ArrowUp: move((stop) => RESTORING[stop]),
      End: move(() => "3"),
      PageDown: move(() => "3"),
      Home: move(() => "1"),
      PageUp: move(() => "1"),
      n: move(() => "neutral"),
    };
  }

  #work(node, commandOf, again = false) {
    this.#queue.add(async () => {
      const command = commandOf();
      if (!command) return;
      const reply = await this.link.send(command);
      if (this.#isHalt(reply)) return this.#hold(node, command, reply);
      const wasExplained = this.#held.get(node)?.explained;
      this.#letGo(node);
      if (!again || wasExplained || reply.status !== 200) this.panel.why.hear(reply);
    });
  }

  /** A signal that is still closing is no refusal either; one that has failed to close raises an alarm. */
  #isHalt({ status, code, facts }) {
    if (status !== 409) return false;
    const hasFailed = ({ kind, id }) => kind === "signal" && id === facts.signal;
    if (code === "signal_not_at_stop") return !this.link.state.alarms.some(hasFailed);
    return this.fittings.controls.awaited.includes(code);
  }

  #hold(node, command, reply) {
    const before = this.#held.get(node);
    if (before?.code === reply.code && before.command === command) return;
    this.#letGo(node);
    const held = { command, code: reply.code, at: this.#placeOf(node), explained: before?.explained };
    const explain = () => {
      held.explained = true;
      this.panel.why.tell(reply.message, reply.blockers);
    };
    held.timer = setTimeout(explain, PROMPT_WAITS.includes(reply.code) ? 0 : EXPLAIN_AFTER_MS);
    this.#held.set(node, held);
    setAttribute(node, "data-held", true);
    this.#retry(node); // the proof may have come while the answer was on its way
  }

  #letGo(node) {
    clearTimeout(this.#held.get(node)?.timer);
    this.#held.delete(node);
    setAttribute(node, "data-held", false);
  }

  #letGoOfAll() {
    for (const node of [...this.#held.keys()]) this.#letGo(node);
  }

  #pressOn(changes) {
    if (changes && !["levers", ...PROOFS].some((table) => table in changes)) return;
    for (const node of this.#held.keys()) this.#retry(node);
  }

  /** Not if someone else has moved it meanwhile, or if the central post has said no. */
  #retry(node) {
    const held = this.#held.get(node);
    if (held.queued) return;
    held.queued = true;
    const stillWanted = () => {
      held.queued = false;
      if (this.#held.get(node) !== held) return null;
      if (held.at === this.#placeOf(node) && !this.#isWithheld(held)) return held.command;
      this.#letGo(node);
      return null;
    };
    this.#work(node, stillWanted, true);
  }

  #isWithheld({ code, command }) {
    if (code !== "needs_consent" || this.link.state.sealed.switch.lifted) return false;
    const { asked, given } = this.link.state.consents[this.fittings.controls.platform_of[command.id]];
    return !asked && !given;
  }

  #placeOf(node) {
    const { manette } = node.dataset;
    return manette ? leanOf(this.link.state.manettes[manette]) : this.fittings.stopAt(nameOf(node));
  }

  /** `aim` gives the stop to go to from the present one. */
  #lever(node, aim, sense) {
    this.#work(node, () => {
      const notch = aim(this.#placeOf(node));
      return (
        notch && { do: "lever", id: this.fittings.routeOf(nameOf(node)), notch, ...(sense && { sense }) }
      );
    });
  }

  #manette(node, aim) {
    const { manette: id } = node.dataset;
    const [least, most] = reachOf(this.fittings.controls.manettes[id]);
    this.#work(node, () => manetteCommand(id, Math.min(most, Math.max(least, aim(this.#placeOf(node))))));
  }

  #grasp(event, node) {
    if (event.button !== 0 || node.dataset.platform) return;
    node.setPointerCapture(event.pointerId);
    this.#drag = { x: event.clientX, y: event.clientY, from: this.#placeOf(node), aim: null };
  }

  #pull(event, node) {
    const drag = this.#drag;
    if (!drag || !node.hasPointerCapture(event.pointerId)) return;
    const { manette } = node.dataset;
    const travel = manette ? event.clientX - drag.x : event.clientY - drag.y;
    if (drag.aim === null && Math.abs(travel) < (manette ? LEAN_PX / 2 : DRAG_AFTER_PX)) return;
    const aim = manette
      ? leanAfter(drag.from, travel)
      : stopAfter(drag.from, travel / (node.clientHeight * 0.7));
    if (aim === drag.aim) return;
    drag.aim = aim;
    if (manette) this.#manette(node, () => aim);
    else this.#lever(node, (stop) => drag.aim === aim && stop !== aim && aim);
  }

  #click(event, node) {
    const dragged = this.#drag && this.#drag.aim !== null;
    this.#drag = null;
    if (dragged || isDoubleClick(event)) return;
    const { left, width } = node.getBoundingClientRect();
    this.#obvious(node, event.detail === 0 ? 0 : Math.sign(event.clientX - left - width / 2) || 1);
  }

  /** What the chosen route wants of this handle; failing that, to its other end. */
  #obvious(node, side) {
    const wanted = this.frame.wantedOf(node);
    if (node.dataset.platform) this.#consent(node);
    else if (node.dataset.manette) this.#obviousManette(node, wanted, side);
    else if (wanted?.sense && !this.#held.has(node)) this.#lever(node, () => "3", wanted.sense);
    else this.#lever(node, (stop) => (stop === "1" ? "3" : "neutral"));
  }

  #obviousManette(node, wanted, side) {
    const { manette: id } = node.dataset;
    const [least, most] = reachOf(this.fittings.controls.manettes[id]);
    const isRinging = this.link.state.manettes[id].block === "ringing";
    if (this.#held.has(node) || isRinging || (this.#placeOf(node) !== 0 && !wanted))
      this.#manette(node, () => 0);
    else if (wanted) this.#manette(node, () => (wanted.sense === "even" ? least : most));
    else if (least && most && !side) this.panel.why.tell(say("table.which_way", { id }));
    else this.#manette(node, () => this.#openingLean(id, least && most ? side : least + most));
  }

  /** Horizontal is out of reach until a lever is home. */
  #openingLean(id, lean) {
    const { levers } = this.fittings.controls.manettes[id];
    const isHome = (route) => this.fittings.stopAt(this.fittings.leverOf.get(route)) === "3";
    return Math.abs(lean) > 1 && !levers.some(isHome) ? Math.sign(lean) : lean;
  }

  #consent(node) {
    const { state } = this.link;
    const { platform: id } = node.dataset;
    const isCentral = mayWork(state, this.fittings.controls.central);
    this.#work(node, () =>
      isCentral ? { do: "consent", id, on: !state.consents[id].given } : { do: "ask_consent", id },
    );
  }
}

export function nameOf(quadrant) {
  return quadrant.closest(".lever").dataset.lever;
}

/** One drag keeps to one side of upright, so that a brisk return never opens the opposite signal. */
function leanAfter(from, travelPx) {
  const lean = from + Math.round(travelPx / LEAN_PX);
  return from * lean < 0 ? 0 : lean;
}

/** The nearest stop on the way that the lever is being drawn. */
function stopAfter(from, share) {
  const onward = share > 0 ? REVERSING : RESTORING;
  const miss = (stop) => Math.abs(SHARE[stop] - SHARE[from] - share);
  let nearest = from;
  for (let stop = onward[from]; stop; stop = onward[stop]) if (miss(stop) <= miss(nearest)) nearest = stop;
  return nearest;
}
