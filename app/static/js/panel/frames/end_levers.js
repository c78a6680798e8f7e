// The Descubes table. It has the methods that fractional.js lists; their ids are routes, such as "2-6".
// A route's steps are its two ends, and `end_levers/` has the arrow keys and what stands beside the levers.

import { setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { collar as collarOffer } from "../offers.js";
import { mayWork } from "../seats.js";
import { Attention, preview } from "./common/attention.js";
import { onAskedForTools, onKeys, onPress } from "./common/gestures.js";
import { drawMarks, drawPositions, joinFacts, markOnly, timedLevers } from "./common/marks.js";
import { TabStop, takeHold } from "./common/tabstop.js";
import { Typing } from "./common/typing.js";
import { arrowsFrom } from "./end_levers/arrows.js";
import { followTable } from "./end_levers/follow.js";
import { groundOffers, showLedge } from "./end_levers/ledge.js";

const RELAYS = [0.05, 0.11, 0.15, 0.24]; // seconds after the second lever, as the route's relays pick up

export class Frame {
  #cells = new Map();
  #steps = [];
  #wanted = new Set();

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link, table: panel.plan.controls });
    this.attention = new Attention(this.link);
    for (const cell of root.querySelectorAll("[data-lever]")) this.#fit(cell.dataset.lever, cell);
    this.tabStop = new TabStop(root.querySelectorAll(".handle"));
    this.typing = new Typing(this.#cells.keys());
    showLedge(root, panel);
    followTable(root.querySelector(".zones"), panel);
    this.link.onDraw((state, changed) => {
      if (timedLevers(state).length > 0 || changed.has("levers", "hands", "collars", "people"))
        this.#draw(state);
      drawPositions(root, state, changed);
      this.#drawAttention(this.attention.subject, state);
    });
  }

  type(digit) {
    this.focus(this.typing.add(digit)[0]);
  }

  focus(id, step) {
    takeHold(this.#cells.get(step?.end ?? this.#endsOf(id)[0])?.querySelector(".handle"));
  }

  mark(name, ids) {
    const ends = ids.flatMap((id) => this.#endsOf(id));
    markOnly(this.#cells, name, ends);
  }

  /** Each route takes two steps: where the train comes from, then where it goes. */
  stepsOf(routes) {
    return routes.flatMap((route) => {
      const [from, to] = this.#inOrder(route.id, route.sense);
      return [
        { ...route, end: from, notch: "A", first: true },
        { ...route, end: to },
      ];
    });
  }

  guide(steps) {
    this.#steps = steps
      .filter((step) => !step.done)
      .map((step) => ({ end: this.#endsOf(step.id)[0], ...step }));
    for (const [id, cell] of this.#cells) {
      const turn = this.#stepAt(id)?.turn;
      setAttribute(cell, "data-turn", turn);
      setAttribute(cell, "data-next", id === this.#steps[0]?.end);
      setText(cell.querySelector(".turn"), turn ? String(turn) : "");
    }
  }

  isDone({ id, end, sense, notch, first }) {
    const { levers, hands } = this.link.state;
    const row = levers[end];
    if (row.sense !== sense || hands[id]?.spent) return false;
    return row.route ? row.route === id && (first || row.notch === notch) : true;
  }

  sayStep({ id, end, sense, first }) {
    if (!sense)
      return { short: `${id} ${say("frame.arrow.neutral")}`, full: say("frame.step.neutral", { id }) };
    const facts = { id: end, road: this.table.ends[end].road };
    return { short: end, full: say(first ? "nancy.step_from" : "nancy.step_to", facts) };
  }

  pathOf(id) {
    return this.plan.levers[id]?.legs.odd.path ?? "";
  }

  strokesOf(id) {
    const { sense, notch } = this.link.state.levers[id];
    const notches = sense ? [this.plan.levers[id].legs[sense].stroke, "A", "neutral"] : [];
    return notches.map((each) => ({
      label: say(`nancy.stroke.${each}`),
      command: { do: "lever", id, notch: each },
      pressed: each === notch,
    }));
  }

  describe(id) {
    const { sense, notch } = this.link.state.levers[id];
    const route = say("nancy.route", { id, ...this.plan.levers[id].legs[sense ?? "odd"] });
    return [route, say(`nancy.state.${notch}`), ...sayHand(id, this)].join(" · ");
  }

  offersAt(thing) {
    return thing.kind === "end"
      ? this.#offersAtEnd(thing.id)
      : groundOffers(thing, this.table, this.link.state);
  }

  /** The relays are seen as the white line, and the bell as a ring round the platform's button. */
  sounds(state, changes) {
    const { sound } = this.panel;
    if (changes?.levers) sound.clack();
    if (Object.values(changes?.levers ?? {}).some((row) => row.route && row.notch !== "A")) {
      for (const afterS of RELAYS) sound.strike("square", 2600, 0.02, 0.015, afterS);
    }
    const asking = Object.keys(state.waits).filter((id) => state.waits[id].code === "needs_second_train");
    if (changes && asking.some((id) => !this.#wanted.has(id))) sound.bell();
    this.#wanted = new Set(asking);
  }

  #fit(id, cell) {
    const [handle, plate] = cell.children;
    const openTools = () => this.#openTools(id);
    this.#cells.set(id, cell);
    this.attention.watch(handle, id);
    onPress(handle, () => this.#turn(id));
    plate.addEventListener("click", openTools);
    onAskedForTools(cell, openTools);
    onKeys(handle, {
      walking: arrowsFrom(cell),
      working: { n: () => this.#send(id, { notch: "neutral" }), t: openTools },
    });
  }

  #endsOf(id) {
    return this.table.pairs[id] ?? [id];
  }

  #inOrder(route, sense) {
    const ends = this.table.pairs[route];
    return this.table.ends[ends[0]].starts === sense ? ends : ends.toReversed();
  }

  #stepAt(id) {
    return this.#steps.find((step) => step.end === id);
  }

  /** A lever that is over goes back, unless the chosen route only wants its signal cleared again. */
  #turn(id) {
    const { levers, hands } = this.link.state;
    const { sense, route } = levers[id];
    const step = this.#stepAt(id);
    const isRecall = step?.id === route && step?.sense === sense && !hands[route]?.spent;
    if (sense && !isRecall) return this.#send(id, { notch: "neutral" });
    // A lever that already waits in the zone has settled the direction.
    return this.#send(id, { notch: "D", sense: this.#waitingBeside(id) ? undefined : step?.sense });
  }

  #send(id, stroke) {
    return this.panel.act({ do: "lever", id, ...stroke });
  }

  #waitingBeside(id) {
    const { levers } = this.link.state;
    const zone = this.table.zones.find((each) => each.id === this.table.ends[id].zone);
    return zone.levers.find((other) => levers[other].sense && !levers[other].route);
  }

  /** The route that turning this lever would ask for. */
  #routeOffered(id) {
    const first = this.#waitingBeside(id);
    const sense = first !== id && this.link.state.levers[first]?.sense;
    const fits = (route) =>
      this.table.pairs[route].includes(first) && this.plan.levers[route].legs[sense].usable;
    return sense ? this.table.ends[id].routes.find(fits) : undefined;
  }

  #openTools(id) {
    const { levers, collars } = this.link.state;
    const cell = this.#cells.get(id);
    const route = !(id in collars) && levers[id].route;
    const own = { kind: "end", id, title: say("nancy.lever", { id }), sayState: () => this.#sayEnd(id) };
    this.panel.tools.open(route ? { kind: "lever", id: route } : own, cell, cell.firstElementChild);
  }

  #offersAtEnd(id) {
    const { state } = this.link;
    const { routes } = this.table.ends[id];
    const lineman = {
      key: "lineman",
      field: { name: "id", label: say("nancy.which_route"), options: routes },
      buttons: [{ label: say("tools.lineman"), command: { do: "lineman", kind: "lever" } }],
    };
    if (!mayWork(state, this.table.signaller)) return [lineman];
    const collared = [id, ...routes].find((each) => each in state.collars);
    return [collarOffer(collared ?? id, state), lineman];
  }

  #sayEnd(id) {
    const { levers, collars } = this.link.state;
    const { sense, route } = levers[id];
    const end = this.table.ends[id];
    const standing = sense ? say("nancy.waiting", { sense }) : say("frame.neutral");
    const note = collars[id]?.note;
    return joinFacts(
      say(`nancy.end.${end.row}`, { id, ...end }),
      route ? this.describe(route) : standing,
      id in collars && say(note ? "frame.collar_note" : "frame.collar", { note }),
      end.automatic && say("nancy.automatic"),
    );
  }

  #draw(state) {
    for (const [id, cell] of this.#cells) {
      const { sense, route } = state.levers[id];
      const seconds = route && secondsLocked(route, this.link);
      const collared = [id, ...this.table.ends[id].routes].some((each) => each in state.collars);
      setAttribute(cell, "data-leans", sense);
      setAttribute(cell, "data-waiting", Boolean(sense && !route));
      setAttribute(cell, "data-partner", Boolean(this.#routeOffered(id)));
      drawMarks(cell, { spent: state.hands[route]?.spent, seconds, collared });
      setAttribute(cell.firstElementChild, "aria-pressed", String(Boolean(sense)));
      setAttribute(cell.firstElementChild, "aria-label", this.#sayEnd(id));
    }
  }

  #drawAttention(id, state) {
    const route = id && (state.levers[id].route ?? this.#routeOffered(id));
    preview(this.panel.diagram, route ? [this.pathOf(route)] : [], id ? this.#sayEnd(id) : "");
    this.panel.diagram.mark("attended", id ? [{ kind: "place", id: this.table.ends[id].road }] : []);
  }
}
