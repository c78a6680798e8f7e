// The loudspeaker between cabins (PN-20). Its chime has two twins for the eye: its lamp, and a balloon.

import { cabinOf, shownCabin } from "../diagram/cabins.js";
import { byId, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { sayCall } from "./calls.js";
import { mayWork } from "./seats.js";

const SHOWN_MS = 12_000;
const CHIME_HERTZ = [659, 523];

export function showLoudspeaker(panel) {
  if (!byId("hail")) return;
  listenForHails(panel);
  const { link, plan, sound } = panel;
  let lastHeard = 0;
  let silence = 0;

  const show = (call) => {
    setAttribute(byId("loudspeaker"), "data-lit", Boolean(call));
    byId("balloon").hidden = !call;
    if (!call) return;
    const { cabin } = call.facts;
    setText(byId("balloon").querySelector("b"), cabin ? say("cabins.name", { id: cabin }) : "");
    setText(byId("balloon").querySelector("span"), sayCall(call));
  };

  link.onChange((state, changes) => {
    byId("loudspeaker").disabled = !speakersCabin(state, plan);
    const fresh = changes ? state.calls.filter((call) => Number(call.id) > lastHeard) : [];
    lastHeard = Number(state.calls.at(-1)?.id ?? 0);
    const call = fresh.findLast((each) => isHeard(each, state, plan));
    if (!call) return;
    show(call);
    for (const [beat, hertz] of CHIME_HERTZ.entries())
      sound.strike("triangle", hertz, 0.12, 0.7, beat * 0.25);
    clearTimeout(silence);
    silence = setTimeout(() => show(null), SHOWN_MS);
  });
}

/** A call for levers is heard too, when it concerns a move from one cabin to another. */
function isHeard(call, state, plan) {
  if (call.code !== "please_set") return [call.from, call.to].includes("loudspeaker");
  const from = cabinOf(plan, "places", state.due.find((row) => row.train === call.train)?.from);
  const isElsewhere = (id) => cabinOf(plan, "positions", plan.levers[id].position) !== from;
  return call.facts.levers.split(", ").some((id) => id in (state.links ?? {}) || (from && isElsewhere(id)));
}

/** The cabin on show, if this person has a position there; else one where they have. */
function speakersCabin(state, plan) {
  const own = Object.keys(plan.cabins).filter((id) =>
    plan.cabins[id].positions.some((position) => mayWork(state, position)),
  );
  return own.includes(shownCabin()) ? shownCabin() : own[0];
}

function listenForHails({ link, plan }) {
  const form = byId("hail-form");
  const speak = async (text) => {
    const reply = await link.send({
      do: "say",
      to: "loudspeaker",
      cabin: speakersCabin(link.state, plan),
      text,
    });
    if (reply.status !== 200) return setText(form.querySelector(".error"), reply.message);
    form.reset();
    byId("hail").close();
  };

  byId("loudspeaker").addEventListener("click", () => {
    setText(byId("hail-about"), say("loudspeaker.about", { id: speakersCabin(link.state, plan) }));
    setText(form.querySelector(".error"), "");
    byId("hail").showModal();
  });
  for (const button of form.querySelectorAll(".phrase")) {
    button.addEventListener("click", () => speak(button.textContent));
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    speak(form.elements.text.value);
  });
}
