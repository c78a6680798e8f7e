// The frame in one strip: how each lever stands, and who is at each position. A click inspects a lever.

import { byId, setAttribute, setText } from "../dom.js";
import { sayName } from "../panel/seats.js";
import { say, sayList } from "../words.js";
import { onShortcut, stepAmong } from "./keys.js";
import { keyOf, nameOf, thingOf } from "./things.js";
import { sayShown } from "./truth.js";

export function showLevers(desk) {
  const { link, plan, catalogue } = desk;
  const strip = byId("levers");
  const buttons = [...strip.querySelectorAll("button")];
  const thingAt = (button) => ({ kind: "lever", id: button.dataset.id });

  for (const group of strip.children) group.style.flexGrow = group.querySelectorAll("button").length;
  for (const button of buttons) {
    button.addEventListener("click", () => desk.pick(thingAt(button)));
    button.addEventListener("focus", () => {
      for (const each of buttons) each.tabIndex = each === button ? 0 : -1;
    });
  }
  buttons[0].tabIndex = 0;
  strip.addEventListener("keydown", (event) => stepAmong(buttons, event));
  onShortcut("l", () => buttons.find((button) => button.tabIndex === 0).focus());

  link.onDraw((state, changed) => {
    if (changed.has("people", "box")) drawHolders(strip, state);
    if (!changed.has("levers", "collars", "faults", "planned", "picked")) return;
    const keysOf = (faults) => new Set(faults.map((fault) => keyOf(thingOf(fault, catalogue))));
    const [faulty, planned] = [keysOf(state.faults), keysOf(state.planned)];
    for (const button of buttons) {
      const thing = thingAt(button);
      const key = keyOf(thing);
      const { sense, notch } = state.levers[thing.id];
      const reading = [sayShown(thing, plan, state), faulty.has(key) && say("fault.lever_lock")].filter(
        Boolean,
      );
      const label = say("desk.object.reading", { name: nameOf(thing, plan), reading: reading.join(", ") });
      setAttribute(button, "aria-label", label);
      setAttribute(button, "title", label);
      setAttribute(button, "data-stroke", sense && say(`frame.arrow.${sense}`) + notch);
      setAttribute(button, "data-collar", thing.id in state.collars);
      setAttribute(button, "data-fault", faulty.has(key) ? "standing" : planned.has(key) && "planned");
      setAttribute(button, "data-picked", desk.picked !== null && keyOf(desk.picked) === key);
    }
  });
}

function drawHolders(strip, state) {
  const present = Object.values(state.people).filter((person) => person.present);
  for (const group of strip.children) {
    const { position } = group.dataset;
    const names = present
      .filter((person) => person.positions.includes(position))
      .map((person) => sayName(person.name));
    if (state.box.robot.positions.includes(position)) names.push(say("frame.robot"));
    setText(group.querySelector(".holder"), names.length > 0 ? sayList(names) : say("desk.class.nobody"));
    setAttribute(group, "data-vacant", names.length === 0);
  }
}
