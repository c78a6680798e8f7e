// The Route card: choose an origin and a destination, and follow the levers that the server advises.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayReason } from "../words.js";
import { rememberCheckbox } from "./preferences.js";
import { mayWork } from "./seats.js";

const ASK_AGAIN_MS = 400;

const keyOf = (way) => way.levers.map((lever) => lever.id).join(" ");
const asPlace = (id) => ({ kind: "place", id });

export class RouteChooser {
  origin = null;
  destination = null;
  /** What is left to do and what is done, in order: [{id, sense, notch, turn, done}]. */
  steps = [];

  #origins;
  #ways = [];
  #chosen = null; // the key of the way on show; it stays put when the server ranks them anew
  #problem = "";
  #wasSet = false;
  #asking = 0;
  #timer = 0;

  constructor(panel) {
    Object.assign(this, { panel, plan: panel.plan, link: panel.link });
    this.#origins = Object.keys(this.plan.places).filter((id) => this.#destinationsOf(id).length > 0);
    byId("route-from").addEventListener("change", (event) => this.choose(event.target.value || null));
    byId("route-to").addEventListener("change", (event) => {
      // Arrow keys change a closed list at every press, so in assisted mode it only proposes.
      this.choose(this.origin, event.target.value || null, { work: false });
    });
    byId("route-clear").addEventListener("click", () => this.choose(null));
    byId("route-work").addEventListener("click", () => this.#work());
    byId("route-ask").addEventListener("click", () => panel.act(this.#request()));
    byId("route-tools").addEventListener("click", (event) =>
      panel.tools.open(asPlace(this.origin), event.target),
    );
    rememberCheckbox(byId("assisted"), "assisted");
    byId("assisted").addEventListener("change", () => this.link.redraw("route"));
    this.link.onDraw((_state, changed) => {
      if (changed.has("levers", "hands", "collars", "sections", "alarms")) this.#askSoon();
      if (changed.has("route") || (this.destination && changed.has("levers", "hands", "due"))) this.#draw();
    });
  }

  /** A place was clicked on the diagram. False if that neither starts nor ends a route. */
  pick(id) {
    if (!this.#aids.routes) return false;
    const choosing = this.origin && !this.destination;
    if (choosing && this.#destinationsOf(this.origin).includes(id)) this.choose(this.origin, id);
    else if (this.#destinationsOf(id).length > 0 && !(choosing && id === this.origin)) this.choose(id);
    else return false;
    return true;
  }

  /** `through` names levers that the way should use, if one does. */
  async choose(origin, destination = null, { work = true, through = [] } = {}) {
    Object.assign(this, { origin, destination, steps: [] });
    this.#ways = [];
    this.#chosen = null;
    this.#problem = "";
    this.#wasSet = false;
    this.link.redraw("route");
    if ((await this.#ask(through)) && work && this.#assisted) await this.#work();
  }

  /** Puts the keyboard on the next lever to work. */
  focusNext() {
    const next = this.steps.find((step) => !step.done);
    if (next) this.panel.frame.focus(next.id, next);
  }

  get #aids() {
    return this.link.state.box.aids;
  }

  get #assisted() {
    return this.#aids.assisted && byId("assisted").checked && this.link.state.you.role !== "observer";
  }

  get #way() {
    return this.#ways.find((way) => keyOf(way) === this.#chosen);
  }

  #destinationsOf(id) {
    return this.plan.places[id]?.destinations ?? [];
  }

  /** False if there is nothing to ask, or if a later question has overtaken this one. */
  async #ask(through = []) {
    const question = ++this.#asking;
    if (!(this.destination && this.#aids.routes)) return false;
    const query = { from: this.origin, to: this.destination };
    const answer = await this.link.ask("routes", { query }).catch((refused) => refused);
    if (question !== this.#asking) return false;
    const isRefused = answer instanceof Error;
    if (!isRefused) this.#learn(answer, through);
    this.#problem = isRefused ? answer.message : "";
    this.link.redraw("route");
    return !isRefused;
  }

  #learn(ways, through) {
    const known = this.#ways.map(keyOf);
    this.#ways = ways.sort((a, b) => known.indexOf(keyOf(a)) - known.indexOf(keyOf(b)));
    const fitting = ways.filter((way) => through.every((id) => way.levers.some((lever) => lever.id === id)));
    this.#chosen ??= [...fitting, ...ways].map(keyOf)[0];
  }

  #askSoon() {
    if (this.#timer || !this.#way) return;
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      if (this.#way) this.#ask();
    }, ASK_AGAIN_MS);
  }

  async #work() {
    const levers = this.#way?.levers.map((lever) => lever.id);
    if (!levers) return;
    const command = { do: "route", from: this.origin, to: this.destination, levers };
    await this.panel.frame.prepare(levers);
    await this.panel.act(command);
  }

  /** The call across the cabin for the levers that are not this person's, if a train is due this way. */
  #request() {
    const { state } = this.link;
    const movement = state.due.find((row) => row.from === this.origin && row.to === this.destination);
    const levers = this.steps
      .filter((step) => step.sense && !step.done && !mayWork(state, this.plan.levers[step.id].position))
      .map((step) => step.id);
    if (!movement || levers.length === 0 || state.you.role === "observer") return null;
    return { do: "ask", train: movement.train, to: this.destination, levers: [...new Set(levers)] };
  }

  #stepsOf(way) {
    const { frame } = this.panel;
    const restoring = way.restore.filter((id) => this.link.state.hands[id]?.spent);
    return [
      ...restoring.map((id) => ({ id, notch: "neutral", done: false })),
      ...(frame.stepsOf?.(way.levers, this.destination) ?? way.levers).map((lever, index) => ({
        ...lever,
        turn: index + 1,
        done: frame.isDone(lever) && !restoring.includes(lever.id),
      })),
    ];
  }

  #draw() {
    const way = this.#way;
    this.steps = way ? this.#stepsOf(way) : [];
    const next = this.steps.find((step) => !step.done);
    if (this.#wasSet && (next || this.steps.some((step) => this.link.state.hands[step.id]?.spent))) {
      this.choose(null); // its train has used it, or it is being taken down
      return;
    }
    this.#wasSet = Boolean(way) && !next;
    this.#drawChoice();
    this.#drawSteps(next);
    this.#drawWays();
    setText(byId("route-status"), this.#status(way, next));
    byId("route-work").hidden = !(next && this.#assisted);
    byId("route-ask").hidden = !this.#request();
    const { diagram, frame } = this.panel;
    const unset = this.steps.filter((step) => step.sense && !step.done);
    frame.guide(this.steps);
    diagram.trace(
      "route",
      unset.map((step) => frame.pathOf(step.id, step.sense)),
    );
  }

  #drawChoice() {
    const { origin, destination } = this;
    const destinations = this.#destinationsOf(origin);
    fillList(byId("route-from"), say("panel.route.from"), this.#origins, origin);
    fillList(byId("route-to"), say("panel.route.to"), destinations, destination);
    byId("route-to").disabled = !origin;
    byId("route-clear").disabled = !origin;
    byId("route-tools").hidden = !origin || Boolean(destination);
    setText(byId("route-tools"), say("panel.route.tools", { id: origin }));
    this.panel.diagram.mark("chosen", [origin, destination].map(asPlace));
    this.panel.diagram.mark("offered", destination ? [] : destinations.map(asPlace));
  }

  #drawSteps(next) {
    syncChildren(byId("route-steps"), this.steps, {
      key: (step) => `${step.id} ${step.notch}`,
      create: () =>
        element(
          "li",
          {},
          element("span", { "aria-hidden": "true" }),
          element("span", { class: "visually-hidden" }),
        ),
      update: (node, step) => {
        const { short, full } = this.panel.frame.sayStep(step);
        setText(node.firstChild, step.done ? `${short} ✓` : short);
        setText(node.lastChild, step.done ? say("panel.route.done", { step: full }) : full);
        setAttribute(node, "data-done", step.done);
        setAttribute(node, "aria-current", step === next && "step");
      },
    });
  }

  #drawWays() {
    syncChildren(byId("route-ways"), this.#ways.length > 1 ? this.#ways : [], {
      key: keyOf,
      create: (way) =>
        element("button", { onclick: () => this.#take(keyOf(way)) }, keyOf(way).replaceAll(" ", "·")),
      update: (node, way) => {
        const facts = { levers: keyOf(way), length_m: way.length_m };
        const name = say(way.refusal ? "panel.route.way_blocked" : "panel.route.way", facts);
        setAttribute(node, "aria-pressed", String(way === this.#way));
        setAttribute(node, "data-blocked", Boolean(way.refusal));
        setAttribute(node, "aria-label", name);
        setAttribute(node, "title", name);
      },
    });
  }

  #take(key) {
    this.#chosen = key;
    this.#wasSet = false;
    this.link.redraw("route");
  }

  #status(way, next) {
    if (!this.#aids.routes) return say("panel.aids.no_routes");
    if (this.#problem) return this.#problem;
    if (!this.origin) return say("panel.route.idle");
    if (!this.destination) return say("panel.route.where_to", { id: this.origin });
    if (!way) return "";
    if (!next) return say("panel.route.set");
    if (way.refusal) return sayReason(way.refusal);
    return say("panel.route.next", { step: this.panel.frame.sayStep(next).full });
  }
}

/** A movement may be bound for a place that is not on offer, because no one route leads there. */
function fillList(select, prompt, offered, chosen) {
  syncChildren(select, [...new Set(["", ...offered, chosen ?? ""])], {
    key: (id) => id,
    create: (id) => element("option", { value: id }, id || prompt),
  });
  select.value = chosen ?? "";
}
