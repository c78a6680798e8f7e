// The faults that stand, those that are planned, and the incidents: in the Faults tab and over the true diagram.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayList, sayTime } from "../words.js";
import { keyOf, thingButton, thingOf } from "./things.js";
import { sayTrigger } from "./when.js";

const SHOWN_INCIDENTS = 50;

/** Whether a {kind, id} stands, and the plans that wait to bring it on. */
export function courseOf(fault, state) {
  const isSame = (other) => keyOf(other) === keyOf(fault);
  return { standing: state.faults.some(isSame), plans: state.planned.filter(isSame) };
}

/** One command repairs a fault that stands, and otherwise drops its plans. */
export function sayEnding({ standing }) {
  return say(standing ? "desk.faults.repair" : "desk.faults.drop");
}

export function sayFault(fault, { catalogue }) {
  return say(catalogue[fault.kind].strikes === "box" ? `fault.${fault.kind}` : "desk.faults.on", fault);
}

export function endFault({ kind, id }, desk) {
  const { standing } = courseOf({ kind, id }, desk.link.state);
  const done = say(standing ? "desk.faults.repaired" : "desk.faults.dropped", {
    fault: sayFault({ kind, id }, desk),
  });
  return desk.act({ do: "repair", kind, id }, done);
}

export function faultName({ kind }, catalogue) {
  const warning = { class: "badge unsafe", title: say("desk.faults.unsafe_about") };
  return element(
    "span",
    {},
    element("b", {}, say(`fault.${kind}`)),
    " ",
    !catalogue[kind].fails_safe && element("span", warning, say("desk.faults.unsafe")),
  );
}

export function showFaults(desk) {
  const { link, tabs } = desk;

  link.onDraw((state, changed) => {
    if (!changed.has("faults", "incidents")) return;
    tabs.tally("faults", state.faults.length);
    drawChips(state, desk);
  });

  tabs.onDraw("faults", ["faults", "planned", "incidents"], (state) => {
    const planned = [...new Map(state.planned.map((plan) => [keyOf(plan), plan])).values()];
    drawFaultRows(byId("standing"), state.faults, desk, (fault) => say(`desk.way_out.${fault.kind}`));
    drawFaultRows(byId("planned"), planned, desk, (fault) =>
      sayList(courseOf(fault, state).plans.map((plan) => sayTrigger(plan, state.time_ms))),
    );
    syncChildren(byId("incidents"), state.incidents.slice(-SHOWN_INCIDENTS).reverse(), {
      key: (incident) => JSON.stringify(incident),
      create: (incident) => createIncident(incident, desk),
    });
  });
}

function drawFaultRows(list, faults, desk, sayNote) {
  syncChildren(list, faults, {
    key: keyOf,
    create: (fault) =>
      element(
        "li",
        {},
        element(
          "div",
          { class: "line" },
          element(
            "span",
            {},
            thingButton(thingOf(fault, desk.catalogue), desk),
            " · ",
            faultName(fault, desk.catalogue),
          ),
          element("button", { onclick: () => endFault(fault, desk) }),
        ),
        element("p"),
      ),
    update(row, fault) {
      const button = row.firstChild.lastChild;
      const action = sayEnding(courseOf(fault, desk.link.state));
      setText(button, action);
      setAttribute(button, "aria-label", say("desk.object.action", { action, name: sayFault(fault, desk) }));
      setText(row.lastChild, sayNote(fault));
    },
  });
}

function createIncident({ kind, time_ms, trains, at }, desk) {
  return element(
    "li",
    {},
    element("time", {}, sayTime(time_ms, { seconds: true })),
    " ",
    element("b", { class: "error" }, say(`incident.${kind}`)),
    ...[at, ...trains.map((id) => ({ kind: "train", id }))].flatMap((thing) => [
      " · ",
      thingButton(thing, desk),
    ]),
  );
}

function showIncidents({ tabs }) {
  tabs.open("faults");
  byId("faults").focus();
  requestAnimationFrame(() => byId("incidents").firstElementChild?.scrollIntoView({ block: "nearest" }));
}

/** The latest incident, then the standing faults, newest first: in sight whichever tab is open. */
function drawChips(state, desk) {
  const incident = state.incidents.at(-1);
  const chips = state.faults.toReversed().map((fault) => ({
    text: sayFault(fault, desk),
    open: () => desk.pick(thingOf(fault, desk.catalogue)),
  }));
  if (incident) {
    const text = `${sayTime(incident.time_ms)} ${say(`incident.${incident.kind}`)}`;
    chips.unshift({ text, open: () => showIncidents(desk), style: "incident" });
  }
  syncChildren(byId("troubles"), chips, {
    key: (chip) => chip.text,
    create: ({ text, open, style }) =>
      element("li", { class: style }, element("button", { onclick: open }, text)),
  });
}
