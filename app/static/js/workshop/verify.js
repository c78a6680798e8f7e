// The verification page. The server draws the report, with the user's text escaped.

import { byId, element, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { TEXT_KEY } from "./drafts.js";
import { download, JobFailure, runJob } from "./jobs.js";

const report = byId("report");
const introduction = [...report.children];
let result = null;
let running = null;

function showProgress(progress) {
  if (!progress && document.activeElement === byId("abandon")) byId("verify").focus();
  byId("progress").hidden = !progress;
  const [bar, caption] = byId("progress").children;
  setAttribute(bar, "max", progress?.total);
  setAttribute(bar, "value", progress?.done);
  setText(caption, progress?.text ?? "");
}

/** The address names what is on show, so that it can be linked to and follows a change of language. */
function remember(choice) {
  const naming = (href) => {
    const address = new URL(href);
    for (const name of ["station", "from"]) {
      if (choice[name]) address.searchParams.set(name, choice[name]);
      else address.searchParams.delete(name);
    }
    return address.href;
  };
  for (const link of document.querySelectorAll(".languages a")) link.href = naming(link.href);
  history.replaceState(null, "", naming(location.href));
}

/** One at a time: a new one abandons the last. No earlier verdict stays on show beside another station. */
async function verify(choice, file) {
  running?.abort();
  const job = new AbortController();
  running = job;
  remember(choice);
  report.replaceChildren(...introduction);
  byId("problem").replaceChildren();
  setText(byId("status"), "");
  showProgress({ text: say("workshop.working") });
  try {
    const path = `/workshop/verify/${choice.station ? "built-in" : "file"}`;
    result = await runJob(path, file, { query: choice, signal: job.signal, onProgress: showProgress });
    report.innerHTML = result.report;
    setText(byId("status"), result.summary);
  } catch (error) {
    if (error instanceof JobFailure) byId("problem").append(element("p", { class: "error" }, error.message));
    else if (running === job) setText(byId("status"), say("workshop.abandoned"));
  } finally {
    if (running === job) showProgress(null);
  }
}

function editedStation() {
  try {
    return sessionStorage.getItem(TEXT_KEY);
  } catch {
    return null; // storage is switched off
  }
}

const verifyBuiltIn = () => verify({ station: byId("station").value });
const verifyEdited = () => verify({ from: "editor" }, editedStation());

byId("bench").addEventListener("submit", (event) => {
  event.preventDefault();
  verifyBuiltIn();
});
byId("file").addEventListener("change", ({ target }) => {
  const [file] = target.files;
  target.value = ""; // so that the same file can be opened again, once corrected
  if (file) verify({}, file);
});
byId("open").addEventListener("click", () => byId("file").click());
byId("edited").addEventListener("click", verifyEdited);
byId("abandon").addEventListener("click", () => running.abort());
report.addEventListener("click", ({ target }) => {
  const { action } = target.closest("button")?.dataset ?? {};
  if (action === "print") print();
  if (action === "json") {
    download(`${result.id}-verified.json`, "application/json", JSON.stringify(result.document, null, 2));
  }
});
addEventListener("beforeprint", () => {
  for (const failure of report.querySelectorAll("details")) failure.open = true;
});

const asked = new URLSearchParams(location.search);
const linked = [...byId("station").options].find(({ value }) => value === asked.get("station"));
byId("edited").hidden = !editedStation();
if (asked.get("from") === "editor" && editedStation()) verifyEdited();
else if (linked) {
  linked.selected = true;
  verifyBuiltIn();
}
