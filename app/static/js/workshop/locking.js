// The locking page. The server draws the report and the derivations, with the user's text escaped.

import { byId, element, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { Bench, nameInAddress } from "./bench.js";
import { Editor } from "./editor.js";
import { onFile, saveJson, saveText, withoutExtension } from "./files.js";
import { JobFailure, runJob } from "./jobs.js";
import { shareTabStop } from "./tabstop.js";

const bench = new Bench(byId("analyse"));
const editor = new Editor(byId("table"), byId("gutter"), "cabine.locking");
const examples = [...document.querySelectorAll("[data-example]")];
const report = byId("report");
const dialog = byId("why");

let analysed = null; // the text that the report on show is about
let fileName = "locking";

function showProblem(failure, canGoToLine) {
  editor.markInvalid(Boolean(failure?.line && canGoToLine));
  if (!failure) return byId("problem").replaceChildren();
  const { message, line } = failure;
  const go = { type: "button", onclick: () => editor.selectLine(line) };
  const link = line && canGoToLine && element("button", go, say("workshop.go_to_line", { line }));
  byId("problem").replaceChildren(element("p", { class: "error quiet" }, message, " ", link));
  byId("problem").scrollIntoView({ block: "nearest" });
}

/** Shows which example is in the editor, if any, and whether the report still matches. */
function showState() {
  for (const example of examples) {
    setAttribute(example, "aria-pressed", String(example.dataset.text === editor.text));
  }
  byId("restore").hidden = !editor.draft || editor.draft === editor.text;
  byId("stale").hidden = analysed === null || analysed === editor.text;
}

/** Gives undefined if it fails or is abandoned. */
function work(task, body) {
  showProblem(null);
  return bench.work(`/workshop/locking/${task}`, body).catch((failure) => {
    showProblem(failure, body === editor.text);
  });
}

async function analyse() {
  const { text } = editor;
  showState();
  const drawn = await work("report", text);
  if (drawn === undefined) return;
  analysed = text;
  report.innerHTML = drawn;
  shareTabStop(report.querySelector(".four-columns"), "button.derived");
  setText(byId("status"), report.querySelector("[data-summary]").dataset.summary);
  showState();
}

async function openFile(file) {
  const text = await work("text", file);
  if (text === undefined) return;
  fileName = withoutExtension(file.name) || fileName;
  nameInAddress({ example: null });
  editor.adopt(text);
  await analyse();
}

async function explain(lock) {
  const job = new AbortController();
  const tell = (text, look) => byId("derivation").replaceChildren(element("p", { class: look }, text));
  tell(say("workshop.working"), "soft");
  dialog.addEventListener("close", () => dialog.open || job.abort(), { signal: job.signal });
  dialog.showModal();
  try {
    const options = { query: { lock }, signal: job.signal, onProgress: ({ text }) => tell(text, "soft") };
    byId("derivation").innerHTML = await runJob("/workshop/locking/derivation", analysed, options);
  } catch (error) {
    if (error instanceof JobFailure) tell(error.message, "error");
  }
}

async function downloadJson() {
  const result = await work("json", analysed);
  if (result) saveJson(`${fileName}.json`, result);
}

function start(text, example) {
  nameInAddress({ example });
  editor.show(text);
  analyse();
}

byId("bench").addEventListener("submit", (event) => {
  event.preventDefault();
  analyse();
});
byId("table").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) analyse();
});
byId("table").addEventListener("input", () => {
  nameInAddress({ example: null });
  showState();
});
onFile(byId("open"), byId("file"), document.body, openFile);
byId("save").addEventListener("click", () => saveText(`${fileName}.txt`, editor.text));
byId("restore").addEventListener("click", () => {
  start(editor.draft, null);
  byId("table").focus();
});
for (const example of examples) {
  example.addEventListener("click", () => start(example.dataset.text, example.dataset.example));
}
report.addEventListener("click", ({ target }) => {
  const { lock, line, action } = target.closest("button")?.dataset ?? {};
  if (lock) explain(lock);
  else if (line) editor.selectLine(Number(line));
  else if (action === "print") print();
  else if (action === "json") downloadJson();
});
report.addEventListener("submit", (event) => {
  event.preventDefault();
  explain(event.target.elements.lock.value);
});

const asked = new URLSearchParams(location.search).get("example");
const linked = examples.find((example) => example.dataset.example === asked);
const given = new URLSearchParams(location.hash.slice(1)).get("table"); // by a tower's panel
if (linked) start(linked.dataset.text, asked);
else if (given) start(given, null);
else start(editor.draft || examples[0].dataset.text, null);
