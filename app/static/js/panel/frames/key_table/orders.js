// The stationmaster's order board: a manette for each key, and a lamp on the side that he has ordered.

import { setAttribute } from "../../../dom.js";
import { say } from "../../../words.js";
import { mayWork } from "../../seats.js";
import { Dials } from "./dials.js";

const PLACES = { odd: 1, even: -1 };

const senseAt = (place) => Object.keys(PLACES).find((sense) => PLACES[sense] === Math.sign(place)) ?? null;

export class OrderBoard {
  #step = null;

  constructor(root, frame, { link, plan, act, why }) {
    this.cells = new Map(
      [...root.querySelectorAll("[data-order]")].map((cell) => [cell.dataset.order, cell]),
    );
    const placeOf = (id) => PLACES[link.state.route_orders[id]?.sense] ?? 0;
    this.dials = new Dials(this.cells, {
      placeOf,
      within: (id, place) => (place && plan.levers[id].legs[senseAt(place)].usable ? Math.sign(place) : 0),
      wanted: (id) => (this.#step?.id === id && !placeOf(id) ? PLACES[this.#step.sense] : undefined),
      turn: async (id, place) => (await act({ do: "order_route", id, sense: senseAt(place) })).status === 200,
      undecided: (id) => why.tell(say("frame.which_way", { id, ...plan.controls.keys[id] })),
      attend: (id, side) => frame.attend(id, side),
    });

    link.onDraw((state, changed) => {
      if (!changed.has("route_orders", "keys")) return;
      for (const [id, cell] of this.cells) {
        const { sense } = state.route_orders[id] ?? {};
        this.dials.draw(id, {
          place: placeOf(id),
          degrees: placeOf(id) * 45,
          letter: "",
          words: sense ? say("aster.ordered", frame.endsOf(id, sense)) : say("aster.no_order"),
          mayWork: mayWork(state, plan.controls.stationmaster),
        });
        setAttribute(cell, "data-ordered", sense);
        setAttribute(cell, "data-missing", !state.keys[id].fitted);
      }
    });
  }

  guide(step) {
    this.#step = step;
    for (const [id, cell] of this.cells) setAttribute(cell, "data-turn", id === step?.id && step.sense);
  }
}
