// A drawing or a panel, as the server drew it. It zooms, and keeps its zoom while it is drawn again.

import { closeInIfIllegible } from "../diagram/closeup.js";
import { Viewport } from "../diagram/viewport.js";
import { setAttribute, setText, svgElement } from "../dom.js";
import { shareTabStop } from "./tabstop.js";

const EDGE_PX = 16;

const sameSheet = (svg) =>
  `${svg.parentNode.className} ${svg.parentNode.dataset.look} ${svg.getAttribute("viewBox")}`;

export class Picture {
  #frame;
  #lists;
  #svg;
  #sheet;
  #viewport;

  /** `onLine` hears of a click on a figure. The rows of `lists` trace their track. */
  constructor(frame, lists, onLine) {
    this.#frame = frame;
    this.#lists = lists;
    frame.addEventListener("click", ({ target }) => {
      const line = target.closest("[data-line]")?.dataset.line;
      if (line && !this.#viewport.dragged) onLine(Number(line));
    });
    frame.addEventListener("pointermove", (event) => this.#readCoordinates(event));
    // It stays at the top of the window, and whatever takes the focus must stop short of it.
    new ResizeObserver(() => {
      document.documentElement.style.setProperty("--picture-height", `${frame.offsetHeight}px`);
    }).observe(frame);
    // A list that scrolls under a resting pointer must not take the trace from the keyboard.
    for (const type of ["pointermove", "focusin"]) {
      lists.addEventListener(type, ({ target }) => this.#trace(target.closest("tr")?.dataset.path));
    }
    for (const type of ["pointerleave", "focusout"]) lists.addEventListener(type, () => this.#trace(null));
  }

  list(html) {
    this.#lists.innerHTML = html;
    for (const table of this.#lists.querySelectorAll("table")) shareTabStop(table, "[data-path]");
  }

  /** `lies` is how each set of points is shown on a panel. */
  show(html, lies) {
    const holder = document.createElement("div");
    holder.innerHTML = html;
    const svg = holder.querySelector("svg.drawing");
    // Nothing on a panel can be worked here, so it is one picture.
    for (const part of svg.querySelectorAll("[role]")) {
      for (const name of ["role", "tabindex", "aria-label"]) part.removeAttribute(name);
    }
    for (const points of svg.querySelectorAll(".points")) points.dataset.lie = lies[points.dataset.id];
    for (const signal of svg.querySelectorAll(".signal")) signal.dataset.aspect = "stop";
    if (!svg.querySelector(".trace")) svg.append(svgElement("path", { class: "trace" }));
    if (sameSheet(svg) === this.#sheet) return this.#svg.replaceChildren(...svg.children);
    svg.removeAttribute("aria-description");
    svg.setAttribute("role", "img");
    svg.setAttribute("tabindex", "0");
    this.#sheet = sameSheet(svg);
    this.#svg = svg;
    this.#frame.replaceChildren(...holder.children);
    this.#viewport = new Viewport(svg, this.#frame.querySelector(".zoom"));
    if (svg.closest(".network")) closeInIfIllegible(this.#viewport);
  }

  /** Picks out what one line of the file draws. */
  markLine(line) {
    for (const figure of this.#frame.querySelectorAll(`[data-here], .figure[data-line="${line}"]`)) {
      setAttribute(figure, "data-here", Number(figure.dataset.line) === line);
    }
  }

  #trace(path) {
    const trace = this.#svg?.querySelector(".trace");
    if (!trace || trace.getAttribute("d") === path) return;
    setAttribute(trace, "d", path);
    if (path) this.#keepInSight(trace);
  }

  #keepInSight(node) {
    const [view, box] = [this.#svg, node].map((each) => each.getBoundingClientRect());
    const room = Math.min(
      box.left - view.left,
      view.right - box.right,
      box.top - view.top,
      view.bottom - box.bottom,
    );
    if (room >= EDGE_PX) return;
    const { x, y, width, height } = node.getBBox();
    this.#viewport.show(x + width / 2, y + height / 2, this.#svg.getScreenCTM().a);
  }

  #readCoordinates({ clientX, clientY }) {
    const scale = this.#svg?.dataset.scale;
    if (!scale) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#svg.getScreenCTM().inverse());
    setText(this.#frame.querySelector(".readout"), `[${Math.round(x / scale)}, ${Math.round(y / scale)}]`);
  }
}
