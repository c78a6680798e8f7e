// Lights one copy of templates/diagram/diagram.html from a shift's state.
//
//   const diagram = new Diagram(document.querySelector(".diagram"), readJson("plan"));
//   link.onDraw((state, changed) => diagram.draw(state, changed));
//   diagram.onPick(({ kind, id }, node) => ...);   kind: section, points, signal, place or train
//
// `overlay` is an empty SVG group on top, in which a spot of the station file is at `plan.scale` times [x, y].

import { setAttribute, setText, svgElement } from "../dom.js";
import { Cabins } from "./cabins.js";
import { closeInOn } from "./closeup.js";
import { describe, lineNotes } from "./descriptions.js";
import { drawNumbers } from "./numbers.js";
import { Roving } from "./roving.js";
import { Viewport } from "./viewport.js";
import { Wagons } from "./wagons.js";
import { litWays } from "./ways.js";

export class Diagram {
  #nodes = { section: new Map(), points: new Map(), signal: new Map(), place: new Map(), train: new Map() };
  #sectionsOver = new Map(); // by points: one plane may work several sets
  #twins = new Map(); // by points: the indicators of their further sets
  #marks = new Map();
  #traces = new Map();
  #state = null;
  #wagons = null;
  #pointed = null;
  #captions = { lever: "", news: "" };

  constructor(root, plan) {
    this.root = root;
    this.plan = plan;
    this.svg = root.querySelector(".drawing");
    this.overlay = root.querySelector(".overlay");
    for (const node of root.querySelectorAll("[data-kind]")) {
      const { kind, id } = node.dataset;
      if (node.matches("[data-twin]")) this.#twins.set(id, [...(this.#twins.get(id) ?? []), node]);
      else this.#nodes[kind].set(id, node);
    }
    for (const [id, { ways }] of Object.entries(plan.sections)) {
      for (const points of new Set(ways.flatMap((way) => Object.keys(way.lies)))) {
        this.#sectionsOver.set(points, [...(this.#sectionsOver.get(points) ?? []), id]);
      }
    }
    this.viewport = new Viewport(this.svg, root.querySelector(".zoom"));
    this.roving = new Roving(this.svg, this.viewport);
    this.cabins = root.querySelector(".cabin-choice") && new Cabins(this);
    for (const button of root.querySelectorAll("[data-centre]")) {
      button.addEventListener("click", () => closeInOn(this.viewport, JSON.parse(button.dataset.centre)));
    }
    for (const type of ["pointerover", "focusin"]) {
      this.svg.addEventListener(type, (event) => this.#point(thingAt(event.target)));
    }
    for (const type of ["pointerleave", "focusout"]) this.svg.addEventListener(type, () => this.#point(null));
  }

  node({ kind, id }) {
    return this.#nodes[kind]?.get(id);
  }

  /** Brings a thing into sight, if it is on the diagram. */
  reveal(thing) {
    const node = this.node(thing);
    if (!node) return;
    this.cabins?.follow(node);
    this.viewport.reveal(node);
  }

  /** The listener gets (thing, node, secondary); a right click, or the T key, is secondary. */
  onPick(listener) {
    const pick = (event, secondary) => {
      const thing = thingAt(event.target);
      if (!thing) return;
      event.preventDefault();
      listener(thing, this.node(thing), secondary);
    };
    this.svg.addEventListener("click", (event) => this.viewport.dragged || pick(event, false));
    this.svg.addEventListener("contextmenu", (event) => pick(event, true));
    this.svg.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (["Enter", " ", "t", "T"].includes(event.key)) pick(event, event.key.toLowerCase() === "t");
    });
  }

  /** Gives these things, and no others, the attribute `data-<name>`. */
  mark(name, things) {
    for (const node of this.#marks.get(name) ?? []) node.removeAttribute(`data-${name}`);
    const nodes = things.flatMap((thing) => this.#copies(thing));
    for (const node of nodes) node.setAttribute(`data-${name}`, "");
    this.#marks.set(name, nodes);
  }

  /** Outlines paths under the track, in the style of the class `name`. */
  trace(name, paths) {
    if (!this.#traces.has(name)) {
      const path = svgElement("path", { class: name });
      this.#traces.set(name, this.root.querySelector(".traces").appendChild(path));
    }
    setAttribute(this.#traces.get(name), "d", paths.join("") || null);
  }

  /** What the line under the drawing says while nothing on it is pointed at: "lever" before "news". */
  caption(source, text) {
    this.#captions[source] = text;
    this.#drawReadout();
  }

  /** Without `changed`, draws everything. */
  draw(state, changed) {
    this.#state = state;
    const has = (...tables) => changed?.has(...tables) ?? true;
    const rows = (table) => changed?.rows(table) ?? Object.keys(state[table]);
    this.#drawTrack(rows("sections"), rows("points"));
    for (const table of ["signals", "blocks"]) {
      for (const id of rows(table))
        setAttribute(this.#name("signal", id), "data-aspect", state[table][id].aspect);
    }
    for (const arm of has("levers") ? this.svg.querySelectorAll("[data-arm]") : []) {
      setAttribute(arm, "data-idle", !state.levers[arm.dataset.arm].sense);
    }
    for (const id of rows("lines")) this.#drawLine(id);
    for (const id of rows("platforms")) this.#drawPlatform(id);
    if (has("links", "due")) this.cabins?.draw(state);
    if (has("alarms")) this.mark("alarm", state.alarms.map(thingOfAlarm));
    if (has("releases", "flags")) this.mark("overridden", [...state.releases, ...state.flags]);
    if (state.wagons) this.#wagons ??= new Wagons(this.root.querySelector(".numbers"), this.plan);
    this.#wagons?.draw(state, has("wagons"));
    if (has("numbers", "points", "wagons")) {
      const described = this.#wagons?.described(state) ?? state;
      this.#nodes.train = drawNumbers(this.root.querySelector(".numbers"), this.plan, described);
      this.roving.keepTabStop();
    }
    this.#drawReadout();
  }

  #copies(thing) {
    const twins = thing.kind === "points" ? (this.#twins.get(thing.id) ?? []) : [];
    return [this.node(thing), ...twins].filter(Boolean);
  }

  #name(kind, id) {
    const node = this.node({ kind, id });
    setAttribute(node, "aria-label", describe({ kind, id }, this.plan, this.#state));
    return node;
  }

  /** Points that move change which branch of their circuits is lit. */
  #drawTrack(sections, points) {
    const stale = new Set(sections);
    for (const id of points) {
      for (const section of this.#sectionsOver.get(id) ?? []) stale.add(section);
      this.#name("points", id);
      for (const node of this.#copies({ kind: "points", id }))
        setAttribute(node, "data-lie", this.#state.points[id].detected);
    }
    for (const id of stale) this.#drawSection(id);
  }

  #drawPlatform(id) {
    const lamp = this.#name("place", id).querySelector(".entering");
    setAttribute(lamp, "data-lit", this.#state.platforms[id].entering);
  }

  #drawSection(id) {
    const node = this.#name("section", id);
    const { lamp, light } = this.#state.sections[id];
    const isLit = lamp === "dark" && light && light !== "dark"; // before its points have obeyed
    const ways = litWays(this.plan.sections[id], this.#state, isLit ? "white" : lamp);
    const path = ways.map((way) => way.path).join("") || null;
    setAttribute(node, "data-lamp", lamp);
    setAttribute(node, "data-light", light);
    for (const layer of node.querySelector(".window").children) setAttribute(layer, "d", path);
  }

  #drawLine(id) {
    const node = this.#name("place", id);
    const line = this.#state.lines[id];
    const notes = lineNotes(this.plan.places[id], line, this.plan.look);
    lightFirst(node.querySelectorAll(".announcement"), line.announced);
    lightFirst(node.querySelectorAll(".count"), line.waiting.length);
    node.querySelectorAll(".note").forEach((note, row) => {
      setText(note, notes[row]);
    });
  }

  #point(thing) {
    this.#pointed = thing;
    this.#drawReadout();
  }

  #drawReadout() {
    const pointed = this.#state && this.#pointed && describe(this.#pointed, this.plan, this.#state);
    setText(this.root.querySelector(".readout"), pointed || this.#captions.lever || this.#captions.news);
  }
}

/** The object that an alarm is about. */
export function thingOfAlarm({ kind, id }) {
  return { kind: { filament: "signal", breaker: "points", fuse: "points" }[kind] ?? kind, id };
}

function thingAt(target) {
  const node = target.closest("[data-kind]");
  return node && { kind: node.dataset.kind, id: node.dataset.id };
}

function lightFirst(lamps, count) {
  lamps.forEach((lamp, index) => {
    setAttribute(lamp, "data-lit", index < count);
  });
}
