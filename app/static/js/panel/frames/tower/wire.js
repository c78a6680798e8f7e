// The bell and the telautograph (US-6). Each sound has its line on the roll.

import { byId, element, setAttribute, syncChildren } from "../../../dom.js";
import { language, say, sayTime } from "../../../words.js";
import { mayWork } from "../../seats.js";

const BEAT_S = 0.28;
const GONG_HERTZ = { tower: 990, next: 740 };

export class Wire {
  constructor(panel) {
    Object.assign(this, { panel, link: panel.link, form: byId("telautograph") });
    const { position, next_box } = panel.plan.controls;
    this.positions = { tower: position, next: next_box };
    const { end, text } = this.form.elements;
    for (const button of byId("wire").querySelectorAll("[data-code]")) {
      const { code } = button.dataset;
      button.addEventListener("click", () => panel.act({ do: "tower_bell", code, end: end.value }));
    }
    this.form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const reply = await panel.act({ do: "tower_message", text: text.value, end: end.value });
      if (reply.status === 200) text.value = "";
    });
    byId("wire-robot").addEventListener("click", () => {
      const held = this.link.state.box.robot.positions;
      const others = held.filter((id) => id !== next_box);
      panel.act({ do: "robot", positions: held.includes(next_box) ? others : [...others, next_box] });
    });
    this.link.onDraw((state, changed) => {
      if (changed.has("dispatches")) this.#drawRoll(state.dispatches);
      if (changed.has("people", "box")) this.#drawSeat(state);
    });
  }

  /** A code's groups of beats, with a pause between them; or the scratch of the pen. */
  sound(dispatch) {
    const { sound } = this.panel;
    if (!dispatch?.code) return sound.strike("sawtooth", 3300, 0.01, 0.4);
    let atS = 0;
    for (const beats of dispatch.code.split("-")) {
      for (let beat = 0; beat < Number(beats); beat++, atS += BEAT_S) {
        sound.strike("sine", GONG_HERTZ[dispatch.end], 0.09, 0.7, atS);
      }
      atS += 2 * BEAT_S;
    }
  }

  #drawSeat(state) {
    const { end } = this.form.elements;
    const options = [...end.options];
    for (const option of options) option.disabled = !mayWork(state, this.positions[option.value]);
    const mine = options.find((option) => !option.disabled);
    if (mine && end.selectedOptions[0].disabled) mine.selected = true;
    for (const node of byId("wire").querySelectorAll("[data-code], form > *")) node.disabled = !mine;
    byId("wire-robot").hidden = state.you.role !== "instructor";
    const isRobots = state.box.robot.positions.includes(this.positions.next);
    setAttribute(byId("wire-robot"), "aria-pressed", String(isRobots));
  }

  #drawRoll(dispatches) {
    const create = ({ end, by, time_ms, code, text }) => {
      const place = this.panel.plan.positions[this.positions[end]][language];
      const what = code ? element("b", {}, `${code} ${say(`tower.code.${code}`)}`) : element("q", {}, text);
      const time = element("time", {}, sayTime(time_ms, { seconds: true }));
      return element("p", {}, time, ` ${say("tower.wire.signed", { place, name: by })} `, what);
    };
    syncChildren(byId("roll"), dispatches, { key: (dispatch) => dispatch.number, create });
    byId("roll").scrollTop = byId("roll").scrollHeight;
  }
}
