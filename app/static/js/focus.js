// A row that is repaired, cancelled or removed takes its buttons with it. The keyboard must not fall off the page.

const CONTROL = 'a[href], button:enabled, [tabindex="0"]';

/** When what has the focus leaves `root`, the row that takes its place gets it, or else what was around it. */
export function keepFocusIn(root) {
  let trail = [];
  root.addEventListener("focusin", ({ target }) => {
    trail = trailOf(target, root);
  });
  addEventListener("pointerdown", () => {
    trail = [];
  });
  new MutationObserver(() => {
    if (trail.length === 0 || document.activeElement !== document.body) return;
    heirOf(trail)?.focus({ preventScroll: true });
  }).observe(root, { childList: true, subtree: true });
}

/** The node and its ancestors, each with its place among its siblings. */
function trailOf(node, root) {
  if (node === root) return [];
  const parent = node.parentElement;
  return [{ node, parent, index: [...parent.children].indexOf(node) }, ...trailOf(parent, root)];
}

function heirOf(trail) {
  const gone = trail.findLast(({ node }) => !node.isConnected);
  if (!gone) return null;
  const rows = gone.parent.children;
  const around = trail.map(({ parent }) => parent).filter((parent) => parent.isConnected);
  return [rows[gone.index] ?? rows[rows.length - 1], ...around].map(controlOf).find(Boolean);
}

function controlOf(node) {
  if (!node) return null;
  if (node.matches(CONTROL)) return node;
  return [...node.querySelectorAll(CONTROL)].find((control) => control.checkVisibility());
}
