// The Trains tab: add a train, and delay, hold or cancel any that is here or due.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { language, say, sayTime } from "../words.js";
import { isOnTrack, thingButton, trainIds } from "./things.js";

export function showTrains(desk) {
  desk.tabs.onDraw("trains", ["due", "motion", "numbers", "delay"], (state) =>
    drawTrainRows(byId("train-list"), trainIds(state), desk),
  );
  byId("delay").addEventListener("input", () => desk.link.redraw("delay"));
  listenForNewTrains(desk);
}

/** Opens the form for a new train, starting from a place. */
export function offerTrainAt(place, { tabs }) {
  const { at, number } = byId("add-train").elements;
  tabs.open("trains");
  byId("adding").open = true;
  at.value = place;
  at.dispatchEvent(new Event("change"));
  number.focus();
}

export function drawTrainRows(list, ids, desk) {
  syncChildren(list, ids, {
    key: (id) => id,
    create: (id) => createRow(id, desk),
    update: (row, id) => updateRow(row, id, desk.link.state),
  });
}

function createRow(id, desk) {
  const name = say("panel.name.train", { id });
  return element(
    "li",
    { class: "train" },
    element(
      "div",
      { class: "line" },
      element(
        "span",
        {},
        thingButton({ kind: "train", id }, desk, id),
        " ",
        element("span", { class: "label" }),
      ),
      element("span", { class: "movement soft" }),
    ),
    element(
      "div",
      { class: "line", role: "group", "aria-label": name },
      element("span", { class: "badge" }),
      element("button", { class: "delay", onclick: () => delay(id, desk) }),
      element("button", { class: "hold", onclick: () => hold(id, desk) }),
      cancelButton(id, desk),
    ),
  );
}

function updateRow(row, id, state) {
  const movement = state.due.find((each) => each.train === id);
  const motion = state.motion[id];
  const isTelling = motion && (isOnTrack(id, state) || motion.status !== "outside" || !movement);
  const status = isTelling ? say(`desk.status.${motion.status}`) : say(`panel.due.status.${movement.status}`);
  setAttribute(row, "data-status", motion?.status);
  setText(row.querySelector(".label"), movement?.label ?? state.numbers[id]?.label ?? "");
  setText(row.querySelector(".badge"), status);
  setText(row.querySelector(".delay"), say("desk.trains.delay", { minutes: byId("delay").value || "…" }));
  setText(
    row.querySelector(".hold"),
    say(motion?.status === "held" ? "desk.trains.release" : "desk.trains.hold"),
  );
  setText(
    row.querySelector(".movement"),
    movement
      ? `${sayTime(movement.time_ms)} ${movement.from} → ${movement.to ?? "…"}`
      : (state.trains[id].sections.at(-1) ?? ""),
  );
}

function delay(id, { act, outcome, tabs }) {
  const field = byId("delay");
  if (!field.validity.valid) tabs.open("trains");
  if (!outcome.accepts(field)) return;
  const done = say("desk.trains.delayed", { id, minutes: field.valueAsNumber.toLocaleString(language) });
  act({ do: "delay", id, seconds: Math.round(field.valueAsNumber * 60) }, done);
}

function hold(id, { act, link }) {
  const on = link.state.motion[id]?.status !== "held";
  act({ do: "hold", id, on }, say(on ? "desk.trains.held" : "desk.trains.released", { id }));
}

/** Nothing brings a cancelled train back, and the list moves under the hand: so it takes two clicks. */
function cancelButton(id, { act }) {
  const button = element("button", { class: "cancel" }, say("desk.trains.cancel"));
  const arm = (armed) => {
    setText(button, say(armed ? "desk.trains.sure" : "desk.trains.cancel"));
    button.classList.toggle("danger", armed);
  };
  button.addEventListener("blur", () => arm(false));
  button.addEventListener("click", () => {
    const armed = button.classList.contains("danger");
    if (armed) act({ do: "cancel", id }, say("desk.trains.cancelled", { id }));
    arm(!armed);
    button.focus(); // Safari gives a clicked button no focus to lose
  });
  return button;
}

function listenForNewTrains({ plan, act, outcome }) {
  const form = byId("add-train");
  const { number, at, to, kind, length_m, label } = form.elements;

  const offerDestinations = () => {
    const chosen = to.value;
    const ends = plan.places[at.value].destinations.filter((id) =>
      ["platform", "line"].includes(plan.places[id].kind),
    );
    to.replaceChildren(
      element("option", { value: "" }, say("desk.trains.anywhere")),
      ...ends.map((id) => element("option", { value: id, selected: id === chosen }, id)),
    );
  };
  at.addEventListener("change", offerDestinations);
  offerDestinations();

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!outcome.accepts(number, length_m)) return;
    const train = {
      id: number.value.trim(),
      at: at.value,
      to: to.value || null,
      kind: kind.value,
      length_m: length_m.valueAsNumber,
      label: label.value,
    };
    const added = await act({ do: "train", ...train }, say("desk.trains.added", train));
    if (added && number.value.trim() === train.id) number.value = "";
  });
}
