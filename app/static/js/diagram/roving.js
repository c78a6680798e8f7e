// The diagram is one tab stop. The arrow keys go to the nearest object that way, Home and End to the
// ends of the row, and Page Down and Page Up through the objects of the same kind.

const HEADINGS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SIDEWAYS_COST = 2.5;

export class Roving {
  #stop = null;

  constructor(svg, viewport) {
    this.svg = svg;
    this.keepTabStop();
    svg.addEventListener(
      "focusin",
      (event) => event.target.matches("[role=button]") && this.#moveStop(event.target),
    );
    svg.addEventListener("keydown", (event) => {
      if (event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
      const next = this.#next(event.key, event.target);
      if (!next) return;
      event.preventDefault();
      viewport.reveal(next);
      next.focus({ preventScroll: true });
    });
  }

  /** A train's number may leave the diagram while it holds the tab stop. */
  keepTabStop() {
    if (!this.#stop?.isConnected) this.#moveStop(this.svg.querySelector(".place[role]"));
  }

  #moveStop(node) {
    this.#stop?.setAttribute("tabindex", -1);
    this.#stop = node;
    node?.setAttribute("tabindex", 0);
  }

  #next(key, current) {
    const all = (selector) => [...this.svg.querySelectorAll(selector)];
    if (key in HEADINGS) return nearest(current, all("[role=button]"), HEADINGS[key]) ?? current;
    if (key === "Home" || key === "End") {
      return rowEnd(current, all(".platform, .line"), key === "End" ? 1 : -1) ?? current;
    }
    if (key !== "PageDown" && key !== "PageUp") return null;
    const alike = all(`[role=button][data-kind=${current.dataset.kind}]`);
    return alike.at((alike.indexOf(current) + (key === "PageDown" ? 1 : -1)) % alike.length);
  }
}

function centre(node) {
  const box = node.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

function cheapest(from, nodes, cost) {
  const [fromX, fromY] = centre(from);
  let best = { node: null, cost: Infinity };
  for (const node of nodes) {
    const [x, y] = centre(node);
    const candidate = { node, cost: cost(x - fromX, y - fromY) };
    if (candidate.cost < best.cost) best = candidate;
  }
  return best.node;
}

function nearest(from, nodes, [headingX, headingY]) {
  return cheapest(from, nodes, (x, y) => {
    const ahead = x * headingX + y * headingY;
    return ahead > 1 ? ahead + SIDEWAYS_COST * Math.abs(x * headingY + y * headingX) : Infinity;
  });
}

function rowEnd(from, ends, side) {
  const beyond = from.getBoundingClientRect().width / 2;
  return cheapest(from, ends, (x, y) => (x * side > beyond ? Math.abs(y) : Infinity));
}
