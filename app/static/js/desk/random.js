// Faults drawn at random. A shift has one such setting: for the whole station, or for one object.

import { byId, setText } from "../dom.js";
import { language, say, sayList } from "../words.js";
import { nameOf, thingOf } from "./things.js";

export function setRandomFaults(setting, desk) {
  return desk.act({ do: "random_faults", ...setting }, saySetting(setting, desk));
}

export function showRandomFaults(desk) {
  const { link, outcome } = desk;
  const form = byId("random");
  const rate = form.elements.per_hour;
  const boxes = [...form.elements.kinds];
  const ticked = () => boxes.filter((box) => box.checked).map((box) => box.value);
  const count = () =>
    setText(
      form.querySelector("summary"),
      say("desk.random.kinds", { count: ticked().length, all: boxes.length }),
    );

  // The form starts from what is in force; after that it is the instructor's draft, and is left alone.
  const inForce = link.state.desk.random_faults;
  if (inForce.per_hour > 0 && inForce.id === null) {
    rate.value = inForce.per_hour;
    if (inForce.kinds.length > 0) for (const box of boxes) box.checked = inForce.kinds.includes(box.value);
  }
  count();

  form.addEventListener("change", count);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!outcome.accepts(rate)) return;
    if (ticked().length > 0) return setRandomFaults({ per_hour: rate.valueAsNumber, kinds: ticked() }, desk);
    form.querySelector("details").open = true;
    outcome.refuse(say("desk.invalid.no_kinds"), boxes[0]);
  });
  byId("random-stop").addEventListener("click", () => setRandomFaults({ per_hour: 0 }, desk));

  link.onDraw((state, changed) => {
    if (!changed.has("desk")) return;
    const setting = state.desk.random_faults;
    setText(byId("random-state"), saySetting(setting, desk));
    byId("random-state").classList.toggle("running", setting.per_hour > 0);
  });
}

function saySetting({ per_hour, kinds, id }, { plan, catalogue }) {
  if (per_hour === 0) return say("desk.random.off");
  const rate = per_hour.toLocaleString(language);
  if (!id) return say("desk.random.station", { rate });
  // Sent over the API without kinds, a setting names an id but not what sort of thing that is.
  const name = kinds.length > 0 ? nameOf(thingOf({ kind: kinds[0], id }, catalogue), plan) : id;
  const faults = sayList(kinds.map((kind) => say(`fault.${kind}`))) || say("desk.random.any");
  return say("desk.random.object", { rate, name, faults });
}
