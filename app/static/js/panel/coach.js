// What stands between the diagram and the frame: a lesson's tutor, the marks of a dry run, or else
// three hints that walk a newcomer through a first train and then go for good.

import { byId, setText } from "../dom.js";
import { DryRun } from "../learn/dry-run.js";
import { Tutor } from "../learn/tutor.js";
import { say } from "../words.js";
import { prefer, preferred } from "./preferences.js";
import { looksAfter } from "./seats.js";

export function showCoach(panel) {
  let teacher = null;
  panel.link.onDraw((state, changed) => {
    if (state.lesson) teacher ??= new Tutor(panel);
    if (state.dry_run) teacher ??= new DryRun(panel);
    teacher?.draw(state, changed);
  });
  showHints(panel);
}

function showHints({ link, plan, route }) {
  const coach = byId("coach");
  const isNewcomer = preferred("coach", true);
  let dismissed = false;
  let hadSpent = false;

  const dismiss = () => {
    dismissed = true;
    coach.hidden = true;
    prefer("coach", false);
  };
  coach.querySelector(".close").addEventListener("click", dismiss);

  link.onDraw((state, changed) => {
    if (state.lesson || state.dry_run) return;
    if (dismissed || !Object.values(state.box.aids).every(Boolean)) return; // its hints lean on them all
    if (!changed.has("route", "hands", "box", "due")) return;
    const working = Object.keys(plan.positions).some((position) => looksAfter(state, position));
    const hands = Object.keys(state.hands)
      .filter((id) => looksAfter(state, plan.levers[id].position))
      .map((id) => state.hands[id]);
    const spent = hands.some((hand) => hand.spent);
    if (hadSpent && hands.length === 0) prefer("coach", false);
    const stage = working ? stageOf(state, route, hands, hadSpent) : watchingStage(state);
    hadSpent ||= spent;
    coach.hidden = !isNewcomer && stage !== "robot";
    byId("take-position").hidden = stage !== "robot";
    setText(coach.querySelector("p"), say(`panel.coach.${stage}`));
  });
}

function stageOf(state, route, hands, hadSpent) {
  if (route.steps.some((step) => !step.done)) return "work";
  if (hands.some((hand) => hand.spent)) return "restore";
  if (route.origin && !route.destination) return "destination";
  if (hands.length > 0) return "watch";
  if (hadSpent) return "done";
  return state.due.length > 0 ? "choose" : "choose_places";
}

function watchingStage({ you }) {
  return you.role === "instructor" ? "robot" : "observer";
}
