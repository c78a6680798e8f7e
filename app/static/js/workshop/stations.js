// What the editor and the import page both ask of the server and of their user.

import { ask, Refused } from "../ask.js";
import { byId, element } from "../dom.js";
import "../pages/seats.js";
import { say } from "../words.js";
import { JobFailure } from "./jobs.js";

const DEMONSTRATION_SPEED = 4;
const MODES = {
  alone: {},
  demonstration: { robot: true, speed: DEMONSTRATION_SPEED },
  together: { paused: true },
};

/** Resolves to the answer's JSON, or rejects with a JobFailure. Without a body, it is a GET. */
export async function askJson(address, body) {
  try {
    const response = await ask(address, { body: body === undefined ? undefined : new Blob([body]) });
    return await response.json();
  } catch (error) {
    throw new JobFailure({ message: error instanceof Refused ? error.message : say("workshop.no_server") });
  }
}

/** Does `action`, and tells in the element `problemId` why it failed. */
export async function telling(problemId, action) {
  const problem = byId(problemId);
  problem.replaceChildren();
  try {
    await action();
  } catch (error) {
    if (!(error instanceof JobFailure)) throw error;
    problem.replaceChildren(element("p", { class: "error" }, error.message));
    problem.scrollIntoView({ block: "nearest" });
  }
}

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

/** A file chosen through a button, or dropped on `zone`. */
export function onFile(button, input, zone, take) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", async () => {
    if (input.files.length) await take(input.files[0]);
    input.value = ""; // so that the same file can be opened again, once corrected
  });
  zone?.addEventListener("dragover", (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
  zone?.addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    take(file);
  });
}

export function withoutExtension(fileName) {
  return fileName.replace(/\.[^.]*$/, "");
}

/** A timetable keeps its bytes, since the server knows spreadsheets' encodings. */
export async function timetableOf(name, blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return { name, base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
}
