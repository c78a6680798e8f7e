// An American tower. `fractional.js` lists what every Frame must have.
//
// What the rest of the panel calls a lever is a route here. The tower's own levers are in `state.tower`.

import { byId, setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { collar } from "../offers.js";
import { mayWork } from "../seats.js";
import { Attention, preview } from "./common/attention.js";
import { drawMarks, drawPositions, drawSlider, joinFacts } from "./common/marks.js";
import { TabStop, takeHold } from "./common/tabstop.js";
import { Typing } from "./common/typing.js";
import { Hand, throwOf } from "./tower/hand.js";
import { Wire } from "./tower/wire.js";

const SHARE = { normal: 0, catch: 0, returning: 0.35, going: 0.65, reversed: 1 };
const ARROWS = { left: "←", right: "→" };

const isSignal = ({ kind }) => kind === "home" || kind === "distant";

export class Frame {
  #wanted = new Map(); // by lever: its next step in the chosen route
  #isCounting = false;

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.levers = new Map(
      this.plan.controls.levers.map((fitted) => {
        const node = root.querySelector(`[data-lever="${CSS.escape(fitted.id)}"]`);
        return [fitted.id, { ...fitted, node, quadrant: node.querySelector(".quadrant") }];
      }),
    );
    this.tabStop = new TabStop(root.querySelectorAll(".quadrant"));
    this.typing = new Typing(this.levers.keys());
    this.attention = new Attention(this.link);
    for (const lever of this.levers.values()) this.attention.watch(lever.node, lever);
    this.hand = new Hand(this, panel);
    this.wire = byId("wire") && new Wire(panel);
    byId("pendulum")?.addEventListener("change", ({ target }) =>
      panel.act({ do: "tower_pendulum", seconds: Number(target.value) }),
    );
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  type(digit) {
    takeHold(this.levers.get(this.typing.add(digit)[0])?.quadrant);
  }

  focus(id, step) {
    takeHold(this.#leverFor(step ?? { id })?.quadrant);
  }

  /** A refusal by the table names a lever of the tower; any other names a route. */
  mark(name, routes, things = []) {
    const named = things.filter(({ kind }) => kind === "lever").map(({ id }) => id);
    const ids = [...named.filter((id) => this.levers.has(id)), ...routes.map((id) => this.#homeOf(id).id)];
    for (const { id, node } of this.levers.values()) setAttribute(node, `data-${name}`, ids.includes(id));
  }

  /** The pulls that are left come from the server, after those of the route's levers that are already over. */
  stepsOf(routes) {
    return routes.flatMap(({ id, sense, pulls = [] }) => {
      const over = [...this.levers.values()]
        .filter((lever) => lever.routes.some((route) => route.id === id && route.sense === sense))
        .filter((lever) => !pulls.some((pull) => pull.id === lever.id))
        .map((lever) => ({ id: lever.id, to: "reversed", side: this.#sideFor(lever, id, sense) }));
      const rank = (pull) => ["home", "distant"].indexOf(this.levers.get(pull.id).kind); // switches first
      return [...over, ...pulls]
        .sort((a, b) => rank(a) - rank(b))
        .map(({ id: lever, to, side }) => ({ id, sense, notch: `${lever} ${to}`, lever, to, side }));
    });
  }

  guide(steps) {
    const left = steps.filter((step) => !step.done);
    this.#wanted = new Map(left.toReversed().map((step) => [this.#leverFor(step), step]));
    for (const lever of this.levers.values()) {
      const step = this.#wanted.get(lever);
      setAttribute(lever.quadrant, "data-next", Boolean(step) && step === left[0]);
      setText(lever.node.querySelector(".turn"), String(step?.turn ?? ""));
    }
  }

  wantedOf(lever) {
    return this.#wanted.get(lever);
  }

  isDone({ lever, to, side }) {
    const row = this.link.state.tower[lever];
    return row.stage === to && (!side || to === "normal" || row.side === side);
  }

  sayStep(step) {
    const { to = "normal", side } = step;
    const { id } = this.#leverFor(step);
    const isSided = side && to === "reversed";
    const mark = isSided ? ` ${ARROWS[side]}` : to === "normal" ? " ↺" : "";
    return { short: id + mark, full: say(`tower.step.${isSided ? "sided" : to}`, { id, side }) };
  }

  pathOf(id, sense) {
    return this.plan.levers[id].legs[sense ?? "odd"].path;
  }

  strokesOf() {
    return [];
  }

  describe(id) {
    return this.#describe(this.#homeOf(id));
  }

  offersAt({ kind, id }) {
    const { state } = this.link;
    if (kind !== "tower_lever" || !mayWork(state, this.plan.controls.position)) return [];
    const lever = this.levers.get(id);
    const row = state.tower[id];
    const ways = (lever.sided ? ["left", "right"] : [null]).flatMap((side) => [
      { to: "catch", side },
      { to: "reversed", side },
    ]);
    const buttons = [{ to: "normal", side: null }, ...ways].map(({ to, side }) => ({
      label: [say(`tower.to.${to}`), ARROWS[side]].filter(Boolean).join(" "),
      command: throwOf(id, to, side),
      pressed: row.stage === to && row.side === side,
    }));
    const linemen = lever.kind === "home" ? [...new Set(lever.routes.map((route) => route.id))] : [];
    const call = (route) => ({
      label: say("tower.lineman", { route }),
      command: { do: "lineman", kind: "lever", id: route },
    });
    return [
      { key: "strokes", buttons },
      collar(id, state),
      linemen.length > 0 && { key: "lineman", buttons: linemen.map(call) },
    ];
  }

  openTools(lever, anchor) {
    const thing = {
      kind: "tower_lever",
      id: lever.id,
      title: lever.quadrant.ariaLabel,
      sayState: () => this.#sayState(lever),
    };
    this.panel.tools.open(thing, anchor, lever.quadrant);
  }

  sounds(state, changes) {
    const { sound } = this.panel;
    const { machine } = this.plan.controls;
    if (changes?.tower && machine === "saxby") {
      sound.clack();
      sound.strike("triangle", 70, 0.35, 0.25, 0.3); // the lever comes home
    } else if (changes?.tower) sound.strike("square", machine === "power" ? 2400 : 900, 0.03, 0.04);
    if (changes?.dispatches) this.wire?.sound(state.dispatches.at(-1));
  }

  #sideFor(lever, id, sense) {
    return lever.routes.find((route) => route.id === id && route.sense === sense).side;
  }

  #homeOf(id) {
    const { sense } = this.link.state.levers[id] ?? {};
    const works = (route) => route.id === id && (!sense || route.sense === sense);
    return [...this.levers.values()].find((lever) => lever.kind === "home" && lever.routes.some(works));
  }

  /** A route is put back from its distant, if that is off. */
  #leverFor({ id, lever }) {
    if (lever) return this.levers.get(lever);
    const isOff = (each) => each.kind === "distant" && this.link.state.tower[each.id].stage !== "normal";
    const distant = [...this.levers.values()].find((each) => isOff(each) && this.#routeOf(each) === id);
    return distant ?? this.#homeOf(id);
  }

  /** The route that a signal's lever holds. */
  #routeOf(lever) {
    const isHeld = ({ id, sense }) => this.link.state.levers[id].sense === sense;
    return isSignal(lever) ? lever.routes.find(isHeld)?.id : undefined;
  }

  #secondsOf(lever) {
    const { until_ms } = this.link.state.tower[lever.id];
    const route = lever.kind === "home" && this.#routeOf(lever);
    const rack = until_ms ? Math.max(1, Math.ceil((until_ms - this.link.nowMs()) / 1000)) : 0;
    return Math.max(this.link.state.box.aids.hints ? rack : 0, route ? secondsLocked(route, this.link) : 0);
  }

  #draw(state, changed) {
    if (this.#isCounting || changed.has("tower", "levers", "hands", "collars", "people")) {
      for (const lever of this.levers.values()) this.#drawLever(lever, state);
      this.#isCounting = [...this.levers.values()].some((lever) => this.#secondsOf(lever) > 0);
    }
    if (changed.has("tower")) this.link.redraw("hands"); // the Route card then asks what is left to pull
    drawPositions(this.root, state, changed);
    if (changed.has("box")) byId("locking-table").hidden = !state.box.aids.explanations;
    if (byId("pendulum") && changed.has("pendulum", "people")) {
      byId("pendulum").value = state.pendulum.rack.seconds;
      byId("pendulum").disabled = state.you.role !== "instructor";
    }
    const lever = this.attention.subject;
    const routes = lever?.kind === "home" ? lever.routes : [];
    const paths = routes.map(({ id, sense }) => this.pathOf(id, sense));
    preview(this.panel.diagram, paths, lever ? this.#describe(lever) : "");
  }

  #drawLever(lever, state) {
    const { id, node, quadrant } = lever;
    const { stage, side, indicated } = state.tower[id];
    const leansLeft = side ? side === "left" : this.#leansLeft(lever);
    const at = SHARE[stage] * (leansLeft ? -1 : 1);
    node.style.setProperty("--at", at);
    setAttribute(node, "data-stage", stage);
    setAttribute(node, "data-indicated", indicated);
    node.querySelector(".catch")?.setAttribute("aria-pressed", String(stage === "catch"));
    drawMarks(node, {
      spent: stage === "reversed" && state.hands[this.#routeOf(lever)]?.spent,
      seconds: this.#secondsOf(lever),
      collared: id in state.collars,
    });
    drawSlider(quadrant, {
      value: Math.round(100 * (lever.sided ? at : Math.abs(at))),
      words: this.#sayState(lever),
      mayWork: mayWork(state, this.plan.controls.position),
    });
  }

  /** A power frame's signal lever is thrown the way that its train runs. */
  #leansLeft(lever) {
    return this.plan.controls.machine !== "saxby" && isSignal(lever) && lever.routes[0]?.sense === "even";
  }

  #describe(lever) {
    return `${lever.quadrant.ariaLabel} · ${this.#sayState(lever)}`;
  }

  #sayState(lever) {
    const { stage, side, indicated, until_ms } = this.link.state.tower[lever.id];
    const held = this.#routeOf(lever);
    const seconds = this.#secondsOf(lever);
    const ends = ({ id, sense }) => say("tower.route", this.plan.levers[id].legs[sense]);
    return joinFacts(
      lever.kind === "home" && lever.routes.map(ends).join(", "),
      say(`tower.stage.${stage}`),
      side && say(`tower.side.${side}`),
      indicated && say("tower.indicated"),
      ...(held && lever.kind === "home" ? sayHand(held, this.panel) : []),
      !held && until_ms && seconds && say("frame.timed", { seconds }),
      !held && lever.id in this.link.state.collars && say("frame.collar"),
    );
  }
}
