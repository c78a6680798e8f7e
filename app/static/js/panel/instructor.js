// The instructor's hold on the clock: pause and speed.

import { byId, element, syncChildren } from "../dom.js";

const SPEEDS = [1, 2, 5, 10, 30, 60];

export function showInstructorControls({ link, act }) {
  byId("pause").addEventListener("click", () =>
    act({ do: "clock", paused: !link.state?.shift.clock.paused }),
  );
  byId("speed").addEventListener("change", async (event) => {
    await act({ do: "clock", speed: Number(event.target.value) });
    link.redraw("shift");
  });

  link.onStatus((status) => {
    byId("instructor").inert = status !== "live";
  });
  link.onDraw((state, changed) => {
    if (!changed.has("shift", "people")) return;
    const { paused, speed } = state.shift.clock;
    byId("instructor").hidden = state.you.role !== "instructor";
    byId("pause").ariaPressed = String(paused);
    syncChildren(
      byId("speed"),
      [...new Set([...SPEEDS, speed])].sort((a, b) => a - b),
      {
        key: (choice) => choice,
        create: (choice) => element("option", { value: choice }, `×${choice}`),
      },
    );
    byId("speed").value = speed;
  });
}
