// Small tools for keeping nodes in step with state. Text only ever goes in as text.

const SVG = "http://www.w3.org/2000/svg";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else setAttribute(node, name, value);
  }
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

/** element("button", { class: "primary", onclick: go }, "Go") */
export function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svgElement(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

/** Writes only what differs, which spares the browser a restyle. False, null and undefined remove. */
export function setAttribute(node, name, value) {
  if (value === false || value === null || value === undefined) node.removeAttribute(name);
  else {
    const text = value === true ? "" : String(value);
    if (node.getAttribute(name) !== text) node.setAttribute(name, text);
  }
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Makes a parent's children mirror `items`. A node lives as long as its key, and so keeps the focus. */
export function syncChildren(parent, items, { key, create, update }) {
  const keys = items.map((item) => String(key(item)));
  const kept = new Map();
  const focused = document.activeElement;
  for (const node of [...parent.children]) {
    if (keys.includes(node.dataset.key) && !kept.has(node.dataset.key)) kept.set(node.dataset.key, node);
    else node.remove();
  }
  items.forEach((item, index) => {
    const node = kept.get(keys[index]) ?? create(item);
    kept.delete(keys[index]);
    setAttribute(node, "data-key", keys[index]);
    update?.(node, item);
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  });
  // A browser drops the focus from a node that is moved.
  if (focused !== document.activeElement && parent.contains(focused)) focused.focus({ preventScroll: true });
}

/** The JSON that a template left in a script element. */
export function readJson(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

export function byId(id) {
  return document.getElementById(id);
}
