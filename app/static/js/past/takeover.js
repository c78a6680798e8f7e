// "Take over from here": a new shift that goes on from the moment shown.

import { askApi } from "../ask.js";
import { byId, setText } from "../dom.js";
import { say, sayTime } from "../words.js";
import { enter } from "./api.js";

export function offerTakingOver({ link, plan }) {
  const form = byId("take-over-form");
  const { robot, go, cancel } = form.elements;
  const error = form.querySelector(".error");
  let atMs = 0;

  byId("open-take-over").addEventListener("click", () => {
    const robots = link.state.box.robot.positions.length;
    atMs = link.state.time_ms;
    link.setPace({ playing: false });
    link.seek(atMs);
    setText(byId("take-over-about"), say("replay.fork.about", { time: sayTime(atMs, { seconds: true }) }));
    setText(error, "");
    robot.parentNode.hidden = robots === 0;
    robot.checked = robots < Object.keys(plan.positions).length; // or there would be nothing to take over
    go.disabled = false;
    byId("take-over").showModal();
  });
  cancel.addEventListener("click", () => byId("take-over").close());

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    go.disabled = true;
    try {
      const fork = await askApi(`/shifts/${link.shiftId}/forks`, {
        token: link.token,
        query: { alone: true },
        json: { at_ms: atMs, keep_robot: robot.checked && !robot.parentNode.hidden },
      });
      byId("take-over").close();
      enter(fork, "", { kind: "fork", station: form.dataset.station, detail: sayTime(atMs) });
    } catch (failure) {
      setText(error, failure.message);
      go.disabled = false;
      go.focus();
    }
  });
}
