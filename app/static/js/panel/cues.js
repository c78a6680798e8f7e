// When each sound is made. Each has a twin for the eye:
// the buzzer its pilot lamp, a clack the moving lever, the bell an announcement lamp, the telephone its card.

import { isShown } from "../diagram/cabins.js";
import { describe } from "../diagram/descriptions.js";
import { byId, setText } from "../dom.js";
import { isRinging } from "./calls.js";

export function playCues({ link, plan, sound, frame }) {
  const lit = new Map(); // how many lamps each line had

  link.onChange((state, changes) => {
    sound.buzz(state.box.buzzer.sounding && !state.shift.clock.paused);
    frame.sounds(state, changes);
    sound.ring(isRinging(state) && !state.shift.clock.paused);
    for (const [id, line] of Object.entries((changes ?? state).lines ?? {})) {
      const lamps = line.announced + line.waiting.length;
      if (changes && lamps > lit.get(id) && isShown(plan, "places", id)) {
        sound.bell();
        setText(byId("announcer"), describe({ kind: "place", id }, plan, state));
      }
      lit.set(id, lamps);
    }
  });

  link.onStatus((status) => {
    if (status === "live") return;
    sound.buzz(false);
    sound.ring(false);
  });
}
