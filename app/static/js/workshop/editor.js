// A text area with line numbers, which keeps its text across a reload or a change of language.

import { element, setAttribute } from "../dom.js";

export class Editor {
  #area;
  #gutter;
  #key;
  #marked = [];

  constructor(area, gutter, key) {
    this.#area = area;
    this.#gutter = gutter;
    this.#key = key;
    area.addEventListener("input", () => this.#edited());
    area.addEventListener("scroll", () => gutter.scrollTo(0, area.scrollTop));
  }

  get text() {
    return this.#area.value;
  }

  /** What its user last typed or opened, as opposed to an example that is only on show. */
  get draft() {
    try {
      return sessionStorage.getItem(this.#key) ?? "";
    } catch {
      return "";
    }
  }

  show(text) {
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0); // or the keyboard would come in at the end
    this.#area.scrollTo(0, 0);
    this.#number();
  }

  adopt(text) {
    this.show(text);
    this.#edited();
  }

  markInvalid(invalid) {
    setAttribute(this.#area, "aria-invalid", invalid && "true");
  }

  /** Picks out these lines' numbers. */
  markLines(numbers) {
    this.#marked = numbers;
    this.#number();
  }

  selectLine(number) {
    const lines = this.text.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    this.#area.focus();
    this.#area.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
    const lineHeight = Number.parseFloat(getComputedStyle(this.#area).lineHeight);
    this.#area.scrollTo(0, number * lineHeight - this.#area.clientHeight / 2);
  }

  #edited() {
    this.#number();
    try {
      sessionStorage.setItem(this.#key, this.text);
    } catch {
      // Storage that is full or switched off only costs the copy.
    }
  }

  #number() {
    const parts = [""];
    for (let number = 1, last = this.text.split("\n").length; number <= last; number++) {
      if (this.#marked.includes(number)) parts.push(element("mark", {}, `›${number}`), "");
      else parts[parts.length - 1] += `${number}\n`;
    }
    this.#gutter.replaceChildren(...parts);
  }
}
