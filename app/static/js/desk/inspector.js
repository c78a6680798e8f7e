// The Object tab: one thing as it is and as it is shown, with every fault that it can have.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say, sayList } from "../words.js";
import { courseOf, endFault, faultName, sayEnding, sayFault } from "./faults.js";
import { marker } from "./markers.js";
import { setRandomFaults } from "./random.js";
import { faultsOpenTo, isOnTrack, keyOf, nameOf, trainIds } from "./things.js";
import { drawTrainRows, offerTrainAt } from "./trains.js";
import { sayReally, sayShown } from "./truth.js";
import { sayTrigger, When } from "./when.js";

export function showInspector(desk) {
  const { link, plan, tabs } = desk;
  const root = byId("inspector");
  const heading = root.querySelector("h2");
  const when = new When(byId("when"), desk);
  let inspected = null;
  let faults = [];

  for (const swatch of document.querySelectorAll(".swatch")) swatch.append(marker(swatch.dataset.marker));

  const close = () => {
    const { opener } = desk;
    desk.pick(null);
    inspected = null;
    const drawer = opener?.closest("[role=tabpanel]");
    if (drawer) tabs.open(drawer.id);
    opener?.focus();
    if (document.activeElement !== opener || opener === document.body) (drawer ?? byId("find")).focus();
  };
  root.querySelector(".close").addEventListener("click", close);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented && root.checkVisibility()) close();
  });
  byId("add-here").addEventListener("click", () => offerTrainAt(desk.picked.id, desk));

  link.onDraw((state) => {
    if (byId("object").hidden) return;
    const thing = desk.picked;
    byId("guide").hidden = thing !== null;
    root.hidden = thing === null;
    if (!thing) return;
    setText(heading, nameOf(thing, plan));
    drawReading(byId("really"), sayReally(thing, plan, state));
    drawReading(byId("shown"), withoutName(sayShown(thing, plan, state), nameOf(thing, plan)));
    const isKnownTrain = thing.kind === "train" && trainIds(state).includes(thing.id);
    drawTrainRows(byId("this-train"), isKnownTrain ? [thing.id] : [], desk);
    if (thing === inspected) return;
    inspected = thing;
    // What stands comes first, in sight. The order then holds, so that no button moves under the hand.
    const stands = (fault) => courseOf(fault, state).standing;
    faults = faultsOpenTo(thing, desk).sort((a, b) => stands(b) - stands(a));
    if (thing.kind === "train" && !isOnTrack(thing.id, state)) when.suggestTrain(thing.id);
    // The keyboard goes on from here, and Escape takes it back.
    byId("object").scrollTop = 0;
    heading.focus({ preventScroll: true });
    root.closest(".drawers").scrollIntoView({ block: "nearest" }); // on a narrow screen it is under the diagrams
  });

  tabs.onDraw("object", ["picked", "when", "faults", "planned", "desk", "due", "motion"], (state) => {
    const thing = desk.picked;
    if (!thing) return;
    const place = thing.kind === "place" && plan.places[thing.id];
    byId("add-here").hidden = !(place?.inbound && place.kind !== "sas");
    byId("when").hidden = faults.length === 0;
    setText(byId("no-offers"), faults.length === 0 ? say("desk.object.cannot_fail") : "");
    when.draw(state);
    syncChildren(byId("offers"), faults, {
      key: keyOf,
      create: (fault) => createOffer(fault, desk, when),
      update: (row, fault) => updateOffer(row, fault, state, when),
    });
  });
}

/** The heading has already named it. */
function withoutName(text, name) {
  return text.startsWith(name) ? text.slice(name.length).replace(/^[\s:,·]+/, "") || text : text;
}

function drawReading(node, text) {
  setText(node, text);
  for (const each of [node, node.previousElementSibling]) setAttribute(each, "hidden", !text);
}

function createOffer(fault, desk, when) {
  const note = (part) => [
    element("i", {}, say(`desk.object.${part}`)),
    ` ${say(`desk.${part}.${fault.kind}`)} `,
  ];
  const act = () => {
    const ends = when.choice === "now" && courseOf(fault, desk.link.state).standing;
    return ends ? endFault(fault, desk) : bringOn(fault, desk, when);
  };
  return element(
    "li",
    { class: "offer" },
    element("div", { class: "line" }, faultName(fault, desk.catalogue), element("button", { onclick: act })),
    element(
      "div",
      { class: "line course" },
      element("span"),
      element("button", { onclick: () => endFault(fault, desk) }),
    ),
    element("p", {}, ...note("symptom"), ...note("way_out")),
  );
}

/** With "now" chosen, a fault's one button injects it and then repairs it, so the hand need not move. */
function updateOffer(row, fault, state, when) {
  const course = courseOf(fault, state);
  const random = state.desk.random_faults;
  const isDrawn = random.per_hour > 0 && random.id === fault.id && random.kinds.includes(fault.kind);
  const repairs = when.choice === "now" && course.standing;
  const [main, end] = row.querySelectorAll("button");
  const notes = [
    course.standing && say("desk.faults.is_standing"),
    ...course.plans.map((plan) => sayTrigger(plan, state.time_ms)),
    isDrawn && say("desk.random.drawn", random),
  ].filter(Boolean);
  const label = (button, action) => {
    setText(button, action);
    setAttribute(
      button,
      "aria-label",
      say("desk.object.action", { action, name: say(`fault.${fault.kind}`) }),
    );
  };
  label(main, repairs ? sayEnding(course) : say(`desk.when.do.${when.choice}`));
  label(end, sayEnding(course));
  setAttribute(main, "class", repairs && "primary");
  setAttribute(end, "hidden", repairs || !(course.standing || course.plans.length > 0));
  setAttribute(row, "data-standing", course.standing);
  setAttribute(end.parentNode, "hidden", notes.length === 0);
  setText(end.previousSibling, sayList(notes));
}

function bringOn(fault, desk, when) {
  const trigger = when.read();
  const { state } = desk.link;
  if (!trigger) return;
  if (trigger.per_hour) {
    const { per_hour, id, kinds } = state.desk.random_faults;
    const isSameThing = per_hour > 0 && id === fault.id;
    const open = faultsOpenTo(desk.picked, desk).map((each) => each.kind);
    const kept = isSameThing ? kinds.filter((kind) => kind !== fault.kind && open.includes(kind)) : [];
    return setRandomFaults({ ...trigger, id: fault.id, kinds: [...kept, fault.kind] }, desk);
  }
  const facts = { fault: sayFault(fault, desk) };
  let done = say("desk.faults.injected", facts);
  if (when.choice !== "now") {
    const isAwaited = !trigger.when_train || trainIds(state).includes(trigger.when_train);
    const key = isAwaited ? "desk.faults.was_planned" : "desk.faults.was_planned_blind";
    done = say(key, { ...facts, when: sayTrigger(trigger, state.time_ms) });
  }
  return desk.act({ do: "fault", ...fault, ...trigger }, done);
}
