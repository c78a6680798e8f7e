// Turns drags, clicks and keys into lever commands. A knob is only ever drawn where the server says it is.

import { say } from "../../../words.js";
import { isDoubleClick, onAskedForTools, onKeys } from "../common/gestures.js";
import { tug } from "../common/marks.js";
import { Drag, FULL, fullStroke, notchAt, placeOf, withinStroke } from "../common/notches.js";
import { Queue } from "../common/queue.js";

const DRAG_AFTER_PX = 5;

export class Hand {
  #queue = new Queue();
  #drag = null;

  constructor(frame, panel) {
    Object.assign(this, { frame, panel, plan: panel.plan, link: panel.link });
    for (const [id, node] of frame.levers) this.#adopt(id, node, node.querySelector(".quadrant"));
  }

  #adopt(id, node, quadrant) {
    const openTools = () => this.panel.tools.open({ kind: "lever", id }, node, quadrant);
    const move = (aim) => () => this.#move(id, aim);
    node.querySelector(".lever-plate").addEventListener("click", openTools);
    onAskedForTools(node, openTools, { drags: true });
    quadrant.addEventListener("pointerdown", (event) => this.#grasp(event, id, quadrant));
    quadrant.addEventListener("pointermove", (event) => this.#pull(event, id, quadrant));
    quadrant.addEventListener("click", (event) => this.#click(event, id));
    onKeys(quadrant, {
      walking: this.frame.tabStop.arrowsFrom(quadrant),
      working: {
        ArrowDown: move((place) => place + 1),
        ArrowUp: move((place) => place - 1),
        PageDown: move(fullStroke(1)),
        PageUp: move(fullStroke(-1)),
        End: move(fullStroke(1)),
        Home: move(fullStroke(-1)),
        Enter: () => this.#obvious(id),
        n: move(() => 0),
        t: openTools,
      },
    });
  }

  /** `aim` gives the place to go to from the lever's present one. */
  #move(id, aim) {
    this.#queue.add(async () => {
      const place = this.#placeOf(id);
      const wanted = withinStroke(aim(place), this.plan.levers[id]);
      if (wanted === place) return;
      const reply = await this.panel.act({ do: "lever", id, ...notchAt(wanted) });
      if (reply.status !== 200) tug(this.#knobOf(id), `translateY(${Math.sign(wanted - place) * 4}px)`);
    });
  }

  #placeOf(id) {
    return placeOf(this.link.state.levers[id]);
  }

  #knobOf(id) {
    return this.frame.levers.get(id).querySelector(".knob");
  }

  #grasp(event, id, quadrant) {
    if (event.button !== 0) return;
    quadrant.setPointerCapture(event.pointerId);
    this.#drag = new Drag(event, this.#placeOf(id), (aim) => this.#move(id, aim));
  }

  #pull(event, id, quadrant) {
    const drag = this.#drag;
    if (drag?.pointerId !== event.pointerId || !quadrant.hasPointerCapture(event.pointerId)) return;
    const notchPx = quadrant.clientHeight / (2 * FULL + 2);
    const travel = event.clientY - drag.y;
    drag.moved ||= Math.abs(travel) > Math.max(DRAG_AFTER_PX, notchPx / 2);
    drag.reach(withinStroke(drag.from + Math.round(travel / notchPx), this.plan.levers[id]));
  }

  /** A click beyond the knob takes the lever to the end that way; any other brings it back. */
  #click(event, id) {
    const dragged = this.#drag?.moved;
    this.#drag = null;
    if (dragged || isDoubleClick(event)) return;
    const knob = this.#knobOf(id).getBoundingClientRect();
    const side = Number(event.clientY > knob.bottom) - Number(event.clientY < knob.top);
    if (side === 0) this.#obvious(id);
    else if (event.shiftKey) this.#move(id, (place) => place + side);
    else this.#move(id, (place) => (this.link.state.hands[id]?.spent ? 0 : fullStroke(side)(place)));
  }

  /** What the chosen route wants of this lever; failing that, back to neutral. */
  #obvious(id) {
    const wanted = this.frame.wantedOf(id);
    const { odd, even } = this.plan.levers[id].legs;
    if (wanted) this.#move(id, () => placeOf(wanted));
    else if (this.#placeOf(id) !== 0) this.#move(id, () => 0);
    else this.panel.why.tell(say("frame.which_way", { id, pulled: odd.to, pushed: even.to }));
  }
}
