// Clicks and keys, which every frame reads in the same way.

const SYNONYMS = { " ": "Enter", Backspace: "n", Delete: "n" };

/**
 * Each table is by key: "Enter", "n", "ArrowUp" or "Shift+ArrowUp".
 * A key that is held down goes on `walking` from handle to handle, but is `working` one only once.
 */
export function onKeys(node, { walking = {}, working = {} }) {
  node.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = SYNONYMS[event.key] ?? (event.key.length === 1 ? event.key.toLowerCase() : event.key);
    const names = event.shiftKey ? [`Shift+${key}`, key] : [key];
    const name = names.find((each) => each in walking || each in working);
    if (!name) return;
    event.preventDefault();
    if (name in walking) walking[name]();
    else if (!event.repeat) working[name]();
  });
}

/** Its second half would put back what the first has just set. With Shift, each click is a notch. */
export function isDoubleClick({ detail, shiftKey }) {
  return detail > 1 && !shiftKey;
}

/** For a handle that goes back when it is pressed again: a double click, or a held key, counts once. */
export function onPress(node, work) {
  node.addEventListener("click", (event) => isDoubleClick(event) || work(event));
  node.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && event.repeat && event.preventDefault(),
  );
}

/** A right click or a long press. On a handle that `drags`, a finger may only be resting before it moves. */
export function onAskedForTools(node, open, { drags = false } = {}) {
  node.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    if (!drags || event.pointerType !== "touch") open();
  });
}
