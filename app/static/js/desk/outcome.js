// The line under the tabs that says what became of the last thing asked.

import { setAttribute, setText } from "../dom.js";
import { language, say } from "../words.js";

const GOOD_NEWS_MS = 15_000; // a refusal stays until the next action

export class Outcome {
  #timer = 0;
  #culprit = null;

  constructor(root) {
    this.root = root;
    root.querySelector("button").addEventListener("click", () => {
      (this.#culprit?.checkVisibility()
        ? this.#culprit
        : root.parentNode.querySelector("[role=tab][aria-selected=true]")
      ).focus();
      this.tell("");
    });
  }

  tell(text) {
    this.#show(text, text && "done");
    this.#timer = setTimeout(() => this.#show("", ""), GOOD_NEWS_MS);
  }

  /** `field`, if given, is the input to correct. */
  refuse(text, field = null) {
    this.#show(text, "refused");
    this.#culprit = field;
    field?.setAttribute("aria-invalid", "true");
    field?.focus();
  }

  /** Whether the fields are fit to send. If not, says what is wrong with the first that is not. */
  accepts(...fields) {
    const wrong = fields.find((field) => !field.validity.valid || (field.required && !field.value.trim()));
    if (!wrong) return true;
    const [min, max] = [wrong.min, wrong.max].map((limit) => Number(limit).toLocaleString(language));
    const name = wrong.labels[0].querySelector("span").textContent;
    this.refuse(
      say(`desk.invalid.${wrong.type === "number" ? "number" : "empty"}`, { name, min, max }),
      wrong,
    );
    return false;
  }

  #show(text, tone) {
    clearTimeout(this.#timer);
    this.#culprit?.removeAttribute("aria-invalid");
    setText(this.root.querySelector("p"), text);
    setAttribute(this.root, "data-tone", tone || null);
  }
}
