// Telephone calls in words, for the panel, the desk and the replay.

import { element } from "../dom.js";
import { say, sayTime } from "../words.js";

export function isRinging(state) {
  return state.calls.some((call) => call.ringing);
}

export function sayCall(call) {
  return call.text ?? say(`call.${call.code}`, call.facts);
}

export function sayParties({ from, to, train, facts }) {
  if (facts?.cabin) return say("loudspeaker.parties", { id: facts.cabin, to });
  const name = (party) =>
    party === "driver" && train ? say("panel.telephone.driver", { train }) : say(`panel.party.${party}`);
  return say(from === "signaller" ? "panel.telephone.outgoing" : "panel.telephone.incoming", {
    from: name(from),
    to: name(to),
  });
}

/** A line of a Telephone card. */
export function createCall(call) {
  const time = element("time", {}, sayTime(call.time_ms));
  return element("li", {}, time, " ", element("b", {}, sayParties(call)), " ", sayCall(call));
}
