// Pause, speed and step.

import { byId } from "../dom.js";
import { onShortcut } from "./keys.js";

export function keepTime({ link, act }) {
  const togglePause = () => act({ do: "clock", paused: !link.state.shift.clock.paused });
  byId("pause").addEventListener("click", togglePause);
  onShortcut("p", togglePause);

  for (const button of byId("speed").children) {
    button.addEventListener("click", () => act({ do: "clock", speed: Number(button.value) }));
  }
  for (const button of byId("steps").children) {
    button.addEventListener("click", async () => {
      const stopped = link.state.shift.clock.paused || (await act({ do: "clock", paused: true }));
      if (stopped) act({ do: "advance", seconds: Number(button.value) });
    });
  }

  link.onStatus(() => {
    byId("timekeeping").inert = true;
  });
  link.onDraw((state, changed) => {
    if (!changed.has("shift", "link")) return;
    const { paused, speed } = state.shift.clock;
    byId("timekeeping").inert = link.status !== "live";
    byId("pause").ariaPressed = String(paused);
    for (const button of byId("speed").children) button.ariaPressed = String(Number(button.value) === speed);
  });
}
