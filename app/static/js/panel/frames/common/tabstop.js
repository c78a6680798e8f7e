// Many handles that are one stop for the Tab key: the one that last had the focus.

export class TabStop {
  #stop;

  /** Each handle starts with `tabindex="-1"`. */
  constructor(handles) {
    this.handles = [...handles];
    this.moveTo(this.handles[0]);
    for (const handle of this.handles) handle.addEventListener("focus", () => this.moveTo(handle));
  }

  get handle() {
    return this.#stop;
  }

  moveTo(handle) {
    this.#stop?.setAttribute("tabindex", -1);
    this.#stop = handle;
    handle?.setAttribute("tabindex", 0);
  }

  /** The left and right arrows, for `onKeys`. They go round at the ends, and pass over what is hidden. */
  arrowsFrom(handle) {
    const walk = (side) => () => {
      const shown = this.handles.filter((each) => !each.closest("[hidden]"));
      takeHold(shown.at((shown.indexOf(handle) + side) % shown.length));
    };
    return { ArrowLeft: walk(-1), ArrowRight: walk(1) };
  }
}

/** Gives a handle the focus, and shows it even if the mouse was used last. */
export function takeHold(handle) {
  handle?.focus({ focusVisible: true });
}
