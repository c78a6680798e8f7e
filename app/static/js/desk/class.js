// The Class tab: who is here, what the robot works, and the time lock.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { sayName, saySeat } from "../panel/seats.js";
import { say } from "../words.js";

export function showClass({ link, plan, tabs, act }) {
  const positions = [...byId("robot-positions").querySelectorAll("input")];
  const { title } = document;

  // A switch shows the shift's setting, never the wish: if the command fails, it falls back.
  const onSwitch = (node, command) =>
    node.addEventListener("change", async () => {
      await act(command());
      link.redraw("box");
    });
  onSwitch(byId("time-lock"), () => ({ do: "time_lock", on: byId("time-lock").checked }));
  onSwitch(byId("robot-cover"), () => ({ do: "robot_cover", on: byId("robot-cover").checked }));
  onSwitch(byId("robot-positions"), () => ({
    do: "robot",
    positions: positions.filter((box) => box.checked).map((box) => box.value),
  }));

  link.onDraw((state, changed) => {
    if (!changed.has("people")) return;
    const trainees = Object.values(state.people).filter((person) => person.role !== "instructor");
    tabs.tally("class", trainees.filter((person) => person.present).length);
    // A class has a desk for each trainee, and their tabs must be told apart.
    const whose = trainees.length === 1 ? `${sayName(trainees[0].name)} · ` : "";
    setText(byId("whose"), whose);
    document.title = whose + title;
  });

  tabs.onDraw("class", ["box", "shift"], (state) => {
    byId("time-lock").checked = state.box.time_lock.on;
    byId("robot-cover").checked = state.shift.robot.on;
    for (const box of positions) box.checked = state.box.robot.positions.includes(box.value);
  });

  tabs.onDraw("class", ["people"], (state) => {
    const people = Object.entries(state.people).sort(([, a], [, b]) => b.present - a.present);
    syncChildren(byId("roll"), people, {
      key: ([id]) => id,
      create: () =>
        element(
          "li",
          { class: "line" },
          element("b"),
          element("span", { class: "soft" }),
          element("span", { class: "badge" }),
        ),
      update(row, [id, person]) {
        const [name, seat, presence] = row.children;
        setText(name, id === state.you.id ? say("panel.people.you", person) : sayName(person.name));
        setText(seat, saySeat(person, plan));
        setText(presence, say(person.present ? "desk.class.present" : "desk.class.away"));
        setAttribute(row, "data-present", person.present);
      },
    });
  });
}
