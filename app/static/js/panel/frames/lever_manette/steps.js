// A route as the handles to work for it, in order. A step's `notch` says which: the route chooser keys on it.

import { say } from "../../../words.js";
import { stopOf } from "./stops.js";

/** `levers` is the server's advice: one lever for each route, whatever else goes with it. */
export function stepsOf(levers, destination, fittings, plan) {
  const { manettes, platform_of } = fittings.controls;
  return levers.flatMap(({ id, sense }) => {
    const manette = fittings.manetteOf.get(id);
    const lever = { notch: "lever" };
    const tilt = { notch: "tilted", manette };
    const lay = manettes[manette].distants.length > 0 && { notch: "horizontal", manette };
    const guardsWayOn = ({ block, levers: [route] }) => {
      const leg = block && plan.levers[route].legs[sense];
      return leg?.from === plan.levers[id].legs[sense].to && leg.to === destination;
    };
    const block = Object.keys(manettes).find((each) => guardsWayOn(manettes[each]));
    return [
      platform_of[id] && { notch: "consent", platform: platform_of[id] },
      ...(fittings.isGrouped(id) ? [tilt, lever, lay] : [lever, lay || tilt]),
      block && { notch: "block", manette: block },
    ]
      .filter(Boolean)
      .map((step) => ({ id, sense, ...step }));
  });
}

export function isDone({ id, sense, notch, manette, platform }, state) {
  const stop = stopOf(state.levers[id]);
  if (notch === "lever") return stop === "3";
  if (notch === "consent") {
    return !["1", "1 bis"].includes(stop) || state.consents[platform].given || state.sealed.switch.lifted;
  }
  const row = state.manettes[manette];
  return row.sense === sense && !row.block && (notch !== "horizontal" || row.place === notch);
}

export function sayStep({ id, sense, notch, manette, platform }, fittings) {
  const { block } = fittings.controls.manettes[manette] ?? {};
  const facts = { name: block ?? manette ?? fittings.leverOf.get(id), sense, place: platform };
  const key = `table.step.${notch === "neutral" ? "restore" : notch}`;
  return { short: say(`${key}.short`, facts), full: say(`${key}.full`, facts) };
}
