// The Aster key table. It has the methods that fractional.js lists, and `key_table/` has what stands around it.

import { byId, setAttribute } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { mayWork } from "../seats.js";
import { preview } from "./common/attention.js";
import { drawMarks, drawPositions, joinFacts, markOnly, timedLevers } from "./common/marks.js";
import { FULL, notchAt, placeOf, sayNotch, strokeButtons, withinStroke } from "./common/notches.js";
import { Typing } from "./common/typing.js";
import { Dials } from "./key_table/dials.js";
import { marginOffers, showMargins } from "./key_table/margins.js";
import { OrderBoard } from "./key_table/orders.js";
import { playTable, WHISTLE } from "./key_table/sounds.js";
import { showYard } from "./key_table/yard.js";

const NEUTRAL = { sense: null, notch: "neutral" };
const DEGREES = { neutral: 0, A: 20, C: 45, D: 58 }; // from the diagonal
const CLOSING = { tries: 5, apartMs: 350 }; // a hand stays on the key for the second that its signal takes

export class Frame {
  #cells = new Map();
  #steps = [];
  #attended = null;
  #typedFrom = null; // the key that had the focus when a number was begun

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link, table: panel.plan.controls });
    for (const cell of root.querySelectorAll("[data-lever]")) this.#cells.set(cell.dataset.lever, cell);
    this.typing = new Typing(this.#cells.keys());
    this.dials = new Dials(this.#cells, {
      placeOf: (id) => placeOf(this.#rowOf(id)),
      within: (id, place) => this.#within(id, place),
      wanted: (id) => this.#wantedPlace(id),
      turn: (id, place) => this.#turn(id, place),
      undecided: (id) => this.#askWhichWay(id),
      attend: (id, side) => this.attend(id, side),
      openTools: (id) => this.openTools(id),
    });
    for (const [id, cell] of this.#cells)
      cell.querySelector(".key-plate").addEventListener("click", () => this.openTools(id));
    this.orders = this.table.stationmaster && new OrderBoard(byId("order-board"), this, panel);
    panel.sound.alarm = WHISTLE;
    showMargins(root, panel);
    if (this.table.yard) showYard(byId("yard"), panel);
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  /** Two figures name a key. Typed again, they go on to its bis. */
  type(digit) {
    const ids = this.typing.add(digit);
    if (this.typing.digits.length > 1)
      return this.focus(ids[(ids.indexOf(this.#typedFrom) + 1) % ids.length]);
    const { lever, order } = document.activeElement.closest("[data-lever], [data-order]")?.dataset ?? {};
    this.#typedFrom = lever ?? order;
    this.focus(ids[0]);
  }

  /** A stationmaster who has no keys is taken to his own board. */
  focus(id) {
    const { state } = this.link;
    const onlyOrders = !mayWork(state, this.table.signaller) && mayWork(state, this.table.stationmaster);
    (this.orders && onlyOrders ? this.orders : this).dials.focus(id);
  }

  mark(name, ids) {
    markOnly(this.#cells, name, ids);
  }

  guide(steps) {
    this.#steps = steps.filter((step) => !step.done);
    for (const [id, cell] of this.#cells) {
      setAttribute(cell, "data-turn", this.wantedOf(id)?.sense);
      setAttribute(cell, "data-next", id === this.#steps[0]?.id);
    }
    if (this.orders) this.orders.guide(this.#steps.find((step) => step.sense));
  }

  wantedOf(id) {
    return this.#steps.find((step) => step.id === id);
  }

  isDone(step) {
    return placeOf(this.#rowOf(step.id)) === placeOf(step);
  }

  sayStep({ id, sense, notch }) {
    const way = sense ?? "neutral";
    const short = `${id} ${say(`frame.arrow.${way}`)}`;
    const full = say(`frame.step.${way}`, { id, road: sense && this.endsOf(id, sense).from });
    if (notch !== "C" || !this.table.keys[id].outer) return { short, full };
    return { short: `${short} C`, full: say("aster.only_to_c", { step: full }) };
  }

  endsOf(id, sense) {
    const { row, column } = this.table.keys[id];
    return sense === "even" ? { from: column, to: row } : { from: row, to: column };
  }

  pathOf(id) {
    const { outer } = this.table.keys[id];
    const stopsShort = (this.wantedOf(id) ?? this.#rowOf(id)).notch === "C";
    return (outer && !stopsShort ? [id, outer] : [id])
      .map((each) => this.plan.levers[each].legs.odd.path)
      .join("");
  }

  strokesOf(id) {
    const [first, last] = [FULL, -FULL].map((end) => this.#within(id, end));
    return strokeButtons(id, first, last, placeOf(this.#rowOf(id)));
  }

  describe(id) {
    const { row, column } = this.table.keys[id];
    return `${say("frame.lever", { id, near: row, far: column })} · ${this.#sayState(id)}`;
  }

  offersAt(thing) {
    const { state } = this.link;
    if (thing.kind !== "lever") return marginOffers(thing, this.table, state);
    if (!mayWork(state, this.table.signaller)) return [];
    const fitted = !state.keys[thing.id].fitted;
    const button = {
      label: say(fitted ? "aster.fit" : "aster.withdraw"),
      command: { do: "key", id: thing.id, fitted },
    };
    return [{ key: `fit ${fitted}`, about: say("aster.fit_about"), buttons: [button] }];
  }

  /** For the look inside: the planes of a key's two roads, which slide towards the signal that opens. */
  roadPlanes(focus) {
    const { levers, signal_levers: byHand } = this.link.state;
    const { keys, roads } = this.table;
    return Object.entries({ row: "left", column: "right" }).flatMap(([end, ownSide]) => {
      const road = keys[focus][end];
      const sideOf = (id) => ({ odd: "left", even: "right" })[levers[id]?.sense];
      const turned = Object.keys(keys).find((id) => keys[id][end] === road && sideOf(id));
      const calls = turned && levers[turned].notch !== "A";
      const lie = calls ? sideOf(turned) : roads[road].signals.some((id) => byHand[id].on) ? ownSide : null;
      const needs = (id) => keys[id][end] === road && (sideOf(id) ?? "either");
      return roads[road].signals.length > 0 ? [{ name: road, lie, needs }] : [];
    });
  }

  sounds(_state, changes) {
    playTable(this.panel.sound, changes);
  }

  openTools(id) {
    const cell = this.#cells.get(id);
    this.panel.tools.open({ kind: "lever", id }, cell, cell.querySelector(".dial"));
  }

  /** Shows the route of the key under the hand, and the move that a click would give. */
  attend(id, side) {
    this.#attended = id && { id, side };
    this.link.redraw("attention");
  }

  #rowOf(id) {
    return this.link.state.levers[id] ?? NEUTRAL;
  }

  #within(id, place) {
    const lever = this.plan.levers[id];
    return lever.legs[place > 0 ? "odd" : "even"].usable ? withinStroke(place, lever) : 0;
  }

  /** What the chosen route wants of a key, or else what the stationmaster has ordered. */
  #wantedPlace(id) {
    const step = this.wantedOf(id);
    const { sense } = this.link.state.route_orders[id] ?? {};
    if (step) return placeOf(step);
    return sense && !this.link.state.hands[id]?.spent ? placeOf({ sense, notch: "D" }) : undefined;
  }

  async #turn(id, place) {
    if (!this.link.state.keys[id].fitted && mayWork(this.link.state, this.table.signaller)) {
      this.openTools(id);
      return true;
    }
    const command = { do: "lever", id, ...notchAt(place) };
    const isClosing = (reply) => reply.code === "signal_not_at_stop" && !this.link.state.shift.clock.paused;
    let reply = await this.link.send(command);
    for (let tries = 0; tries < CLOSING.tries && isClosing(reply); tries++) {
      await new Promise((resolve) => setTimeout(resolve, CLOSING.apartMs));
      reply = await this.link.send(command);
    }
    this.panel.why.hear(reply);
    return reply.status === 200;
  }

  #askWhichWay(id) {
    this.panel.why.tell(say("frame.which_way", { id, ...this.table.keys[id] }));
  }

  #draw(state, changed) {
    const tables = ["levers", "hands", "collars", "keys", "route_orders"];
    const stale = changed.everything
      ? this.#cells.keys()
      : tables.flatMap((table) => [...changed.rows(table)]);
    for (const id of new Set([...stale, ...timedLevers(state)]))
      if (this.#cells.has(id)) this.#drawKey(id, state);
    drawPositions(this.root, state, changed);
    this.#drawAttention();
  }

  #drawAttention() {
    const { id, side } = this.#attended ?? {};
    const sense = id && (this.#rowOf(id).sense ?? (side ? notchAt(side).sense : null));
    const move = sense && say("aster.move", this.endsOf(id, sense));
    const roads = id ? Object.values(this.endsOf(id, "odd")) : [];
    if (id) preview(this.panel.diagram, [this.pathOf(id)], joinFacts(this.describe(id), move));
    else preview(this.panel.diagram);
    for (const margin of this.root.querySelectorAll("[data-road]")) {
      setAttribute(margin, "data-crossed", roads.includes(margin.dataset.road));
    }
  }

  #drawKey(id, state) {
    const cell = this.#cells.get(id);
    const row = this.#rowOf(id);
    const place = placeOf(row);
    this.dials.draw(id, {
      place,
      degrees: Math.sign(place) * DEGREES[row.notch],
      letter: place ? row.notch : "",
      words: this.#sayState(id),
      mayWork: mayWork(state, this.table.signaller),
    });
    drawMarks(cell, {
      spent: state.hands[id]?.spent,
      seconds: secondsLocked(id, this.link),
      collared: id in state.collars,
    });
    setAttribute(cell, "data-missing", !state.keys[id].fitted);
    setAttribute(cell, "data-ordered", state.route_orders[id]?.sense);
  }

  #sayState(id) {
    const { keys, route_orders: orders } = this.link.state;
    return joinFacts(
      keys[id].fitted ? sayNotch(this.#rowOf(id)) : say("aster.missing"),
      id in orders && say("aster.ordered", this.endsOf(id, orders[id].sense)),
      ...sayHand(id, this),
    );
  }
}
