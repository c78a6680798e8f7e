// The author's texts. Each tab writes a draft of its own, so that neither another tab nor another file replaces it.

export const TEXT_KEY = "cabine.station"; // what this tab's editor shows; the verify page reads it too
const DRAFT_KEY = "cabine.station.draft";
const DRAFT_PREFIX = "cabine.draft.";

/** Storage may be full or switched off. */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

/** Newest first: [{id, text, name, timetable, at}]. A timetable is {name, base64}. */
export function drafts() {
  const ids = attempt(() => Object.keys(localStorage), []).filter((id) => id.startsWith(DRAFT_PREFIX));
  return ids
    .map((id) => attempt(() => ({ ...JSON.parse(localStorage.getItem(id)), id }), {}))
    .filter((draft) => typeof draft.text === "string")
    .sort((one, other) => other.at - one.at);
}

export function currentDraft() {
  const id = attempt(() => sessionStorage.getItem(DRAFT_KEY));
  return drafts().find((draft) => draft.id === id);
}

export function textInEditor() {
  return attempt(() => sessionStorage.getItem(TEXT_KEY));
}

/** What is kept from now on is a new draft. */
export function beginDraft() {
  attempt(() => sessionStorage.removeItem(DRAFT_KEY));
}

/** Whether it could be kept. */
export function keepDraft(draft) {
  return attempt(() => {
    const id = sessionStorage.getItem(DRAFT_KEY) ?? `${DRAFT_PREFIX}${Date.now()}.${Math.random()}`;
    sessionStorage.setItem(DRAFT_KEY, id);
    localStorage.setItem(id, JSON.stringify({ ...draft, at: Date.now() }));
    return true;
  }, false);
}

/** Goes on with an earlier draft in this tab. */
export function resumeDraft(id) {
  attempt(() => sessionStorage.setItem(DRAFT_KEY, id));
}

export function forgetDraft(id) {
  attempt(() => localStorage.removeItem(id));
}

/** For another page: the editor will open on this. Whether it will. */
export function handToEditor(draft) {
  beginDraft();
  return keepDraft(draft) && attempt(() => sessionStorage.setItem(TEXT_KEY, draft.text) ?? true, false);
}
