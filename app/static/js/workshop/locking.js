// The locking page. The server draws the report and the derivations, with the user's text escaped.

import { byId, element, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { shareTabStop } from "./derived.js";
import { Editor } from "./editor.js";
import { download, JobFailure, runJob } from "./jobs.js";

const editor = new Editor(byId("table"), byId("gutter"), "cabine.locking");
const examples = [...document.querySelectorAll("[data-example]")];
const report = byId("report");
const dialog = byId("why");

let analysed = null; // the text that the report on show is about
let fileName = "locking";
let running = null;

function showProgress(progress) {
  if (!progress && document.activeElement === byId("abandon")) byId("analyse").focus();
  byId("progress").hidden = byId("abandon").hidden = !progress;
  if (!progress) return;
  const [bar, caption] = byId("progress").children;
  setAttribute(bar, "max", progress.total);
  setAttribute(bar, "value", progress.done);
  setText(caption, progress.text);
}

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

/** One job at a time: a new one abandons the last. Gives undefined if it fails or is abandoned. */
async function work(task, body) {
  running?.abort();
  const job = new AbortController();
  running = job;
  showProblem(null);
  setText(byId("status"), "");
  showProgress({ text: say("workshop.working") });
  try {
    return await runJob(`/workshop/locking/${task}`, body, { signal: job.signal, onProgress: showProgress });
  } catch (error) {
    if (error instanceof JobFailure) showProblem(error, body === editor.text);
    else if (running === job) setText(byId("status"), say("workshop.abandoned"));
  } finally {
    if (running === job) showProgress(null);
  }
}

async function analyse() {
  const { text } = editor;
  showState();
  const drawn = await work("report", text);
  if (drawn === undefined) return;
  analysed = text;
  report.innerHTML = drawn;
  shareTabStop(report.querySelector(".four-columns"));
  setText(byId("status"), report.querySelector("[data-summary]").dataset.summary);
  showState();
}

async function openFile(file) {
  const text = await work("text", file);
  if (text === undefined) return;
  fileName = file.name.replace(/\.[^.]*$/, "") || fileName;
  rememberExample(null);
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
  if (result) download(`${fileName}.json`, "application/json", JSON.stringify(result, null, 2));
}

/** The address names the example on show, so that it can be linked to and follows a change of language. */
function rememberExample(id) {
  const naming = (href) => {
    const address = new URL(href);
    if (id) address.searchParams.set("example", id);
    else address.searchParams.delete("example");
    return address.href;
  };
  for (const link of document.querySelectorAll(".languages a")) link.href = naming(link.href);
  if (naming(location.href) !== location.href) history.replaceState(null, "", naming(location.href));
}

function start(text, exampleId) {
  rememberExample(exampleId);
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
  rememberExample(null);
  showState();
});
byId("table").addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  openFile(file);
});
byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await openFile(target.files[0]);
  target.value = ""; // so that the same file can be opened again, once corrected
});
byId("open").addEventListener("click", () => byId("file").click());
byId("save").addEventListener("click", () => download(`${fileName}.txt`, "text/plain", editor.text));
byId("abandon").addEventListener("click", () => running.abort());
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
