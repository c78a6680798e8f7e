// Around the keys: repeaters, lamps and distants' manettes in the margin, the individual levers, the next box.

import { describe } from "../../../diagram/descriptions.js";
import { byId, setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { mayWork } from "../../seats.js";
import { onKeys } from "../common/gestures.js";
import { joinFacts } from "../common/marks.js";
import { TabStop } from "../common/tabstop.js";

const OTHER = { left: "right", right: "left" };

const isBarred = (state, road) => state.barred.some((place) => place.id === road);

export function showMargins(root, panel) {
  const { link, plan, act } = panel;
  const all = (selector) => [...root.querySelectorAll(selector)];
  const onClick = (selector, commandOf) => {
    for (const button of all(selector))
      button.addEventListener("click", () => act(commandOf(button, link.state)));
  };
  const roadOf = (button) => button.closest("[data-shared]").dataset.shared;

  onClick("[data-distant]", ({ dataset }, state) => toggled("distant", dataset.distant, state.distants));
  onClick("[data-signal-lever]", ({ dataset }, state) =>
    toggled("signal_lever", dataset.signalLever, state.signal_levers),
  );
  onClick("[data-points]", ({ dataset: { points: id } }, state) => ({
    do: "points_lever",
    id,
    lie: OTHER[state.points[id].commanded],
  }));
  onClick("[data-accept]", (button) => ({ do: "accept", id: roadOf(button) }));
  onClick("[data-disengage]", (button, state) => disengaging(roadOf(button), state));
  for (const button of all("[data-signal]")) {
    const thing = { kind: "signal", id: button.dataset.signal };
    button.addEventListener("click", () => panel.tools.open(thing, button));
  }
  const tumblers = new TabStop(all(".tumbler"));
  for (const button of tumblers.handles) onKeys(button, { walking: tumblers.arrowsFrom(button) });
  offerTumblers(byId("show-tumblers"));

  link.onDraw((state, changed) => {
    if (changed.has("signals", "distants")) {
      for (const node of all("[data-repeats]"))
        setAttribute(node, "data-aspect", state.signals[node.dataset.repeats].aspect);
      for (const button of all("[data-signal]"))
        name(button, describe({ kind: "signal", id: button.dataset.signal }, plan, state));
      for (const button of all("[data-distant]"))
        button.ariaChecked = state.distants[button.dataset.distant].on;
    }
    if (changed.has("points", "signal_levers")) {
      for (const button of all("[data-signal-lever]"))
        button.ariaChecked = state.signal_levers[button.dataset.signalLever].on;
      for (const button of all("[data-points]")) {
        const { points: id } = button.dataset;
        setAttribute(button, "data-lie", state.points[id].commanded);
        name(button, say("aster.points_lever", { id, lie: state.points[id].commanded }));
      }
    }
    if (changed.has("correspondence", "barred")) drawNextBox(all, state);
  });
}

/** The same controls, in the tools of the object that each one works. */
export function marginOffers({ kind, id }, table, state) {
  const offer = (key, label, command, pressed) => ({
    key,
    about: say(`aster.${key}_about`),
    buttons: [{ label, command, pressed }],
  });
  if (kind === "place" && table.shared_roads.includes(id) && mayWork(state, table.next_box))
    return [offer("disengage", say("aster.disengage"), disengaging(id, state), isBarred(state, id))];
  if (kind !== "signal" || !mayWork(state, table.signaller)) return [];
  return Object.entries({ distant: state.distants, signal_lever: state.signal_levers })
    .filter(([, rows]) => id in rows)
    .map(([control, rows]) =>
      offer(control, say(`aster.${control}`, { id }), toggled(control, id, rows), rows[id].on),
    );
}

/** On a small screen the individual levers share their place with the look inside. */
function offerTumblers(button) {
  const inside = byId("look-inside");
  inside.addEventListener("click", () => setAttribute(button, "aria-expanded", "false"));
  button.addEventListener("click", () => {
    const wanted = button.ariaExpanded === "false";
    if (wanted && inside.ariaPressed === "true") inside.click();
    setAttribute(button, "aria-expanded", String(wanted));
  });
}

function toggled(control, id, rows) {
  return { do: control, id, on: !rows[id].on };
}

function disengaging(road, state) {
  return { do: "disengage", id: road, on: !isBarred(state, road) };
}

function drawNextBox(all, state) {
  for (const bulb of all("[data-lamp-of]")) {
    const road = bulb.dataset.lampOf;
    const lamp = state.correspondence[road].lamp ?? "out";
    const facts = [say(`aster.lamp.${lamp}`, { road }), isBarred(state, road) && say("aster.lamp.barred")];
    setAttribute(bulb, "data-lamp", lamp);
    setAttribute(bulb, "data-barred", isBarred(state, road));
    name(bulb, joinFacts(...facts));
  }
  for (const row of all("[data-shared]")) {
    const road = row.dataset.shared;
    setAttribute(row, "data-sent", state.correspondence[road].lamp === "sent");
    row.querySelector("[data-disengage]").ariaPressed = isBarred(state, road);
  }
}

function name(node, words) {
  setAttribute(node, "aria-label", words);
  setAttribute(node, "title", words);
}
