// The tabs at the side. Only the open one is drawn, which keeps the desk light at 60x.

import { byId, setAttribute, setText } from "../dom.js";
import { stepAmong } from "./keys.js";

export class Tabs {
  #open = null;

  constructor(list, link) {
    this.link = link;
    this.buttons = [...list.children];
    for (const button of this.buttons) button.addEventListener("click", () => this.open(nameOf(button)));
    list.addEventListener("keydown", (event) => stepAmong(this.buttons, event)?.click());
    this.open(nameOf(this.buttons[0]));
  }

  open(name) {
    this.#open = name;
    for (const button of this.buttons) {
      const isOpen = nameOf(button) === name;
      button.ariaSelected = String(isOpen);
      button.tabIndex = isOpen ? 0 : -1;
      byId(nameOf(button)).hidden = !isOpen;
    }
    this.link.redraw("tab");
  }

  /** Calls `draw(state)` when the tab opens, and while it is open whenever one of `tables` changes. */
  onDraw(name, tables, draw) {
    this.link.onDraw((state, changed) => {
      if (this.#open === name && changed.has("tab", ...tables)) draw(state);
    });
  }

  /** The small figure beside a tab's name. */
  tally(name, count) {
    const node = byId(`tab-${name}`).querySelector(".tally");
    setText(node, String(count || ""));
    setAttribute(node, "hidden", !count);
  }
}

function nameOf(button) {
  return button.getAttribute("aria-controls");
}
