// The shift's clock, and its pace when that is not the ordinary one. A lost link blanks it.

import { byId, setText } from "../dom.js";
import { say, sayTime } from "../words.js";

const TICK_MS = 200;

export function showClock({ link }) {
  const draw = () => {
    const live = link.status === "live";
    setText(byId("clock"), live ? sayTime(link.nowMs(), { seconds: true }) : "--:--:--");
    setText(byId("pace"), live ? pace(link.state) : "");
    byId("pace").classList.toggle("warning", live && link.state.shift.clock.paused);
  };
  link.onDraw(draw);
  link.onStatus(draw);
  setInterval(
    () => link.status === "live" && !link.state.shift.clock.paused && link.redraw("clock"),
    TICK_MS,
  );
}

function pace({ shift: { clock }, you }) {
  if (clock.paused) return say("panel.paused");
  const hasSelector = you.role === "instructor" && byId("speed");
  return clock.speed === 1 || hasSelector ? "" : `×${clock.speed}`;
}
