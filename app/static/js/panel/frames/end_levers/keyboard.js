// The table is one tab stop. Arrows go along a row or to the other one, and figures to the lever of that number.

const TYPING_PAUSE_MS = 1200;

export class Keyboard {
  #typed = { digits: "", at: 0 };

  /** `cells` are by lever, in the order that they are drawn. `letters` say what each does to the one in hand. */
  constructor(cells, letters) {
    this.cells = cells;
    this.#moveStop([...cells.keys()][0]);
    for (const [id, cell] of cells) {
      const handle = cell.firstElementChild;
      handle.addEventListener("focus", () => this.#moveStop(id));
      handle.addEventListener("keydown", (event) => {
        if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
        const next = this.#next(cell, event.key);
        const letter = event.key.toLowerCase();
        if (next) this.focus(next.dataset.lever);
        else if (letter in letters) letters[letter](id);
        else return;
        event.preventDefault();
      });
    }
  }

  focus(id) {
    this.cells.get(id)?.firstElementChild.focus();
  }

  /** A second figure goes with the first, if there is such a lever. */
  type(digit) {
    const now = performance.now();
    const longer = now - this.#typed.at < TYPING_PAUSE_MS && this.#typed.digits + digit;
    this.#typed = { digits: this.cells.has(longer) ? longer : digit, at: now };
    this.focus(this.#typed.digits);
  }

  #moveStop(id) {
    this.#typed.digits = id === this.#typed.digits ? id : "";
    for (const [other, cell] of this.cells) cell.firstElementChild.tabIndex = other === id ? 0 : -1;
  }

  #next(cell, key) {
    const rank = cell.parentElement;
    const row = [...this.cells.values()].filter((each) => each.parentElement.className === rank.className);
    const across = (other) => {
      const apart = (each) => Math.abs(each.offsetLeft - cell.offsetLeft);
      return other?.matches(".rank") ? [...other.children].toSorted((a, b) => apart(a) - apart(b))[0] : cell;
    };
    const moves = {
      ArrowLeft: () => row[row.indexOf(cell) - 1] ?? cell,
      ArrowRight: () => row[row.indexOf(cell) + 1] ?? cell,
      ArrowUp: () => across(rank.previousElementSibling),
      ArrowDown: () => across(rank.nextElementSibling),
      Home: () => row[0],
      End: () => row.at(-1),
    };
    return moves[key]?.();
  }
}
