// The import page. The server draws the diagram and the report, with the file's own text escaped.

import { byId, setText } from "../dom.js";
import { say } from "../words.js";
import { Bench } from "./bench.js";
import { handToEditor } from "./drafts.js";
import { onFile, saveCsv, saveText, timetableOf, withoutExtension } from "./files.js";
import { blame, JobFailure, telling } from "./jobs.js";
import { Picture } from "./picture.js";
import { onStart } from "./starting.js";

const bench = new Bench(byId("open"));
const picture = new Picture(byId("picture"), byId("derived"));

let imported = null;

function show(result, fileName) {
  imported = { ...result, stem: withoutExtension(fileName) };
  byId("result").hidden = false;
  byId("save-timetable").hidden = !result.timetable;
  picture.show(result.panel, result.at_rest);
  byId("report").innerHTML = result.report;
  picture.list(result.derived);
  setText(byId("name"), result.name);
  byId("name").focus({ preventScroll: true });
  scrollTo(0, 0); // a file may be dropped far down the last one's lists
}

/** A file that fails leaves the last result on show. */
async function importFile(file) {
  const query = { name: withoutExtension(file.name) };
  const result = await bench.work("/workshop/import", file, query).catch(blame(file));
  if (!result) return;
  show(result, file.name);
  setText(byId("status"), say("workshop.station.imported", { file: file.name, ...result.counts }));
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
for (const [id, address] of [
  ["edit", "/workshop/station"],
  ["verify", "/workshop/verify?from=editor"],
]) {
  byId(id).addEventListener("click", () => telling("start-problem", () => goOnTo(address)));
}
byId("save").addEventListener("click", () => saveText(`${imported.stem}.toml`, imported.text));
byId("save-timetable").addEventListener("click", () => saveCsv(`${imported.stem}.csv`, imported.timetable));
