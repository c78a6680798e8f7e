// The browser's twin of app.words, fed by base.html with the sentences of the page's language.

const SLOT = /\{(\w+)(?::([\w.]+))?\}/g;
const sentences = new Map(Object.entries(JSON.parse(document.getElementById("words").textContent)));

export const language = document.documentElement.lang;

const lists = new Intl.ListFormat(language === "en" ? "en-GB" : language);

export function knows(key) {
  return sentences.has(key);
}

/** An unknown key is shown as it is, since a server newer than the page may send new codes. */
export function say(key, facts = {}) {
  return (sentences.get(key) ?? key).replace(SLOT, (_, name, table) => {
    const fact = String(facts[name] ?? "");
    return table ? (sentences.get(`${table}.${fact}`) ?? fact) : fact;
  });
}

/** The sentence of a refusal or of a signal's wait. */
export function sayReason(reason) {
  return say(`refusal.${reason.code}`, reason.facts);
}

/** "1, 2 and 3". */
export function sayList(items) {
  return lists.format(items);
}

/** "12:05", or "12:05:30". A shift's time goes on past midnight; the clock does not. */
export function sayTime(timeMs, { seconds = false } = {}) {
  return new Date(timeMs).toISOString().slice(11, seconds ? 19 : 16);
}
