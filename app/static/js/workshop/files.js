// The author's files, on their way in and out.

import { saveFile } from "../ask.js";

/** A file chosen through a button, or dropped on `zone`. */
export function onFile(button, input, zone, take) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // so that the same file can be opened again, once corrected
    if (file) take(file);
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

export function saveText(name, text, type = "text/plain") {
  saveFile(new Blob([text], { type }), name);
}

/** The byte-order mark tells a spreadsheet that it is UTF-8. */
export function saveCsv(name, rows) {
  saveText(name, `\uFEFF${rows}`, "text/csv");
}

export function saveJson(name, value) {
  saveText(name, JSON.stringify(value, null, 2), "application/json");
}
