// Zoom and pan by wheel, drag, pinch, buttons and keys. The view never leaves the drawing.

import { setAttribute } from "../dom.js";

const MAX_ZOOM = 6; // or more, for a drawing that could not be read at that
const CLOSE_UP = { width: 900, height: 300 };
const ZOOM_STEP = 1.4;
const PAN_STEP_PX = 80;
const DRAG_AFTER_PX = 6;
const PAN_KEYS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export class Viewport {
  /** Whether the last press moved the view, in which case its click picks nothing. */
  dragged = false;

  #zoom = 1;
  #whole;
  #closest;
  #centre;
  #pointers = new Map();
  #twins = [];

  constructor(svg, buttons) {
    this.svg = svg;
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.#whole = { x, y, width, height };
    this.#closest = Math.max(MAX_ZOOM, width / CLOSE_UP.width, height / CLOSE_UP.height);
    this.#centre = { x: x + width / 2, y: y + height / 2 };
    buttons.addEventListener("click", (event) => this.step(event.target.dataset.zoom));
    svg.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    svg.addEventListener("pointerdown", (event) => this.#press(event));
    svg.addEventListener("pointermove", (event) => this.#move(event));
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    svg.addEventListener("keydown", (event) => this.key(event));
  }

  /** Two copies of one drawing zoom and pan together from now on. */
  join(other) {
    this.#twins.push(other);
    other.#twins.push(this);
  }

  /** From now on this rectangle of the drawing is all that there is to fit, zoom and pan in. */
  confine(whole) {
    this.#whole = whole;
    this.#zoom = 1;
    this.#lookAt(whole.x, whole.y);
  }

  /** "in", "out" or "fit". */
  step(way) {
    const factor = { in: ZOOM_STEP, out: 1 / ZOOM_STEP, fit: 1 / this.#closest }[way];
    if (factor) this.#zoomBy(factor);
  }

  /** Plus and minus zoom, F fits; Shift and an arrow pan. */
  key(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const way = { "+": "in", "=": "in", "-": "out", f: "fit", F: "fit" }[event.key];
    const pan = event.shiftKey && PAN_KEYS[event.key];
    if (way) this.step(way);
    else if (pan) this.#panBy(pan[0] * PAN_STEP_PX, pan[1] * PAN_STEP_PX);
    else return;
    event.preventDefault();
  }

  /** Centres a spot of the drawing, at so many pixels to its unit. */
  show(x, y, pixels) {
    this.#zoomBy(pixels / this.svg.getScreenCTM().a);
    this.#lookAt(x, y);
  }

  /** Pans sideways: 0 shows the left end of the drawing, and 1 the right. */
  slide(share) {
    const { x, width } = this.#whole;
    const shown = width / this.#zoom;
    this.#lookAt(x + shown / 2 + share * (width - shown), this.#centre.y);
  }

  /** Pans just enough to bring a node into sight. */
  reveal(node) {
    const view = this.svg.getBoundingClientRect();
    const box = node.getBoundingClientRect();
    this.#panBy(
      Math.max(0, view.left - box.left) + Math.min(0, view.right - box.right),
      Math.max(0, view.top - box.top) + Math.min(0, view.bottom - box.bottom),
    );
  }

  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A touchpad's pinch arrives as a wheel with Ctrl held, in much smaller steps.
    this.#zoomBy(Math.exp(-clamp(pixels * (event.ctrlKey ? 5 : 1), -200, 200) / 400), spotOf(event));
  }

  #press(event) {
    if (event.button !== 0) return;
    if (this.#pointers.size === 0) this.dragged = false;
    this.#pointers.set(event.pointerId, spotOf(event));
  }

  #move(event) {
    const before = this.#pointers.get(event.pointerId);
    const now = spotOf(event);
    if (!before || (!this.dragged && distance(before, now) < DRAG_AFTER_PX)) return;
    this.dragged = true;
    this.svg.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, now);
    const other = [...this.#pointers.values()].find((spot) => spot !== now);
    if (other) this.#zoomBy(distance(now, other) / (distance(before, other) || 1), other);
    else this.#panBy(now.x - before.x, now.y - before.y);
  }

  /** Keeps the point of the drawing that is under `anchor`, a spot of the screen, where it is. */
  #zoomBy(factor, anchor) {
    const zoom = clamp(this.#zoom * factor, 1, this.#closest);
    const fixed = anchor?.matrixTransform(this.svg.getScreenCTM().inverse()) ?? this.#centre;
    const shrink = this.#zoom / zoom;
    this.#zoom = zoom;
    this.#lookAt(
      fixed.x + (this.#centre.x - fixed.x) * shrink,
      fixed.y + (this.#centre.y - fixed.y) * shrink,
    );
  }

  #panBy(xPx, yPx) {
    const pixelsPerUnit = this.svg.getScreenCTM().a;
    this.#lookAt(this.#centre.x - xPx / pixelsPerUnit, this.#centre.y - yPx / pixelsPerUnit);
  }

  #lookAt(x, y) {
    const whole = this.#whole;
    const width = whole.width / this.#zoom;
    const height = whole.height / this.#zoom;
    const left = clamp(x - width / 2, whole.x, whole.x + whole.width - width);
    const top = clamp(y - height / 2, whole.y, whole.y + whole.height - height);
    for (const view of [this, ...this.#twins]) {
      view.#zoom = this.#zoom;
      view.#centre = { x: left + width / 2, y: top + height / 2 };
      setAttribute(view.svg, "viewBox", `${left} ${top} ${width} ${height}`);
      setAttribute(view.svg, "data-zoomed", this.#zoom > 1);
    }
  }
}

function spotOf(event) {
  return new DOMPoint(event.clientX, event.clientY);
}

function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
