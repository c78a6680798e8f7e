// Which lessons this browser has done or begun. There are no accounts.

import { prefer, preferred } from "../panel/preferences.js";

/** By lesson: {done, step, address}. The last two lead back to a lesson that was left part way. */
export function progress() {
  const kept = preferred("lessons", {});
  return typeof kept === "object" && !Array.isArray(kept) ? kept : {};
}

export function remember(id, news) {
  const kept = progress();
  prefer("lessons", { ...kept, [id]: { ...kept[id], ...news } });
}

export function forgetProgress() {
  prefer("lessons", {});
}
