// The Why? card: the last refusal, why signals stay at stop, and which levers can go back.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayList, sayReason, sayTime } from "../words.js";
import { looksAfter } from "./seats.js";

const REFUSAL_SHOWN_MS = 30_000; // by then what stood in the way may have gone; the words stay
const WAIT_SETTLES_MS = 2500; // most waits are for points that are still moving

export class Why {
  #blockers = null; // of a refusal that is still fresh
  #expiry = 0;
  #waitingSince = new Map();
  #settling = 0;
  #pointedWait = null;

  constructor(panel) {
    Object.assign(this, { panel, plan: panel.plan, link: panel.link });
    byId("why-clear").addEventListener("click", () => this.clear());
    this.link.onDraw((state, changed) => {
      if (changed.has("why", "waits", "hands", "box") || (this.#blockers && changed.has("numbers"))) {
        this.#draw(state);
      }
    });
  }

  hear(reply) {
    if (reply.status === 200) this.clear();
    else {
      this.tell(reply.message, reply.blockers);
      this.panel.sound.thud();
    }
  }

  tell(message, blockers = []) {
    const time = element("time", { "aria-hidden": "true" }, sayTime(this.link.nowMs(), { seconds: true }));
    // A new node each time, so that a screen reader repeats a refusal that is met twice.
    byId("refusal").replaceChildren(element("p", {}, message, " ", time));
    byId("why").querySelector(".sheet").scrollTop = 0;
    this.#highlight(blockers);
    this.#expiry = setTimeout(() => this.#highlight(null), REFUSAL_SHOWN_MS);
  }

  clear() {
    byId("refusal").replaceChildren();
    this.#highlight(null);
  }

  #highlight(blockers) {
    clearTimeout(this.#expiry);
    this.#blockers = blockers;
    this.link.redraw("why");
  }

  #draw(state) {
    const waits = this.#settledWaits(state);
    const spent = Object.keys(state.hands).filter((id) => state.hands[id].spent && this.#isMine(id));
    const refused = byId("refusal").hasChildNodes();
    this.#drawWaits(waits);
    setText(
      byId("spent"),
      spent.length > 0
        ? say(`panel.why.spent_${spent.length > 1 ? "many" : "one"}`, { levers: sayList(spent) })
        : "",
    );
    setAttribute(byId("why"), "data-refused", this.#blockers !== null);
    byId("why-clear").disabled = !refused;
    byId("why-idle").hidden = refused || waits.length + spent.length > 0;
    const pointed = waits.find((wait) => wait.signal === this.#pointedWait);
    this.#mark(pointed?.blockers ?? this.#blockers ?? waits.flatMap((wait) => wait.blockers));
  }

  #isMine(lever) {
    return looksAfter(this.link.state, this.plan.levers[lever].position);
  }

  /** The waits that have lasted, at signals which this person has asked for and no train has used. */
  #settledWaits(state) {
    const now = performance.now();
    const asked = (id) => state.hands[id] && !state.hands[id].spent && this.#isMine(id);
    const signals = Object.keys(state.waits).filter((signal) => this.plan.signals[signal].levers.some(asked));
    this.#waitingSince = new Map(signals.map((signal) => [signal, this.#waitingSince.get(signal) ?? now]));
    const settled = signals.filter((signal) => now - this.#waitingSince.get(signal) >= WAIT_SETTLES_MS);
    clearTimeout(this.#settling);
    if (settled.length < signals.length) this.#settling = setTimeout(() => this.link.redraw("why"), 250);
    return settled.map((signal) => ({ signal, ...state.waits[signal] }));
  }

  #drawWaits(waits) {
    const point = (signal) => () => {
      this.#pointedWait = signal;
      this.link.redraw("why");
    };
    const create = ({ signal }) => {
      const button = element("button", {
        onclick: (event) => this.panel.tools.open({ kind: "signal", id: signal }, event.currentTarget),
        onpointerenter: point(signal),
        onfocus: point(signal),
        onpointerleave: point(null),
        onblur: point(null),
      });
      return element("li", {}, button);
    };
    syncChildren(byId("waits"), waits, {
      key: (wait) => wait.signal,
      create,
      update: (node, wait) => setText(node.firstChild, sayReason(wait)),
    });
  }

  #mark(blockers) {
    const { diagram, frame } = this.panel;
    const levers = blockers
      .filter((thing) => thing.kind === "lever" && thing.id in this.link.state.levers)
      .map((thing) => thing.id);
    const paths = levers.map((id) => frame.pathOf(id, this.link.state.levers[id].sense));
    diagram.mark("blocker", blockers);
    diagram.trace("blocker", paths);
    frame.mark("blocker", levers, blockers);
  }
}
