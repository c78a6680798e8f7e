// Making an exercise. The draft lasts as long as the tab, so that a shared machine keeps no examination.

import { byId, element, setAttribute, setText } from "../dom.js";
import "../pages/seats.js";
import { ask, Refused, saveFile } from "../ask.js";
import { sendToken } from "../pages/requests.js";
import { takeToken } from "../seat.js";
import { say } from "../words.js";
import { Draft } from "./draft.js";

const { station, shift } = byId("editor").dataset;
const draft = new Draft();
const storageKey = (id) => `cabine.exercise.${id}`;
const kept = (id) => JSON.parse(sessionStorage.getItem(storageKey(id)));
let checking = 0;

function keep(value, { unsaved }) {
  try {
    sessionStorage.setItem(storageKey(value.station), JSON.stringify({ value, unsaved }));
  } catch {
    // Storage is full. The form still holds the draft.
  }
}

function tell(message, wrong = false) {
  setText(byId("verdict"), message);
  byId("verdict").classList.toggle("error", wrong);
}

async function perform(action) {
  try {
    await action();
  } catch (error) {
    tell(error instanceof Refused ? error.message : say("entrance.no_server"), true);
  }
}

/** A fault's fields go by its number in the list. */
function nameOf(field) {
  const number = [...byId("faults").children].indexOf(field.closest("li")) + 1;
  return number ? say("exercise.fault", { number }) : field.labels[0].textContent.trim();
}

/** The text of the file, if it is sound. With `insist`, the keyboard goes to the first mistake. */
async function check({ insist = false } = {}) {
  const turn = ++checking;
  const { value } = draft;
  const complete = insist ? draft.form.reportValidity() : draft.form.checkValidity();
  if (!complete)
    return tell(say("exercise.incomplete", { where: nameOf(draft.form.querySelector("input:invalid")) }));
  const { text, trains, problem } = await (await ask("/exercises/check", { json: value })).json();
  if (turn !== checking && !insist) return;
  if (trains) byId("trains").replaceChildren(...trains.map((id) => element("option", { value: id })));
  const wrong = problem && draft.field(problem.path);
  for (const field of draft.form.elements) setAttribute(field, "aria-invalid", field === wrong && "true");
  if (!problem) {
    tell(say("exercise.sound", { trains: trains.length, faults: value.faults.length }));
    return text;
  }
  const [key, index] = problem.path;
  const where =
    key === "faults" ? say("exercise.fault", { number: index + 1 }) : wrong?.labels[0].textContent;
  tell(where ? say("word.where", { where, cause: problem.message }) : problem.message, true);
  if (insist) wrong?.focus();
}

/** False if the user would rather keep the draft that it replaces. */
async function adopt(value, { unsaved = false } = {}) {
  if (kept(value.station)?.unsaved && !confirm(say("exercise.replace"))) return false;
  keep(value, { unsaved });
  if (value.station !== station) location.assign(`/exercises?station=${value.station}`);
  else {
    draft.value = value;
    await check();
  }
  return true;
}

async function read(file, name = "") {
  return (await ask(`/exercises/open?${new URLSearchParams({ name, station })}`, { body: file })).json();
}

async function openFile(file) {
  const { draft: value, timetable } = await read(file, file.name);
  if (value) return adopt(value);
  byId("timetable_csv").value = timetable;
  await edited();
}

async function modelOf(id) {
  if (!id) return { format: 1, station, name: say("exercise.unnamed") };
  return (await read(await (await ask(`/api/stations/${station}/exercises/${id}`)).blob())).draft;
}

async function openShift() {
  const answer = await ask(`/api/shifts/${shift}/exercise`, { token: takeToken(shift) });
  const count = Number(answer.headers.get("Cabine-Faults-Left-Out"));
  const taken = await adopt((await read(await answer.blob())).draft, { unsaved: true });
  if (taken && count) tell(`${byId("verdict").textContent} ${say("exercise.left_out", { count })}`);
  history.replaceState(null, "", `/exercises?station=${station}`); // or a reload would undo every edit
}

function edited() {
  keep(draft.value, { unsaved: true });
  return check();
}

async function download() {
  const text = await check({ insist: true });
  if (!text) return;
  const words = byId("name").value.match(/[\p{L}\p{N}]+/gu) ?? [station];
  const name = `${words.join("-").toLowerCase().slice(0, 60)}.toml`;
  saveFile(new Blob([text]), name);
  keep(draft.value, { unsaved: false });
  tell(say("exercise.saved", { name }));
}

async function run() {
  const text = await check({ insist: true });
  if (!text) return;
  byId("run").elements.exercise_file.value = text;
  byId("run").dispatchEvent(new Event("checked"));
}

async function begin() {
  draft.value = kept(station)?.value ?? (await modelOf(""));
  if (shift) return openShift();
  if (kept(station)) return check();
  const { about, ...first } = await modelOf(byId("models").querySelector("button").value);
  await adopt({ ...first, name: say("exercise.unnamed") });
}

for (const [form, action] of [
  [draft.form, download],
  [byId("run"), run],
]) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    perform(action);
  });
}
draft.form.addEventListener("input", () => keep(draft.value, { unsaved: true }));
draft.form.addEventListener("change", () => perform(edited));
draft.form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault(); // which would download the file
  perform(edited);
});
byId("models").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  byId("models").hidePopover();
  perform(async () => adopt(await modelOf(button.value)));
});
for (const menu of document.querySelectorAll(".menu")) {
  // It covers the page, so it must not stay open over whatever Tab reaches next.
  menu.addEventListener("focusout", ({ relatedTarget: next }) => {
    if (next && !menu.contains(next) && next.popoverTargetElement !== menu) menu.hidePopover();
  });
}
for (const button of document.querySelectorAll("[data-opens]")) {
  button.addEventListener("click", () => byId("file").click());
}
byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length > 0) await perform(() => openFile(target.files[0]));
  target.value = ""; // so that the same file, put right, can be chosen again
});
sendToken(null);
await perform(begin);
byId("editor").removeAttribute("aria-busy");
