// A debrief, or a class's results. The server writes the report; this fetches it with the tab's token.

import { byId, element } from "../dom.js";
import { lendToken, takeToken } from "../seat.js";
import { language } from "../words.js";

const FILE_KEPT_MS = 60_000; // long enough for any browser to start saving

const report = byId("report");
const token = takeToken(report.dataset.seat);

/** A failure that the server has put into words. */
class Refused extends Error {}

async function ask(address, command) {
  const response = await fetch(address, {
    method: command ? "POST" : "GET",
    body: command && JSON.stringify(command),
    headers: {
      "Accept-Language": language,
      "HX-Request": "true", // so that a failure comes as a sentence, and not as a whole page
      ...(command && { "Content-Type": "application/json" }),
      ...(token && { Authorization: `Bearer ${encodeURIComponent(token)}` }),
    },
  });
  if (response.ok) return response;
  const body = await response.text();
  if (!address.startsWith("/api/")) throw new Refused(parse(body).textContent.trim());
  const { message, code } = JSON.parse(body);
  throw new Refused(message, { cause: code });
}

const parse = (html) => new DOMParser().parseFromString(html, "text/html").body;

const latest = new WeakMap();

/** Of two answers that cross, the one asked for last is shown. */
async function fill(part, query = "") {
  const asked = ask(`${part.dataset.address}?lang=${language}&${query}`).then((answer) => answer.text());
  latest.set(part, asked);
  const html = await asked;
  if (latest.get(part) !== asked) return;
  const focused = document.activeElement.id;
  part.replaceChildren(...parse(html).childNodes);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

async function handOut(button, before = async () => {}) {
  const row = button.closest(".hand-out");
  const refusals = [];
  for (const id of row.dataset.shifts.split(" ")) {
    try {
      await before(`/api/shifts/${id}`);
      await ask(`/api/shifts/${id}/commands?lang=${language}`, { do: "hand_out_debrief" });
    } catch (error) {
      refusals.push(error);
    }
  }
  byId("repair").hidden = !refusals.some((error) => error.cause === "faults_stand");
  if (refusals.length) throw refusals[0];
  byId("hand-out").focus();
  row.querySelector("[role=status]").textContent = row.dataset.done;
}

async function endFaults(shift) {
  const { faults, planned } = await (await ask(`${shift}/state`)).json();
  for (const { kind, id } of [...planned, ...faults])
    await ask(`${shift}/commands`, { do: "repair", kind, id });
}

const actions = {
  async refresh() {
    const progress = byId("progress");
    progress.textContent = progress.dataset.working;
    await fill(report).finally(() => progress.replaceChildren());
  },
  async download({ dataset: { address, name } }) {
    const href = URL.createObjectURL(await (await ask(`${address}?lang=${language}`)).blob());
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), FILE_KEPT_MS);
  },
  print: () => print(),
  lookCloser: (button) => fill(byId("charts"), button.dataset.query),
  handOut: (button) => handOut(button),
  repairAndHandOut: (button) => handOut(button, endFaults),
};

async function perform(action, button) {
  const problem = byId("problem");
  problem.replaceChildren();
  try {
    await actions[action](button);
  } catch (error) {
    const message = error instanceof Refused ? error.message : problem.dataset.noServer;
    problem.append(element("p", { class: "error" }, message));
    problem.scrollIntoView({ block: "nearest" });
  }
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  if (button) perform(button.dataset.action, button);
});
lendToken(token);
perform("refresh");
