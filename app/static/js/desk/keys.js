// The keyboard's two habits at the desk: arrows along a row of buttons, and one-key shortcuts.

import { preferred } from "../panel/preferences.js";

/** Moves the focus as an arrow, Home or End asks. Returns the button reached, or null for another key. */
export function stepAmong(buttons, event) {
  const at = buttons.indexOf(event.target);
  const index = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
  if (index === undefined || event.altKey || event.ctrlKey || event.metaKey) return null;
  event.preventDefault();
  const next = buttons.at(index % buttons.length);
  next.focus();
  return next;
}

/** A shortcut never takes a letter from someone who is typing, or who has switched them off on the panel. */
export function onShortcut(key, action) {
  addEventListener("keydown", (event) => {
    const typing = event.target.matches("select, input:not([type=checkbox], [type=radio])");
    if (typing || event.repeat || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key.toLowerCase() !== key || !preferred("shortcuts", true)) return;
    event.preventDefault();
    action();
  });
}
