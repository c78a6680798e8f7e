// Who is present, what each has done lately, and (for the instructor) what is left to the robot.

import { byId, element, setText, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";
import { isAlone, ROBOT, sayName, saySeat } from "./seats.js";

const KEPT_DEEDS = 30;
// What anyone in the cabin would see done. The instructor's screen is sent more, and may be on the projector.
const DEEDS =
  /^(lever_moved|control_worked|collar_|permit_given|seal_broken|resealed|flag_|line_described|order_changed)/;

export function showPeople({ link, plan, diagram, act, why }) {
  const dialog = byId("people");
  const switches = [...byId("robot").querySelectorAll("input")];
  const deeds = [];
  let count = 0;

  const open = () => {
    dialog.showModal();
    link.redraw("people");
  };
  byId("open-people").addEventListener("click", open);
  byId("take-position").addEventListener("click", () => {
    open();
    switches[0].focus();
  });

  const positionsWhere = (checked) =>
    switches.filter((box) => box.checked === checked).map((box) => box.value);

  // Where the robot covers whatever nobody holds, the instructor takes a position from it by holding it.
  const hold = async (positions, isTaking) => {
    try {
      await link.ask(`people/${link.state.you.id}`, { method: "PATCH", json: { positions } });
      // A demonstration runs faster than anyone could work it.
      if (isTaking && isAlone(link.state)) await act({ do: "clock", speed: 1 });
    } catch (refused) {
      why.tell(refused.message);
    }
  };

  byId("robot").addEventListener("change", async ({ target }) => {
    if (link.state.shift.robot.on) await hold(positionsWhere(false), !target.checked);
    else await act({ do: "robot", positions: positionsWhere(true) });
    link.redraw("box");
  });

  link.onChange((state, _changes, events) => {
    for (const event of events.filter(({ by, kind }) => by && DEEDS.test(kind))) {
      // One stroke passes several notches: only where it ended matters.
      const sameStroke =
        ["kind", "subject", "by"].every((field) => deeds[0]?.[field] === event[field]) &&
        deeds[0].time_ms === state.time_ms;
      deeds.splice(0, Number(sameStroke), { ...event, key: ++count, time_ms: state.time_ms });
    }
    deeds.length = Math.min(deeds.length, KEPT_DEEDS);
  });

  link.onDraw((state, changed) => {
    if (deeds.length > 0) diagram.caption("news", sayDeed(deeds[0]));
    if (changed.has("people")) {
      const present = Object.values(state.people).filter((person) => person.present).length;
      const seat = saySeat(state.you, plan);
      setText(
        byId("seat"),
        isAlone(state) ? sayName(state.people[state.you.id].name) : `${present} · ${seat}`,
      );
    }
    if (changed.has("box")) {
      byId("robot").hidden = state.you.role !== "instructor";
      for (const box of switches) box.checked = state.box.robot.positions.includes(box.value);
    }
    if (!dialog.open) return;
    drawRoll(dialog.querySelector("tbody"), state, plan);
    syncChildren(byId("deeds"), deeds, {
      key: (deed) => deed.key,
      create: (deed) => element("li", {}, sayDeed(deed)),
    });
  });
}

function sayDeed(deed) {
  return `${sayTime(deed.time_ms, { seconds: true })} · ${sayName(deed.by)} · ${say(`event.${deed.kind}`, deed)}`;
}

function drawRoll(body, state, plan) {
  const people = Object.entries(state.people)
    .filter(([, person]) => person.present)
    .map(([id, person]) => ({ ...person, id }));
  const { positions } = state.box.robot;
  if (positions.length > 0) people.push({ id: "robot", name: ROBOT, role: "signaller", positions });
  syncChildren(body, people, {
    key: (person) => person.id,
    create: () => element("tr", {}, element("th", { scope: "row" }), element("td"), element("td")),
    update(row, person) {
      const levers = Object.keys(state.hands).filter((id) => state.hands[id].by === person.name);
      setText(
        row.cells[0],
        person.id === state.you.id ? say("panel.people.you", person) : sayName(person.name),
      );
      setText(row.cells[1], saySeat(person, plan));
      setText(row.cells[2], levers.join(", "));
    },
  });
}
