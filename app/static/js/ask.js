// For pages with no link to a shift: a request whose failure is a sentence, and saving what it brings.

import { element } from "./dom.js";
import { language } from "./words.js";

const FILE_KEPT_MS = 60_000; // long enough for any browser to start saving

/** A failure that the server has put into words. Its `cause` is the API's code. */
export class Refused extends Error {}

export const parseHtml = (html) => new DOMParser().parseFromString(html, "text/html").body;

/** A GET, or with `json` or `body` a POST. */
export async function ask(address, { token, json, body = json && JSON.stringify(json) } = {}) {
  const url = new URL(address, location.href);
  url.searchParams.set("lang", language);
  const response = await fetch(url, {
    method: body ? "POST" : "GET",
    body,
    headers: {
      "HX-Request": "true", // so that a failure comes as a sentence, and not as a whole page
      ...(json && { "Content-Type": "application/json" }),
      ...(token && { Authorization: `Bearer ${encodeURIComponent(token)}` }),
    },
  });
  if (response.ok) return response;
  const text = await response.text();
  if (!address.startsWith("/api/")) throw new Refused(parseHtml(text).textContent.trim());
  const { message, code } = JSON.parse(text);
  throw new Refused(message, { cause: code });
}

export function saveFile(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_KEPT_MS);
}
