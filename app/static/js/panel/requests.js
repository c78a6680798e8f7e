// Calls across the cabin: another position, or the robot, is waiting for some of this person's levers.

import { byId, element, setAttribute, syncChildren } from "../dom.js";
import { say } from "../words.js";
import { looksAfter } from "./seats.js";

const leversOf = (call) => call.facts.levers.split(", ");

export function showRequests({ link, plan, route, frame, sound }) {
  let met = new Set();
  let open = [];

  const movementOf = (call) => link.state.due.find((row) => row.train === call.facts.train);
  const isMine = (id) => looksAfter(link.state, plan.levers[id]?.position);
  const isWorked = (id) => link.state.hands[id]?.spent === false;

  const show = (call) => {
    const movement = movementOf(call);
    if (movement) route.choose(movement.from, movement.to ?? call.facts.place, { through: leversOf(call) });
  };

  link.onDraw((state, changed) => {
    if (!changed.has("calls", "hands", "due", "box")) return;
    const asking = state.calls.filter((call) => call.code === "please_set");
    const newest = [...new Map(asking.map((call) => [call.facts.train, call])).values()];
    const isMet = (call) => met.has(call.id) || !movementOf(call) || leversOf(call).every(isWorked);
    met = new Set(newest.filter(isMet).map((call) => call.id));
    const before = open.map((call) => call.id);
    open = newest.filter((call) => !met.has(call.id) && leversOf(call).some(isMine));
    if (open.some((call) => !before.includes(call.id))) sound.bell();

    syncChildren(byId("requests"), open, {
      key: (call) => call.id,
      create: (call) =>
        element(
          "li",
          {},
          element("button", { onclick: () => show(call) }, say("call.please_set", call.facts)),
        ),
    });
    setAttribute(byId("telephone"), "data-asked", open.length > 0);
    frame.mark(
      "asked",
      open.flatMap(leversOf).filter((id) => !isWorked(id)),
    );
  });
}
