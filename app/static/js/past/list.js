// The list of past shifts: those in which this browser has a seat, or all of them for the server's keeper.

import { askApi, Refused } from "../ask.js";
import { byId, element, setText } from "../dom.js";
import { forgetSeat, recentSeats } from "../pages/seats.js";
import { say } from "../words.js";
import { enter, keepersKey, saveShift } from "./api.js";
import { shiftRow } from "./rows.js";

const SEAT_ADDRESS = /^\/(?:shifts|classes)\/([\w-]+)[^#]*#token=([\w-]+)$/;
const TAB_TOKEN = /^cabine\.token\.([\w-]+)$/;

const list = byId("shifts");
const pageSize = Number(list.dataset.page);

/** Those that the browser remembers, then those that this tab came in by. */
function heldSeats() {
  const remembered = recentSeats().map(({ address }) => SEAT_ADDRESS.exec(address)?.slice(1) ?? []);
  const inTab = Object.entries(sessionStorage).map(([name, token]) => [TAB_TOKEN.exec(name)?.[1], token]);
  const seats = [...remembered, ...inTab].map(([id, token]) => ({ id, token }));
  return seats.filter(({ id, token }) => id?.length <= 40 && token.length <= 100).slice(0, pageSize);
}

/** Tells what `work` resolves to, or why it failed. */
async function attempt(work, meanwhile = "") {
  byId("problem").replaceChildren();
  setText(byId("outcome"), meanwhile);
  try {
    setText(byId("outcome"), (await work()) ?? "");
  } catch (failure) {
    setText(byId("outcome"), "");
    byId("problem").append(element("p", { class: "error" }, failure.message));
    byId("problem").scrollIntoView({ block: "nearest" });
  }
}

async function showShifts(skip = 0) {
  const [seats, key] = [heldSeats(), keepersKey()];
  const held = await askApi("/shifts/held", { json: { seats } });
  let all = null;
  try {
    if (key) all = await askApi("/shifts", { token: key, query: { skip } });
  } finally {
    const rows = (all ?? held).map((shift) => {
      const own = held.find(({ id }) => id === shift.id);
      const token = own && seats[own.seat].token;
      const master = own?.role === "instructor" ? token : all && key;
      return shiftRow(shift, { token, master, save, remove });
    });
    list.replaceChildren(...[...list.children].slice(0, skip), ...rows);
    byId("more").hidden = all?.length !== pageSize;
    byId("none").hidden = list.children.length > 0;
    byId("of-server").hidden = !all;
    for (const id of ["of-browser", "keeper-help"]) byId(id).hidden = Boolean(all);
  }
}

function save(shift, token) {
  attempt(() => saveShift(shift.id, token));
}

function remove(shift, token, name, row) {
  const dialog = byId("confirm");
  const erase = async () => {
    await askApi(`/shifts/${shift.id}`, { method: "DELETE", token });
    for (const { address } of recentSeats())
      if (SEAT_ADDRESS.exec(address)?.[1] === shift.id) forgetSeat(address);
    row.remove();
    byId("none").hidden = list.children.length > 0;
    document.querySelector("h1").focus();
    return say("past.deleted", { shift: name });
  };
  setText(byId("question"), say("past.question", { shift: name }));
  dialog.returnValue = "";
  dialog.addEventListener("close", () => dialog.returnValue === "delete" && attempt(erase), { once: true });
  dialog.showModal();
}

async function openFile(file) {
  const maxBytes = Number(byId("file").dataset.maxBytes);
  if (file.size > maxBytes)
    throw new Refused(say("past.too_large", { name: file.name, limit: maxBytes / 1e6 }));
  const arrived = await askApi("/shifts/import", { query: { alone: true }, body: file });
  const seats = [{ id: arrived.id, token: arrived.tokens.instructor }];
  // The seat matters more than its label.
  const [shift] = await askApi("/shifts/held", { json: { seats } }).catch(() => []);
  enter(arrived, "replay", { kind: "file", station: shift?.station ?? file.name, detail: shift?.exercise });
}

byId("choose-file").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  const [file] = target.files;
  target.value = ""; // so that the same file can be chosen again
  if (file) attempt(() => openFile(file), say("past.checking", { name: file.name }));
});
byId("more").addEventListener("click", () => attempt(() => showShifts(list.children.length)));
addEventListener("pageshow", () => attempt(() => showShifts())); // also after Back
