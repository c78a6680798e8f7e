// The top bar's lamps: the buzzer, the supply, each alarm, and reminders of what has been overridden.

import { thingOfAlarm } from "../diagram/diagram.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say } from "../words.js";
import { thingOfPermit } from "./permits.js";

const GRACE_MS = 1000;

export function showAlarms({ link, plan, diagram, tools, raisedAt }) {
  let since = new Map(); // when each alarm was first heard of, in the shift's time
  let announced = "";

  const open = (thing, button) => {
    diagram.reveal(thing);
    tools?.open(thing, button);
  };

  link.onChange((state, changes) => {
    if (changes && !changes.alarms) return;
    const began = (alarm) => raisedAt?.(alarm) ?? since.get(keyOf(alarm)) ?? state.time_ms;
    since = new Map(state.alarms.map((alarm) => [keyOf(alarm), began(alarm)]));
  });

  link.onDraw((state, changed) => {
    if (changed.has("box", "alarms")) drawPilots(state);
    if (!changed.has("alarms", "permits", "releases", "flags") && since.size === 0) return;
    // Points that are merely moving have their yellow lamp and the buzzer. Only those that linger are listed.
    const lasting = state.alarms.filter(
      (alarm) =>
        alarm.kind !== "supply" &&
        (alarm.kind !== "points" || state.time_ms - since.get(keyOf(alarm)) > plan.points_ms + GRACE_MS),
    );
    const chips = [...lasting.map(alarmChip), ...reminders(state)];
    syncChildren(byId("alarms"), chips, {
      key: (chip) => chip.text,
      create: ({ text, thing, reminder }) =>
        element(
          "li",
          { class: reminder && "reminder" },
          element("button", { onclick: (event) => open(thing, event.currentTarget) }, text),
        ),
    });
    const news = lasting.map((alarm) => alarmChip(alarm).text).join(". ");
    if (news !== announced) setText(byId("announcer"), news);
    announced = news;
  });
}

function keyOf({ kind, id }) {
  return `${kind} ${id}`;
}

function alarmChip(alarm) {
  return { text: say(`panel.alarm.${alarm.kind}`, alarm), thing: thingOfAlarm(alarm) };
}

function reminders({ releases, flags, permits }) {
  return [
    ...releases.map((thing) => ({ text: say(`panel.released.${thing.kind}`, thing), thing })),
    ...flags.map((thing) => ({ text: say("panel.flagged", thing), thing })),
    ...permits.map((permit) => ({ text: say("panel.permitted", permit), thing: thingOfPermit(permit) })),
  ].map((chip) => ({ ...chip, reminder: true }));
}

function drawPilots(state) {
  const { sounding } = state.box.buzzer;
  setAttribute(byId("buzzer"), "data-lit", sounding);
  if (!byId("supply")) return;
  setAttribute(byId("buzzer"), "aria-label", sounding && say("panel.buzzer_sounding"));
  setAttribute(byId("supply"), "data-lit", supplyOf(state) !== "mains");
  setText(byId("supply"), say(`panel.supply.${supplyOf(state)}`));
}

/** "mains", "battery", "low" or "none". */
export function supplyOf(state) {
  return state.alarms.find((alarm) => alarm.kind === "supply")?.id ?? state.box.supply.source;
}
