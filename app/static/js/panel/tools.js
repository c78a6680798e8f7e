// A small dialog beside an object: what it shows, and what can be done there. It follows the state.

import { describe } from "../diagram/descriptions.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayReason } from "../words.js";
import { supplyOf } from "./alarms.js";
import { offersAt } from "./offers.js";

const GAP_PX = 12;

export class Tools {
  #thing = null;
  #anchor = null;
  #returnTo = null;
  #commands = new WeakMap(); // by button
  #busy = false;

  constructor(panel) {
    this.panel = panel;
    this.dialog = byId("tools");
    this.dialog.addEventListener("close", () => this.dialog.open || this.#forget());
    addEventListener("pointerdown", (event) => this.dialog.contains(event.target) || this.close(false));
    new ResizeObserver(() => this.#stand()).observe(this.dialog);
    panel.link.onDraw(() => this.dialog.open && this.#draw());
  }

  open(thing, anchor, returnTo = anchor) {
    this.#thing = thing;
    this.#anchor = anchor.getBoundingClientRect();
    this.#returnTo = returnTo;
    byId("offers").replaceChildren();
    setText(byId("tools-outcome"), "");
    this.panel.diagram.mark("picked", [thing]);
    this.#draw();
    this.dialog.show();
    this.#stand();
  }

  close(giveFocusBack = true) {
    if (!giveFocusBack) this.#returnTo = null;
    this.dialog.close();
  }

  /** Where to go on towards a command that is on offer: its field while that is empty, and then its button. */
  controlFor(command) {
    const gives = (button) =>
      Object.entries(this.#commands.get(button)).every(([key, value]) => command[key] === value);
    const button = this.dialog.open ? [...byId("offers").querySelectorAll("button")].find(gives) : null;
    return button?.form.querySelector(":invalid") ?? button;
  }

  #forget() {
    this.panel.diagram.mark("picked", []);
    this.#returnTo?.focus();
  }

  /** Beside its object, on the side with more room, and wholly in the window. */
  #stand() {
    if (!this.dialog.open) return;
    const { left, right, top } = this.#anchor;
    const { offsetWidth: width, offsetHeight: height } = this.dialog;
    const within = (start, size, room) =>
      `${Math.max(GAP_PX / 2, Math.min(start, room - size - GAP_PX / 2))}px`;
    const beside = left > innerWidth - right ? left - GAP_PX - width : right + GAP_PX;
    this.dialog.style.left = within(beside, width, innerWidth);
    this.dialog.style.top = within(top - 3 * GAP_PX, height, innerHeight);
  }

  #draw() {
    const { kind, id } = this.#thing;
    const name = kind === "place" ? this.panel.plan.places[id].kind : kind;
    const hadFocus = this.dialog.contains(document.activeElement);
    const title = kind === "box" ? say(`tools.box.${id}`) : say(`panel.name.${name}`, { id });
    // A frame's own apparatus brings its own words.
    setText(byId("tools-title"), this.#thing.title ?? title);
    setText(byId("tools-state"), this.#thing.sayState?.() ?? this.#sayState());
    syncChildren(byId("offers"), offersAt(this.#thing, this.panel), {
      key: (offer) => offer.key,
      create: (offer) => this.#createOffer(offer),
      update: (form, offer) => this.#updateOffer(form, offer),
    });
    if (hadFocus && !this.dialog.contains(document.activeElement))
      this.dialog.querySelector(".close").focus();
  }

  #sayState() {
    const { plan, frame, link } = this.panel;
    const { kind, id } = this.#thing;
    if (kind === "lever") return frame.describe(id);
    if (kind === "box" && id === "supply") return say(`panel.supply.${supplyOf(link.state)}`);
    if (kind === "box")
      return say(link.state.box.buzzer.sounding ? "panel.buzzer_sounding" : "panel.buzzer_silent");
    const wait = kind === "signal" && link.state.waits[id];
    return describe(this.#thing, plan, link.state) + (wait ? `. ${sayReason(wait)}` : "");
  }

  #createOffer({ about, field }) {
    const attributes = field && { name: field.name, "aria-label": field.label, required: !field.optional };
    const typed = { placeholder: field?.label, maxlength: this.panel.plan.max_text, autocomplete: "off" };
    return element(
      "form",
      { class: "offer", onsubmit: (event) => this.#submit(event) },
      about && element("p"),
      field &&
        (field.options ? element("select", attributes) : element("input", { ...attributes, ...typed })),
      element("span", { class: "row" }),
    );
  }

  #updateOffer(form, { about, field, buttons }) {
    if (about) setText(form.firstChild, about);
    if (field?.options) {
      syncChildren(form.querySelector("select"), ["", ...field.options], {
        key: (id) => id,
        create: (id) =>
          element(
            "option",
            { value: id, selected: id === field.value && !form.isConnected },
            id || field.label,
          ),
      });
    }
    syncChildren(form.lastChild, buttons, {
      key: (button) => button.label,
      create: ({ label, name, style }) => element("button", { class: style, title: name }, label),
      update: (node, { command, pressed }) => {
        this.#commands.set(node, command);
        setAttribute(node, "aria-pressed", pressed === undefined ? null : String(pressed));
      },
    });
  }

  async #submit(event) {
    event.preventDefault();
    if (this.#busy) return;
    const form = event.currentTarget;
    const command = { ...this.#commands.get(event.submitter), ...Object.fromEntries(new FormData(form)) };
    this.#busy = true;
    const reply = await this.panel.act(command);
    this.#busy = false;
    const done = reply.status === 200;
    if (done && form.elements.text) form.reset();
    byId("tools-outcome").classList.toggle("error", !done);
    setText(
      byId("tools-outcome"),
      done ? say("tools.done", { action: event.submitter.textContent }) : reply.message,
    );
  }
}
