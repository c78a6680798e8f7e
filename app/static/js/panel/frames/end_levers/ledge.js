// Above the levers: the ground frames (NA-4), and the duty manager's button for each platform (NA-3).

import { setAttribute } from "../../../dom.js";
import { say, sayList } from "../../../words.js";
import { mayWork } from "../../seats.js";

const isPressed = (id, state) => state.permits.some((row) => row.kind === "second_train" && row.id === id);

export function showLedge(root, panel) {
  const { link, plan } = panel;
  const platforms = root.querySelectorAll("[data-permit]");
  const frames = root.querySelectorAll("[data-ground-frame]");
  const sayFrame = (id) =>
    say(link.state.ground_frames[id].handed ? "nancy.ground.handed" : "nancy.ground.kept", {
      id,
      points: sayList(plan.controls.ground_frames[id]),
    });

  for (const button of platforms) {
    const id = button.dataset.permit;
    button.addEventListener("click", () =>
      panel.act({ do: "permit", kind: "second_train", id, on: !isPressed(id, link.state) }),
    );
  }
  for (const button of frames) {
    const id = button.dataset.groundFrame;
    const thing = {
      kind: "ground_frame",
      id,
      title: say("nancy.ground.name", { id }),
      sayState: () => sayFrame(id),
    };
    button.addEventListener("click", () => panel.tools.open(thing, button));
  }

  link.onDraw((state, changed) => {
    if (!changed.has("permits", "waits", "ground_frames")) return;
    const asking = Object.values(state.waits).filter((wait) => wait.code === "needs_second_train");
    for (const button of platforms) {
      const id = button.dataset.permit;
      const wanted = asking.some((wait) => wait.facts.place === id);
      setAttribute(button, "aria-pressed", String(isPressed(id, state)));
      setAttribute(button, "data-wanted", wanted);
      setAttribute(button, "aria-label", say(wanted ? "nancy.button_wanted" : "nancy.button", { id }));
    }
    for (const button of frames) {
      const id = button.dataset.groundFrame;
      setAttribute(button, "data-handed", state.ground_frames[id].handed);
      setAttribute(button, "aria-label", sayFrame(id));
    }
  });
}

/** At a ground frame's button, or at any of its points on the diagram. */
export function groundOffers(thing, table, state) {
  const owns = ([id, points]) =>
    thing.kind === "points" ? points.includes(thing.id) : thing.kind === "ground_frame" && id === thing.id;
  const [id, points] = Object.entries(table.ground_frames).find(owns) ?? [];
  if (!id) return [];
  const { handed } = state.ground_frames[id];
  const hand = {
    key: "ground",
    about: say("nancy.ground.about", { id }),
    buttons: [
      { label: say("nancy.ground.hand"), command: { do: "ground_frame", id, on: !handed }, pressed: handed },
    ],
  };
  const throwing = (each) => ({
    key: `throw ${each}`,
    buttons: ["left", "right"].map((lie) => ({
      label: say("nancy.ground.throw", { id: each, lie }),
      command: { do: "ground_points", id: each, lie },
      pressed: state.points[each].commanded === lie,
    })),
  });
  return [
    mayWork(state, table.signaller) && hand,
    ...(handed && mayWork(state, table.duty_manager) ? points.map(throwing) : []),
  ];
}
