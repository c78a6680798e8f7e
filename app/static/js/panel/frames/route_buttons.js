// Route buttons: pick an entrance signal and an exit on the diagram, or find the route by name.

import { byId, element, setAttribute, setText, syncChildren } from "../../dom.js";
import { say } from "../../words.js";
import { secondsLocked } from "../handles.js";
import { onAskedForTools, onKeys, onPress } from "./common/gestures.js";
import { timedLevers } from "./common/marks.js";

const SHOWN = 24;
const LEGIBLE_PX = 0.75; // to a unit of the drawing
const ILLEGIBLE_PX = 0.55;

const keyOf = (route) => route.levers.join(" ");
const nameOf = (route) => `${route.from} → ${route.to}`;
const asExits = (route) => [
  { kind: "signal", id: route.to },
  { kind: "place", id: route.towards },
];

export class Frame {
  #entrance = null;
  #steps = [];
  #marks = new Map();
  #byLever = new Map();
  #looked = false;

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    this.routes = this.plan.controls.routes;
    this.search = byId("find-route");
    for (const route of this.routes) if (route.levers.length === 1) this.#byLever.set(route.levers[0], route);
    this.search.addEventListener("input", () => this.#enter(null));
    this.search.addEventListener("keydown", (event) => {
      const first = byId("found-routes").firstElementChild;
      if (event.key === "Enter") first?.click();
      if (event.key === "ArrowDown") first?.focus();
    });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#entrance && this.#enter(null));
    byId("sights").addEventListener("click", ({ target }) => {
      const group = this.plan.controls.groups[target.dataset.group];
      if (group) this.#lookAt(group.platforms);
    });
    this.link.onDraw((state, changed) => {
      if (!this.#looked) this.#lookFirst(state);
      if (changed.has("buttons", "levers", "hands") || timedLevers(state).length > 0) this.#draw(state);
    });
  }

  /** Something was clicked on the diagram. False if that neither starts nor ends a route. */
  pick(thing) {
    const ends = (route) => asExits(route).some(({ kind, id }) => kind === thing.kind && id === thing.id);
    const ways = this.#routesFrom(this.#entrance).filter(ends);
    const isEntrance = thing.kind === "signal" && this.#routesFrom(thing.id).length > 0;
    if (ways.length > 0) this.#set(ways);
    else if (isEntrance && thing.id !== this.#entrance) this.#enter(thing.id);
    else {
      this.#enter(null);
      return false;
    }
    return true;
  }

  type(digit) {
    this.search.focus();
    this.search.value = digit;
    this.#enter(null);
  }

  focus(id) {
    (this.root.querySelector(`[data-levers="${CSS.escape(id)}"]`) ?? this.search).focus();
  }

  mark(name, ids) {
    this.#marks.set(name, ids);
    this.link.redraw("buttons");
  }

  /** The chosen movement's routes take the place of the search's, and the diagram goes to the first. */
  guide(steps) {
    const wanted = steps.filter((step) => step.sense && !step.done).map((step) => step.id);
    if (wanted.join() === this.#steps.join()) return;
    const first = this.#steps.length === 0 && this.#byLever.get(wanted.at(-1));
    this.#steps = wanted;
    if (first && !byId("sights").hidden) this.#lookAt([first.from]);
    this.link.redraw("buttons");
  }

  isDone({ id }) {
    return this.link.state.levers[id].notch === "D";
  }

  sayStep({ id, sense }) {
    const route = this.#nameOf(id);
    return { short: route, full: say(sense ? "buttons.press" : "buttons.cancel", { route }) };
  }

  pathOf(id) {
    return this.#legOf(id).path;
  }

  strokesOf(id) {
    return ["D", "A", "neutral"].map((notch) => ({
      label: say(`buttons.notch.${notch}`),
      name: say(`buttons.notch.${notch}`),
      command: { do: "lever", id, notch },
      pressed: this.link.state.levers[id].notch === notch,
    }));
  }

  describe(id) {
    return say("buttons.route", { id, route: this.#nameOf(id) });
  }

  #legOf(id) {
    return Object.values(this.plan.levers[id].legs)[0];
  }

  #nameOf(id) {
    return nameOf(this.#byLever.get(id) ?? this.#legOf(id));
  }

  #routesFrom(signal) {
    return this.routes.filter((route) => route.from === signal);
  }

  #enter(signal) {
    this.#entrance = signal;
    this.panel.diagram.mark("entrance", [{ kind: "signal", id: signal }]);
    this.panel.diagram.mark("exit", this.#routesFrom(signal).flatMap(asExits));
    this.link.redraw("buttons");
  }

  /** The first of these ways that the interlocking takes, from its far end back. */
  async #set(ways) {
    this.search.value = "";
    this.#enter(null);
    for (const way of ways) {
      const made = [];
      let refused = false;
      for (const id of way.levers.toReversed()) {
        const wasFree = this.link.state.levers[id].notch === "neutral";
        // A signal that a train has put back is asked afresh.
        if (!wasFree && !this.#isOpen(id)) await this.link.send({ do: "lever", id, notch: "A" });
        refused = (await this.panel.act({ do: "lever", id, notch: "D" })).status !== 200;
        if (refused) break;
        if (wasFree) made.push(id);
      }
      if (!refused) return;
      for (const id of made) await this.link.send({ do: "lever", id, notch: "neutral" });
    }
  }

  #isOpen(id) {
    return this.link.state.signals[this.#byLever.get(id).from].aspect !== "stop";
  }

  #found() {
    const words = this.search.value
      .toLowerCase()
      .split(/[\s→>]+/)
      .filter(Boolean);
    if (this.#entrance) return this.#routesFrom(this.#entrance);
    if (words.length === 0) return this.#steps.map((id) => this.#byLever.get(id));
    const textOf = (route) => `${nameOf(route)} ${this.#legOf(route.levers[0]).from} ${route.towards}`;
    const rank = ({ from, to }) => -2 * (from.toLowerCase() === words[0]) - (to.toLowerCase() === words[1]);
    const fits = (route) => words.every((word) => textOf(route).toLowerCase().includes(word));
    return this.routes
      .filter((route) => fits(route) || keyOf(route) === words.join(" "))
      .sort((a, b) => rank(a) - rank(b));
  }

  #draw(state) {
    const found = this.#found();
    syncChildren(byId("found-routes"), found.slice(0, SHOWN), {
      key: keyOf,
      create: (route) => this.#button(route, "buttons.press", () => this.#set([route])),
      update: (node, route) => {
        setText(node.lastChild, route.towards === route.to ? "" : route.towards);
        setAttribute(node, "data-next", keyOf(route) === this.#steps[0]);
      },
    });
    setText(byId("finder-note"), this.#note(found));
    syncChildren(byId("set-routes"), Object.keys(state.hands), {
      key: (id) => id,
      create: (id) =>
        this.#button({ ...this.#legOf(id), ...this.#byLever.get(id), levers: [id] }, "buttons.cancel", () =>
          this.panel.act({ do: "lever", id, notch: "neutral" }),
        ),
      update: (node, id) => {
        const seconds = secondsLocked(id, this.link);
        setText(node.lastChild, seconds ? `${seconds} s` : "✕");
        for (const [name, ids] of this.#marks) setAttribute(node, `data-${name}`, ids.includes(id));
      },
    });
  }

  #note(found) {
    if (found.length > SHOWN) return say("buttons.more", { count: found.length - SHOWN });
    if (this.#entrance) return say("buttons.exit", { id: this.#entrance });
    if (found.length > 0) return "";
    return say(this.search.value.trim() ? "buttons.none" : "buttons.entrance");
  }

  #button(route, words, press) {
    const preview = (paths) => () => this.panel.diagram.trace("preview", paths);
    const show = preview(route.levers.map((id) => this.pathOf(id)));
    const name = say(words, { route: nameOf(route) });
    const node = element("button", { "data-levers": keyOf(route), "aria-label": name, title: name });
    node.append(element("b", {}, route.levers.join("·")), nameOf(route), element("small"));
    for (const type of ["pointerenter", "focus"]) node.addEventListener(type, show);
    for (const type of ["pointerleave", "blur", "click"]) node.addEventListener(type, preview([]));
    const openTools = () => this.panel.tools.open({ kind: "lever", id: route.levers[0] }, node);
    onPress(node, press);
    onAskedForTools(node, openTools);
    onKeys(node, { working: { t: openTools } });
    return node;
  }

  /** A diagram that is too long to read whole opens on its first movement. */
  #lookFirst(state) {
    const pixels = this.panel.diagram.svg.getScreenCTM()?.a;
    if (!pixels) return;
    this.#looked = true;
    if (pixels >= ILLEGIBLE_PX) return;
    byId("sights").hidden = this.plan.controls.groups.length === 0;
    this.#lookAt([state.due[0]?.from ?? this.routes[0].from]);
  }

  #lookAt(ids) {
    const { diagram } = this.panel;
    const nodes = ids.map(
      (id) => diagram.node({ kind: "place", id }) ?? diagram.node({ kind: "signal", id }),
    );
    const spots = nodes.map((node) => node.transform.baseVal.getItem(0).matrix);
    const mean = (axis) => spots.reduce((sum, spot) => sum + spot[axis], 0) / spots.length;
    diagram.viewport.show(mean("e"), mean("f"), LEGIBLE_PX);
  }
}
