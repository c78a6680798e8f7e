// The station editor. The server checks and draws each version of the text, with the author's words escaped.

import { byId, element, setAttribute, setText } from "../dom.js";
import { language, say } from "../words.js";
import { beginDraft, currentDraft, drafts, forgetDraft, keepDraft, resumeDraft, TEXT_KEY } from "./drafts.js";
import { Editor } from "./editor.js";
import { onFile, saveCsv, saveText, timetableOf, withoutExtension } from "./files.js";
import { askJson, blame, JobFailure, telling } from "./jobs.js";
import { Picture } from "./picture.js";
import { onStart } from "./starting.js";

const PAUSE_MS = 150; // in the typing, before it is drawn
const dates = new Intl.DateTimeFormat(language === "en" ? "en-GB" : language, {
  dateStyle: "medium",
  timeStyle: "short",
});

const area = byId("text");
const editor = new Editor(area, byId("gutter"), TEXT_KEY);
const picture = new Picture(byId("picture"), byId("derived"), (line) => editor.selectLine(line));
const views = [...byId("views").children];

let fileName = ""; // of a file that was opened
let timetable = null;
let view = "drawing";
let checked = { mistakes: [] };
let checking = false;
let pause;

function showPicture() {
  // A file with a mistake has no panel. One with nothing to draw leaves the last picture up.
  const shown = checked[view] ? view : "drawing";
  if (checked[shown]) picture.show(checked[shown], checked.at_rest);
  for (const button of views) setAttribute(button, "aria-pressed", String(button.dataset.view === shown));
  byId("views").lastElementChild.disabled = !checked.panel;
  followCaret();
}

function followCaret() {
  picture.markLine(editor.text.slice(0, area.selectionStart).split("\n").length);
}

function mistakeItem({ line, message }) {
  const go = { type: "button", onclick: () => editor.selectLine(line) };
  return element(
    "li",
    {},
    line && element("button", go, say("workshop.station.line", { line })),
    " ",
    message,
  );
}

/** Rewriting the same verdict would make a screen reader say it at every key. */
function showVerdict(...parts) {
  const said = parts.map((part) => part.textContent).join("");
  if (byId("verdict").textContent !== said) byId("verdict").replaceChildren(...parts);
}

function show(result) {
  checked = result;
  const { mistakes } = result;
  showPicture();
  editor.markInvalid(mistakes.length > 0);
  editor.markLines(mistakes.map(({ line }) => line));
  picture.list(result.derived ?? "");
  if (mistakes.length) {
    const list = element("ol", { class: "mistakes quiet" }, ...mistakes.map(mistakeItem));
    return showVerdict(element("h2", {}, say("workshop.station.to_mend")), list);
  }
  showVerdict(element("h2", {}, result.name), element("p", {}, say("workshop.station.sound", result.counts)));
}

/** One request at a time, until the answer is about the text as it stands. */
async function check() {
  if (checking) return;
  checking = true;
  try {
    for (let text; text !== editor.text; ) {
      text = editor.text;
      const result = await askJson("/workshop/station/draft", text).catch((failure) => ({
        mistakes: [failure],
      }));
      if (text === editor.text) show(result);
    }
  } finally {
    checking = false;
  }
}

function keep() {
  const name = fileName || checked.name || currentDraft()?.name;
  if (!keepDraft({ text: editor.text, name, fileName, timetable })) {
    byId("problem").replaceChildren(element("p", { class: "error" }, say("workshop.station.not_kept")));
  }
}

function showTraffic(choice) {
  byId("traffic").value = choice;
  for (const part of document.querySelectorAll("[data-traffic]"))
    part.hidden = part.dataset.traffic !== choice;
  setText(byId("timetable-name"), timetable?.name ?? "");
}

function take(draft) {
  fileName = draft.fileName ?? "";
  timetable = draft.timetable || null;
  checked = { mistakes: [] };
  byId("start-problem").replaceChildren();
  showTraffic(timetable ? "own" : "generated");
  editor.adopt(draft.text);
  check();
}

async function openExample(id) {
  const text = await askJson(`/workshop/station/examples/${id}`);
  beginDraft();
  take({ text });
}

async function openFile(file) {
  const text = await askJson("/workshop/station/text", file).catch(blame(file));
  beginDraft();
  take({ text, fileName: withoutExtension(file.name) });
  keep();
}

function draftItem(draft) {
  const name = `${draft.name || say("workshop.station.unnamed")} · ${dates.format(draft.at)}`;
  const resume = () => {
    byId("shelf").close();
    resumeDraft(draft.id);
    take(draft);
  };
  const forget = () => {
    if (!confirm(say("workshop.station.really_forget", { name }))) return;
    forgetDraft(draft.id);
    listDrafts();
    byId("shelf").querySelector("button").focus();
  };
  return element(
    "li",
    { class: "row" },
    element("button", { type: "button", onclick: resume }, name),
    element("button", { type: "button", onclick: forget }, say("workshop.station.forget")),
  );
}

function listDrafts() {
  byId("drafts").replaceChildren(...drafts().map(draftItem));
}

function shiftWish() {
  const choice = byId("traffic").value;
  if (choice === "own" && !timetable) throw new JobFailure({ message: say("workshop.station.no_timetable") });
  const traffic = {
    generated: { exercise: "generated", seed: Number(byId("seed").value) },
    own: { timetable_base64: timetable?.base64 },
  };
  return { name: checked.name ?? "", station_file: editor.text, ...traffic[choice] };
}

async function saveTimetable() {
  const rows = await askJson(`/workshop/station/timetable?seed=${Number(byId("seed").value)}`, editor.text);
  saveCsv(`${stem()}.csv`, rows);
}

function stem() {
  return fileName || checked.id || "station";
}

area.addEventListener("input", () => {
  byId("problem").replaceChildren();
  byId("start-problem").replaceChildren();
  keep();
  clearTimeout(pause);
  pause = setTimeout(check, PAUSE_MS);
});
for (const type of ["keyup", "click", "select"]) area.addEventListener(type, followCaret);
for (const button of views) {
  button.addEventListener("click", () => {
    view = button.dataset.view;
    showPicture();
  });
}
onFile(byId("open"), byId("file"), document.body, (file) => telling("problem", () => openFile(file)));
onFile(byId("open-timetable"), byId("timetable"), null, async (file) => {
  timetable = await timetableOf(file.name, file.slice(0, Number(byId("timetable").dataset.most) + 1));
  showTraffic("own");
  keep();
});
onStart(shiftWish);
byId("traffic").addEventListener("change", ({ target }) => showTraffic(target.value));
byId("save").addEventListener("click", () => saveText(`${stem()}.toml`, editor.text));
byId("save-timetable").addEventListener("click", () => telling("start-problem", saveTimetable));
byId("choose").addEventListener("click", () => {
  listDrafts();
  byId("shelf").showModal();
});
byId("examples").addEventListener("click", ({ target }) => {
  if (!target.dataset.example) return;
  byId("shelf").close();
  telling("problem", () => openExample(target.dataset.example));
});

// This tab's own text; or else a copy of the last one written, which another tab may still have open.
const [latest] = drafts();
if (editor.draft) take({ ...currentDraft(), text: editor.draft });
else if (latest) take(latest);
else telling("problem", () => openExample(byId("examples").firstElementChild.dataset.example));
