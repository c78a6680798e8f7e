// Bleynie's table of route levers and manettes. `fractional.js` lists what every Frame must have.
//
// The rest of the panel speaks of routes by their `id`; a lever of the table has a `name`, and may serve several.

import { byId, setAttribute, setText } from "../../dom.js";
import { say } from "../../words.js";
import { sayHand, secondsLocked } from "../handles.js";
import { mayWork } from "../seats.js";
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
import { TabStop, takeHold } from "./common/tabstop.js";
import { Typing } from "./common/typing.js";
import { Hand, nameOf } from "./lever_manette/hand.js";
import { sayEmergency, sealedOffers } from "./lever_manette/sealed.js";
import { bellsOf, Sounds } from "./lever_manette/sounds.js";
import { isDone, sayStep, stepsOf } from "./lever_manette/steps.js";
import {
  DEGREES,
  Fittings,
  leanOf,
  manetteCommand,
  reachOf,
  SHARE,
  STOPS,
  stopOf,
} from "./lever_manette/stops.js";

export class Frame {
  #wanted = new Map(); // by handle: its next step in the chosen route
  #revealed = null;

  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
    const byData = (name) =>
      new Map([...root.querySelectorAll(`[data-${name}]`)].map((node) => [node.dataset[name], node]));
    this.levers = byData("lever");
    this.manettes = byData("manette");
    this.switches = byData("platform");
    this.handles = [...root.querySelectorAll(".handle")];
    this.fittings = new Fittings(this.plan, this.link);
    this.tabStop = new TabStop(this.handles);
    this.typing = new Typing(this.fittings.leverOf.keys());
    this.attention = new Attention(this.link);
    this.hand = new Hand(this, panel);
    this.voice = new Sounds(panel);
    for (const bay of root.querySelectorAll(".bay")) {
      bay.style.setProperty("--handles", bay.querySelectorAll(".lever, .choice").length || 1);
    }
    for (const node of this.handles) this.attention.watch(node, node);
    for (const [id, plate] of byData("route")) {
      plate.addEventListener("click", () =>
        panel.tools.open({ kind: "lever", id }, plate, this.#quadrantOf(id)),
      );
    }
    byId("emergency").addEventListener("click", ({ currentTarget }) => {
      const sayState = () => sayEmergency(this.link.state.sealed) || say("table.plug.sealed");
      panel.tools.open({ kind: "emergency", title: say("table.emergency"), sayState }, currentTarget);
    });
    this.link.onDraw((state, changed) => this.#draw(state, changed));
  }

  type(digit) {
    this.focus(this.typing.add(digit)[0]);
  }

  focus(id, step) {
    takeHold(step ? this.#handleFor(step) : this.#quadrantOf(id));
  }

  mark(name, ids) {
    const names = ids.map((id) => this.fittings.leverOf.get(id));
    markOnly(this.levers, name, names);
  }

  stepsOf(levers, destination) {
    return stepsOf(levers, destination, this.fittings, this.plan);
  }

  /** Assisted mode works the levers; the central post's part comes first, for whoever has that post too. */
  async prepare(levers) {
    const { platform_of, central } = this.plan.controls;
    for (const id of levers.filter((lever) => lever in platform_of && mayWork(this.link.state, central))) {
      const step = { id, notch: "consent", platform: platform_of[id] };
      if (!this.isDone(step)) await this.panel.act({ do: "consent", id: step.platform });
    }
  }

  guide(steps) {
    const left = steps.filter((step) => !step.done);
    const next = left[0] && this.#handleFor(left[0]);
    this.#wanted = new Map(left.toReversed().map((step) => [this.#handleFor(step), step]));
    for (const node of this.handles) {
      const step = this.#wanted.get(node);
      setAttribute(node, "data-turn", step?.sense);
      setAttribute(node, "data-next", node === next);
      setText(node.querySelector(".turn"), step?.sense ? String(step.turn) : "");
    }
    if (next !== this.#revealed) next?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#revealed = next;
  }

  wantedOf(node) {
    return this.#wanted.get(node);
  }

  isDone(step) {
    return isDone(step, this.link.state);
  }

  sayStep(step) {
    return sayStep(step, this.fittings);
  }

  pathOf(id, sense) {
    return this.plan.levers[id].legs[sense ?? "odd"].path;
  }

  strokesOf(id) {
    return STOPS.map((stop) => ({
      label: stop,
      name: say("table.to_stop", { stop }),
      command: { do: "lever", id, notch: stop },
      pressed: stop === stopOf(this.link.state.levers[id]),
    }));
  }

  offersAt(thing) {
    const { state } = this.link;
    if (thing.kind !== "lever") return sealedOffers(thing, this.plan, state);
    if (!mayWork(state, this.plan.levers[thing.id].position)) return [];
    const id = this.fittings.manetteOf.get(thing.id);
    const [least, most] = reachOf(this.plan.controls.manettes[id]);
    const buttons = Array.from({ length: most - least + 1 }, (_, index) => {
      const command = manetteCommand(id, least + index);
      const pressed = least + index === leanOf(state.manettes[id]);
      return { label: say(`table.place.${command.to}`, command), command, pressed };
    });
    return [{ key: "manette", about: say("table.manette", { id }), buttons }];
  }

  describe(id) {
    const lever = say("table.lever", { id: this.fittings.leverOf.get(id) });
    return `${lever}, ${this.#sayRoute(id)} · ${this.#sayState(id)}`;
  }

  sounds(state, changes) {
    this.voice.follow(state, changes);
  }

  manetteAt(node) {
    return node.dataset.manette ? node : this.manettes.get(this.fittings.manetteOf.get(this.#routeAt(node)));
  }

  openTools(node) {
    const id = this.#routeAt(node);
    if (this.fittings.leverOf.has(id)) this.panel.tools.open({ kind: "lever", id }, node);
  }

  #quadrantOf(id) {
    return this.levers.get(this.fittings.leverOf.get(id))?.querySelector(".quadrant");
  }

  #handleFor({ id, manette, platform }) {
    return this.manettes.get(manette) ?? this.switches.get(platform) ?? this.#quadrantOf(id);
  }

  #routeAt(node) {
    if (node.dataset.platform) return null;
    if (!node.dataset.manette) return this.fittings.routeOf(nameOf(node));
    const { levers } = this.plan.controls.manettes[node.dataset.manette];
    return levers.find((id) => this.link.state.levers[id]?.sense) ?? levers[0];
  }

  #draw(state, changed) {
    setAttribute(this.root, "data-hurried", isHurried(state));
    if (timedLevers(state).length > 0 || changed.has("levers", "manettes", "hands", "collars", "people")) {
      for (const name of this.levers.keys()) this.#drawLever(name, state);
    }
    for (const id of changed.rows("manettes")) this.#drawManette(id, state.manettes[id]);
    for (const id of changed.rows("consents")) this.#drawSwitch(id, state.consents[id]);
    if (changed.has("bells", "alarms", "sealed")) this.#drawHeading(state);
    if (changed.has("manettes", "consents", "sealed")) this.link.redraw("route");
    drawPositions(this.root, state, changed);
    this.#drawAttention(this.attention.subject);
  }

  #drawAttention(node) {
    const id = node && this.#routeAt(node);
    const caption = node?.matches(".quadrant")
      ? this.describe(id)
      : joinFacts(node?.ariaLabel, node?.ariaValueText);
    const isShared = node?.closest(".common") && node.dataset.manette;
    preview(this.panel.diagram, id && !isShared ? [this.pathOf(id)] : [], caption);
  }

  #drawLever(name, state) {
    const node = this.levers.get(name);
    const id = this.fittings.routeOf(name);
    const stop = stopOf(state.levers[id]);
    node.style.setProperty("--at", SHARE[stop]);
    setAttribute(node, "data-stop", stop);
    setText(node.querySelector(".grip"), stop === "1" ? "" : stop);
    drawMarks(node, {
      spent: state.hands[id]?.spent,
      seconds: secondsLocked(id, this.link),
      collared: this.plan.controls.levers[name].some((route) => route in state.collars),
    });
    drawSlider(node.querySelector(".quadrant"), {
      value: Math.round(100 * (1 - SHARE[stop])), // a slider's value grows upwards
      words: joinFacts(this.#sayRoute(id), this.#sayState(id)),
      mayWork: mayWork(state, this.plan.levers[id].position),
    });
  }

  #drawManette(id, row) {
    const node = this.manettes.get(id);
    const instrument = node.closest(".block");
    const block = instrument && say(`table.block_state.${row.block ?? "free"}`);
    node.style.setProperty("--tilt", `${DEGREES[row.place] * Math.sign(leanOf(row))}deg`);
    setAttribute(node, "aria-valuenow", leanOf(row));
    setAttribute(node, "aria-valuetext", joinFacts(say(`table.place.${row.place}`, row), block));
    if (!instrument) return;
    setAttribute(instrument, "data-state", row.block ?? "free");
    setText(instrument.querySelector(".block-state"), block);
    if (row.block === "ringing") setText(byId("announcer"), `${node.ariaLabel} · ${block}`);
  }

  #drawSwitch(id, { asked, given }) {
    const node = this.switches.get(id);
    setAttribute(node, "aria-pressed", String(given));
    setAttribute(node, "data-asked", asked);
    setAttribute(
      node,
      "aria-label",
      say(`table.consent.${given ? "given" : asked ? "asked" : "none"}`, { id }),
    );
    if (asked) setText(byId("announcer"), node.ariaLabel);
  }

  #drawHeading(state) {
    const ringing = bellsOf(state);
    for (const node of this.root.querySelectorAll("[data-bell]")) {
      const isLit = ringing.includes(node.dataset.bell);
      setAttribute(node, "data-lit", isLit);
      setText(node.lastChild, isLit ? say("table.bell_rings") : "");
    }
    const broken = sayEmergency(state.sealed);
    setAttribute(byId("emergency"), "data-broken", Boolean(broken));
    setText(byId("emergency"), broken || say("table.emergency"));
  }

  #sayRoute(id) {
    const { senses } = this.plan.controls.manettes[this.fittings.manetteOf.get(id)];
    const ends = this.plan.controls.ends[id];
    const [from, to] = senses.includes("odd") ? ends : ends.toReversed();
    return say(`table.route.${senses.length > 1 ? "both" : "one"}`, { from, to });
  }

  #sayState(id) {
    return [say(`table.stop.${stopOf(this.link.state.levers[id])}`), ...sayHand(id, this.panel)].join(" · ");
  }
}
