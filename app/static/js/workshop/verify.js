// The verification page. The server draws the report, with the user's text escaped.

import { byId, setText } from "../dom.js";
import { Bench, nameInAddress } from "./bench.js";
import { textInEditor } from "./drafts.js";
import { onFile, saveJson } from "./files.js";
import { blame, telling } from "./jobs.js";

const bench = new Bench(byId("verify"));
const report = byId("report");
const introduction = [...report.children];
let shown = null;

/** No earlier verdict stays on show beside another station. */
function verify({ station, from }, file) {
  nameInAddress({ station, from });
  report.replaceChildren(...introduction);
  return telling("problem", async () => {
    const job = station
      ? bench.work("/workshop/verify/built-in", undefined, { station })
      : bench.work("/workshop/verify/file", file);
    const result = await (file instanceof File ? job.catch(blame(file)) : job);
    if (!result) return;
    shown = result;
    report.innerHTML = result.report;
    setText(byId("status"), result.summary);
  });
}

const verifyBuiltIn = () => verify({ station: byId("station").value });
const verifyEdited = () => verify({ from: "editor" }, textInEditor());

byId("bench").addEventListener("submit", (event) => {
  event.preventDefault();
  verifyBuiltIn();
});
onFile(byId("open"), byId("file"), document.body, (file) => verify({}, file));
byId("edited").addEventListener("click", verifyEdited);
report.addEventListener("click", ({ target }) => {
  const { action } = target.closest("button")?.dataset ?? {};
  if (action === "print") print();
  if (action === "json") saveJson(`${shown.id}-verified.json`, shown.document);
});
addEventListener("beforeprint", () => {
  for (const failure of report.querySelectorAll("details")) failure.open = true;
});

const asked = new URLSearchParams(location.search);
const linked = [...byId("station").options].find(({ value }) => value === asked.get("station"));
byId("edited").hidden = !textInEditor();
if (asked.get("from") === "editor" && textInEditor()) verifyEdited();
else if (linked) {
  linked.selected = true;
  verifyBuiltIn();
}
