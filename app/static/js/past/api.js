// What the replay and the list both do with a shift: save it, or go into a copy of it.

import "../pages/seats.js";
import { askApi, saveFile } from "../ask.js";
import { seatAddress } from "../seat.js";
import { say } from "../words.js";

/** Resolves to the words that tell where it went. */
export async function saveShift(id, token) {
  const name = `shift-${id}.cabine`;
  saveFile(await askApi(`/shifts/${id}/export`, { token, read: "blob" }), name);
  return say("replay.exported", { name });
}

/** Goes to a page of a new shift as its instructor, and has the browser remember that seat. */
export function enter({ id, tokens }, page, seat) {
  const address = seatAddress(id, page, tokens.instructor);
  document.dispatchEvent(new CustomEvent("seated", { detail: { ...seat, address } }));
}

/** The key that opens every shift, which the server writes into a page for whoever may have it. */
export function keepersKey() {
  return document.querySelector("meta[name=keepers-key]")?.content;
}
