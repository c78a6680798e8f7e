// The form as an exercise file in JSON, and back. A field's name is its key in the file: "aids.routes".

import { byId } from "../dom.js";
import { language } from "../words.js";
import { FaultList } from "./faults.js";

export class Draft {
  form = byId("draft");
  #faults = new FaultList();
  #given = {}; // what the form has no field for, such as a name's other language, is kept from here

  constructor() {
    this.form.addEventListener("change", () => this.#drawAids());
  }

  get value() {
    const draft = structuredClone(this.#given);
    for (const field of this.#fields) {
      const [table, key] = placeOf(draft, field.name);
      const typed = readField(field);
      if (typed === "") delete table[key];
      else if (typed !== shownOf(table[key])) table[key] = typed;
    }
    if (!draft.random_faults.per_hour) delete draft.random_faults;
    return { ...draft, faults: this.#faults.faults };
  }

  set value(draft) {
    this.#given = draft;
    for (const field of this.#fields) {
      const [table, key] = placeOf(structuredClone(draft), field.name);
      if (field.type === "checkbox") field.checked = table[key] ?? key !== "examination";
      else field.value = shownOf(table[key]) ?? field.defaultValue;
    }
    this.#faults.faults = draft.faults ?? [];
    this.#drawAids();
  }

  /** By the path that the server gives with a mistake. */
  field([key, index, part]) {
    return key === "faults" ? this.#faults.field(index, part) : this.form.elements.namedItem(key ?? "");
  }

  get #fields() {
    return this.form.querySelectorAll("[name]");
  }

  #drawAids() {
    const { elements } = this.form;
    byId("aids").disabled = elements.examination.checked;
    elements["aids.assisted"].disabled = !elements["aids.routes"].checked;
  }
}

function placeOf(draft, name) {
  const [first, second] = name.split(".");
  if (second) draft[first] ??= {};
  return second ? [draft[first], second] : [draft, first];
}

function readField(field) {
  if (field.type === "checkbox") return field.checked;
  if (field.value.trim() === "") return "";
  if (field.type === "number") return field.valueAsNumber;
  return field.type === "textarea" ? field.value : field.value.trim();
}

/** A text may be given in each language. */
function shownOf(value) {
  return typeof value === "object" ? (value[language] ?? Object.values(value)[0]) : value;
}
