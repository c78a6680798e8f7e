// The ways out of the panel, and who is offered which.

import { byId } from "../dom.js";
import { lendToken } from "../seat.js";
import { isAlone } from "./seats.js";

export function showMenu({ link }) {
  lendToken(link.token);
  byId("menu").addEventListener("click", () => byId("menu").hidePopover());

  link.onDraw((state, changed) => {
    if (!changed.has("shift", "people")) return;
    const isInstructor = state.you.role === "instructor";
    // A lone learner has the instructor's seat only because someone must.
    const isLearning = Boolean(state.lesson || state.dry_run) && isAlone(state);
    byId("teaching").hidden = !isInstructor || isLearning;
    for (const id of ["debrief", "due-debrief"]) byId(id).hidden = !(isInstructor || state.shift.debrief);
  });
}
