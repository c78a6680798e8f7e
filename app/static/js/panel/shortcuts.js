// Keys that work from anywhere on the panel. Single keys can be switched off, for speech input.

import { byId } from "../dom.js";
import { rememberCheckbox } from "./preferences.js";

export function listenForShortcuts(panel) {
  const { diagram, frame, route, tools, why, sound } = panel;
  const help = () => byId("help").showModal();
  const actions = {
    "?": help,
    d: () => diagram.svg.querySelector('[tabindex="0"]').focus(),
    i: () => document.querySelector("#look-inside:not([hidden])")?.click(),
    l: () => (panel.tutor ?? route).focusNext(),
    m: () => document.querySelector("#due button")?.focus(),
    r: () => byId("route-from").focus(),
    s: () => sound.toggle(),
  };
  byId("open-help").addEventListener("click", help);
  rememberCheckbox(byId("shortcuts"), "shortcuts");

  addEventListener("keydown", (event) => {
    const busy = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    if (busy || document.querySelector(":modal, :popover-open")) return;
    if (event.key === "Escape" && tools.dialog.open) tools.close();
    else if (event.key === "Escape") {
      route.choose(null);
      why.clear();
    }
    if (!byId("shortcuts").checked || event.target.matches("input:not([type=checkbox])")) return;
    // The tools keep every key to themselves but L, since a lesson's next control may be among them.
    if (tools.dialog.contains(event.target) && event.key.toLowerCase() !== "l") return;
    const isDigit = /^\d$/.test(event.key);
    const action = isDigit ? () => frame.type(event.key) : actions[event.key.toLowerCase()];
    if (!isDigit && event.target.matches("select")) return; // letters choose in a list
    if (!action) return diagram.viewport.key(event);
    event.preventDefault();
    action();
  });
}
