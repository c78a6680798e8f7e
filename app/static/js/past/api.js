// What the replay and the list ask of the server.

import "../pages/seats.js";
import { element } from "../dom.js";
import { seatAddress } from "../seat.js";
import { language, say } from "../words.js";

const FILE_KEPT_MS = 60_000; // long enough for any browser to start saving

/** A failure in words. Its `status` is 0 if the server did not answer. */
export class Failure extends Error {
  constructor(message, status = 0) {
    super(message);
    this.status = status;
  }
}

/** A route under /api/shifts. `body` is a file, or goes as JSON. Rejects only with a Failure. */
export async function ask(method, path, { token, query, body, read = "json" } = {}) {
  try {
    const response = await fetch(`/api/shifts${path}?${new URLSearchParams({ ...query, lang: language })}`, {
      method,
      headers: token ? { Authorization: `Bearer ${encodeURIComponent(token)}` } : {},
      body: body instanceof Blob ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Failure((await response.json()).message, response.status);
    return response.status === 204 ? null : await response[read]();
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(say("entrance.no_server"));
  }
}

/** Resolves to the words that tell where it went. */
export async function saveShift(id, token) {
  const href = URL.createObjectURL(await ask("GET", `/${id}/export`, { token, read: "blob" }));
  const name = `shift-${id}.cabine`;
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_KEPT_MS);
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
