// The import page. The server draws the diagram and the report, with the file's own text escaped.

import { byId, setText } from "../dom.js";
import { say } from "../words.js";
import { handToEditor } from "./drafts.js";
import { download, JobFailure, runJob } from "./jobs.js";
import { Picture } from "./picture.js";
import { onFile, onStart, telling, timetableOf, withoutExtension } from "./stations.js";

const picture = new Picture(byId("picture"), byId("derived"));

let imported = null;
let running = null;

function show(result, fileName) {
  imported = { ...result, stem: withoutExtension(fileName) };
  byId("result").hidden = false;
  byId("save-timetable").hidden = !result.timetable;
  picture.show(result.panel, result.at_rest);
  byId("report").innerHTML = result.report;
  byId("derived").innerHTML = result.derived;
  setText(byId("name"), result.name);
  byId("name").focus({ preventScroll: true });
}

/** One at a time: a new one abandons the last. A file that fails leaves the last result on show. */
async function importFile(file) {
  running?.abort();
  const job = new AbortController();
  running = job;
  const tell = (text) => running === job && setText(byId("status"), text);
  tell(say("workshop.working"));
  byId("abandon").hidden = false;
  try {
    const query = { name: withoutExtension(file.name) };
    const options = { query, signal: job.signal, onProgress: ({ text }) => tell(text) };
    show(await runJob("/workshop/import", file, options), file.name);
    tell(say("workshop.station.imported", { file: file.name, ...imported.counts }));
  } catch (error) {
    tell(job.signal.aborted ? say("workshop.abandoned") : "");
    if (job.signal.aborted) return;
    error.message = say("word.where", { where: file.name, cause: error.message });
    throw error;
  } finally {
    if (running === job) byId("abandon").hidden = true;
  }
}

/** The verify page reads the editor's text, so both get the station as a draft. */
async function goOnTo(address) {
  const { text, stem } = imported;
  const timetable = imported.timetable && (await timetableOf(`${stem}.csv`, new Blob([imported.timetable])));
  if (!handToEditor({ text, name: stem, fileName: stem, timetable })) {
    throw new JobFailure({ message: say("workshop.station.not_kept") });
  }
  location.assign(address);
}

onFile(byId("open"), byId("file"), document.body, (file) => telling("problem", () => importFile(file)));
onStart(() => ({ name: imported.name, station_file: imported.text, timetable: imported.timetable || null }));
byId("abandon").addEventListener("click", () => {
  running.abort();
  byId("open").focus();
});
for (const [id, address] of [
  ["edit", "/workshop/station"],
  ["verify", "/workshop/verify?from=editor"],
]) {
  byId(id).addEventListener("click", () => telling("start-problem", () => goOnTo(address)));
}
byId("save").addEventListener("click", () => download(`${imported.stem}.toml`, "text/plain", imported.text));
byId("save-timetable").addEventListener("click", () =>
  download(`${imported.stem}.csv`, "text/csv", `\uFEFF${imported.timetable}`),
);
