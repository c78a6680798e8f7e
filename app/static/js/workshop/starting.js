// Starting a shift on the author's station, from the editor or the import page.

import { byId } from "../dom.js";
import "../pages/seats.js";
import { askJson, telling } from "./jobs.js";

const DEMONSTRATION_SPEED = 4;
const MODES = {
  alone: {},
  demonstration: { robot: true, speed: DEMONSTRATION_SPEED },
  together: { paused: true },
};

/** `wish()` gives the station's name and the fields of the shift, as the API takes them. */
export function onStart(wish) {
  let starting = false;
  byId("start").addEventListener("submit", async (event) => {
    event.preventDefault();
    if (starting) return;
    starting = true;
    const kind = event.submitter.value;
    await telling("start-problem", async () => {
      const { name, ...fields } = wish();
      const { id, token } = await askJson("/workshop/shifts", JSON.stringify({ ...fields, ...MODES[kind] }));
      const address = `/shifts/${id}${kind === "together" ? "/people" : ""}#token=${token}`;
      document.dispatchEvent(new CustomEvent("seated", { detail: { address, kind, station: name } }));
    });
    starting = false;
  });
}
