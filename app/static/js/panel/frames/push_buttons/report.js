// The drifting report: each cut's number, road and wagons, ticked off as it runs in. Beside it, the tally.

import { byId, element, setAttribute, setText, syncChildren } from "../../../dom.js";
import { say } from "../../../words.js";

const DONE_SHOWN = 2;
const MARKS = { waiting: "", running: " ▸", right: " ✓" };

const keyOf = (cut) => `${cut.train} ${cut.cut}`;

/** The first that has not yet reached the points. */
export function nextCut(state) {
  return state.cuts.find((cut) => cut.status === "waiting");
}

export function showReport({ link, plan, diagram }) {
  let announced = "";

  link.onDraw((state, changed) => {
    if (changed.has("tally")) {
      for (const [count, wagons] of Object.entries(state.tally.wagons))
        setText(byId("report").querySelector(`[data-count="${count}"] dd`), String(wagons));
    }
    if (!changed.has("cuts", "box")) return;
    const next = nextCut(state);
    const done = state.cuts.filter((cut) => cut.went).length;
    const shown = state.cuts.slice(Math.max(0, done - DONE_SHOWN));
    setText(byId("report-train"), next ? say("hump.report.train", next) : say("hump.report.none"));
    syncChildren(byId("cuts"), shown, {
      key: keyOf,
      create: createCut,
      update: (node, cut) => {
        drawCut(node, cut);
        setAttribute(node, "aria-current", cut === next && "step");
        setAttribute(node, "data-first", shown[shown.indexOf(cut) - 1]?.train !== cut.train);
      },
    });
    const road = state.box.aids.routes && plan.controls.roads.find((each) => each.id === next?.road);
    diagram.mark("wanted", road ? [{ kind: "place", id: road.id }] : []);
    diagram.trace("next-cut", road ? [plan.levers[road.lever].legs.odd.path] : []);
    if (next && keyOf(next) !== announced) setText(byId("announcer"), say("hump.report.next", next));
    announced = next ? keyOf(next) : "";
  });
}

function createCut() {
  const seen = ["span", "b", "span"].map((tag) => element(tag, { "aria-hidden": "true" }));
  return element("li", {}, ...seen, element("span", { class: "visually-hidden" }));
}

function drawCut(node, cut) {
  const [number, road, wagons, spoken] = node.children;
  const runner = cut.runner === "fair" ? "" : ` ${say(`hump.runner.mark.${cut.runner}`)}`;
  const words = `${say("hump.report.row", cut)} ${say(`hump.report.status.${cut.status}`, cut)}`;
  setText(number, cut.status === "wrong" ? say("hump.report.went", cut) : `${cut.cut}${MARKS[cut.status]}`);
  setText(road, cut.road);
  setText(wagons, `${cut.wagons}${runner}`);
  setText(spoken, words);
  setAttribute(node, "title", words);
  setAttribute(node, "data-status", cut.status);
}
