// The handle that is pointed at, or else has the keyboard's focus. The diagram shows its route and names it.

export class Attention {
  #hovered = null;
  #focused = null;

  constructor(link) {
    this.link = link;
  }

  get subject() {
    return this.#hovered ?? this.#focused;
  }

  watch(node, subject) {
    node.addEventListener("pointerenter", () => this.#turn(subject, this.#focused));
    node.addEventListener("pointerleave", () => this.#turn(null, this.#focused));
    node.addEventListener(
      "focusin",
      ({ target }) => target.matches(":focus-visible") && this.#turn(null, subject),
    );
    node.addEventListener("focusout", () => this.#turn(this.#hovered, null));
  }

  #turn(hovered, focused) {
    this.#hovered = hovered;
    this.#focused = focused;
    this.link.redraw("attention");
  }
}

/** With neither paths nor caption, clears both. */
export function preview(diagram, paths = [], caption = "") {
  diagram.trace("preview", paths);
  diagram.caption("lever", caption);
}
