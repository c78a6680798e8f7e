// A dry run's strip on the panel: the robot's routes that are still to be repeated, and the marks so far.

import { byId, element, setText, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";

export class DryRun {
  constructor(panel) {
    Object.assign(this, { panel, link: panel.link });
    byId("dry-run").hidden = false;
  }

  draw({ dry_run: { cue, tally, remarks } }, changed) {
    if (changed.has("dry_run", "clock")) this.#drawMoves(cue.moves);
    if (!changed.has("dry_run")) return;
    const marked = Object.values(tally).reduce((sum, count) => sum + count);
    const text = cue.over ? "over" : cue.moves.length > 0 && marked > 0 ? "repeat" : "idle";
    setText(byId("dry-run-text"), say(`learn.dry.${text}`, { good: tally.same + tally.other, marked }));
    syncChildren(byId("dry-run-tally"), Object.keys(tally), {
      key: (verdict) => verdict,
      create: (verdict) => element("li", {}, element("b"), ` ${say(`learn.verdict.${verdict}`)}`),
      update: (node, verdict) => setText(node.firstChild, String(tally[verdict])),
    });
    syncChildren(byId("dry-run-remarks"), remarks.latest.toReversed(), {
      key: (remark) => JSON.stringify(remark),
      create: ({ time_ms, verdict, code, facts }) =>
        element(
          "li",
          { "data-verdict": verdict },
          element("time", {}, sayTime(time_ms)),
          " ",
          element("b", {}, say(`learn.verdict.${verdict}`)),
          ` ${say(`learn.remark.${code}`, facts)}`,
        ),
    });
  }

  /** Each one puts the robot's own way on the Route card. */
  #drawMoves(moves) {
    const show = ({ from, to, levers }) =>
      this.panel.route.choose(from, to, { work: false, through: levers.split("·") });
    syncChildren(byId("dry-run-moves"), moves, {
      key: (move) => `${move.train} ${move.from}`,
      create: (move) =>
        element(
          "button",
          { onclick: () => show(move) },
          say("learn.dry.move", move),
          element("small", { "aria-hidden": "true" }),
        ),
      update: (node, move) => {
        const seconds = Math.ceil((move.until_ms - this.link.nowMs()) / 1000);
        setText(node.lastChild, say(seconds > 0 ? "learn.dry.seconds" : "learn.verdict.late", { seconds }));
      },
    });
  }
}
