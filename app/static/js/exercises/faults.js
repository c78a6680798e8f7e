// The scripted faults: a row for each, and a ring on the diagram round whatever they strike.

import { Diagram } from "../diagram/diagram.js";
import { byId, readJson, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";

const TRIGGERS = ["at", "when_train"];

const catalogue = readJson("catalogue");
const control = (row, key) => row.querySelector(`[data-key="${key}"]`);
const drawnAs = (kind) => (catalogue[kind].strikes === "line" ? "place" : catalogue[kind].strikes);

export class FaultList {
  #list = byId("faults");

  constructor() {
    const root = document.querySelector(".diagram");
    this.diagram = new Diagram(root, readJson("plan"));
    this.diagram.draw(readJson("at-rest"));
    // On this page the wheel scrolls. With Ctrl, as in a pinch, it zooms.
    root.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), { capture: true });
    this.diagram.onPick((thing) => this.#addAt(thing));
    byId("add-fault").addEventListener("click", () => this.#add({ kind: Object.keys(catalogue)[0] }));
    this.#list.addEventListener("change", () => this.#draw());
    this.#list.addEventListener("click", ({ target }) => {
      if (!target.matches("button")) return;
      target.closest("li").remove();
      this.#changed();
      byId("add-fault").focus();
    });
  }

  get faults() {
    return [...this.#list.children].map((row) => {
      const trigger = control(row, "trigger").value;
      const keys = trigger ? ["kind", "id", trigger] : ["kind", "id"];
      return Object.fromEntries(keys.map((key) => [key, control(row, key).value.trim()]));
    });
  }

  set faults(faults) {
    this.#list.replaceChildren(...faults.map(rowOf));
    this.#draw();
  }

  /** The field that is most likely at fault when the server refuses a row. */
  field(index, key) {
    const row = this.#list.children[index];
    return row && control(row, key);
  }

  /** A platform's plate stands for its track circuit, which has the same name. */
  #addAt({ kind, id }) {
    const kinds = Object.keys(catalogue).filter((each) => catalogue[each].victims?.includes(id));
    const fitting = (drawn) => kinds.find((each) => drawnAs(each) === drawn);
    const fault = fitting(kind) ?? fitting("section");
    if (fault) this.#add({ kind: fault, id });
  }

  #add(fault) {
    if (byId("add-fault").disabled) return;
    const row = this.#list.appendChild(rowOf(fault));
    this.#changed();
    control(row, "kind").focus();
  }

  #changed() {
    this.#list.dispatchEvent(new Event("change", { bubbles: true }));
  }

  #draw() {
    [...this.#list.children].forEach(drawRow);
    byId("add-fault").disabled = this.#list.children.length >= Number(this.#list.dataset.most);
    const known = this.faults.filter(({ kind }) => kind in catalogue);
    this.diagram.mark(
      "blocker",
      known.map(({ kind, id }) => ({ kind: drawnAs(kind), id })),
    );
  }
}

function rowOf(fault) {
  const row = byId("fault").content.firstElementChild.cloneNode(true);
  // One that this box cannot have stays on show, for the server to say so.
  if (!(fault.kind in catalogue))
    control(row, "kind").add(new Option(say(`fault.${fault.kind}`), fault.kind));
  for (const key of ["kind", "id", ...TRIGGERS]) control(row, key).value = fault[key] ?? "";
  control(row, "trigger").value = TRIGGERS.find((key) => key in fault) ?? "";
  return row;
}

function drawRow(row, index) {
  const kind = control(row, "kind").value;
  const { strikes, victims, fails_safe: failsSafe = true } = catalogue[kind] ?? {};
  const id = control(row, "id");
  if (strikes === "box") [id.value] = victims;
  id.readOnly = strikes === "box";
  id.placeholder = strikes ? say(`thing.${strikes}`) : "";
  setAttribute(id, "list", victims ? `victims-${kind}` : "trains");
  for (const key of TRIGGERS) {
    control(row, key).hidden = control(row, "trigger").value !== key;
    control(row, key).disabled = control(row, key).hidden;
  }
  setAttribute(row.firstElementChild, "aria-label", say("exercise.fault", { number: index + 1 }));
  row.querySelector(".badge").hidden = failsSafe;
  setText(row.querySelector(".symptom"), say(`desk.symptom.${kind}`));
}
