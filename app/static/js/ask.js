// A request whose failure is a sentence, and saving what it brings.

import { element } from "./dom.js";
import { language, say } from "./words.js";

const FILE_KEPT_MS = 60_000; // long enough for any browser to start saving

/** A failure in words. Its `cause` is the API's code, and its `status` is HTTP's, or 0 if nothing answered. */
export class Refused extends Error {
  constructor(message, { cause, status = 0 } = {}) {
    super(message, { cause });
    this.status = status;
  }
}

export const parseHtml = (html) => new DOMParser().parseFromString(html, "text/html").body;

/** Unless `method` says otherwise: a GET, or with `json` or `body` a POST. */
export async function ask(address, { method, token, query, json, body = json && JSON.stringify(json) } = {}) {
  const url = new URL(address, location.href);
  for (const [name, value] of Object.entries({ ...query, lang: language })) url.searchParams.set(name, value);
  const response = await fetch(url, {
    method: method ?? (body ? "POST" : "GET"),
    body,
    headers: {
      "HX-Request": "true", // so that a failure comes as a sentence, and not as a whole page
      ...(json && { "Content-Type": "application/json" }),
      ...(token && { Authorization: `Bearer ${encodeURIComponent(token)}` }),
    },
  });
  if (response.ok) return response;
  const { status } = response;
  const text = await response.text();
  if (!address.startsWith("/api/")) throw new Refused(parseHtml(text).textContent.trim(), { status });
  const { message, code } = JSON.parse(text);
  throw new Refused(message, { cause: code, status });
}

/** What a route under /api answers, read as "json" or as a "blob". It rejects with nothing but a Refused. */
export async function askApi(route, { read = "json", ...options } = {}) {
  try {
    const response = await ask(`/api${route}`, options);
    return response.status === 204 ? null : await response[read]();
  } catch (error) {
    throw error instanceof Refused ? error : new Refused(say("entrance.no_server"));
  }
}

export function saveFile(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_KEPT_MS);
}
