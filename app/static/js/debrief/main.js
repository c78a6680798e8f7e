// A debrief, or a class's results. The server writes the report; this fetches it with the tab's token.

import { ask, parseHtml, Refused, saveFile } from "../ask.js";
import { byId, element } from "../dom.js";
import { lendToken, takeToken } from "../seat.js";

const report = byId("report");
const token = takeToken(report.dataset.seat);

const latest = new WeakMap();

/** Of two answers that cross, the one asked for last is shown. */
async function fill(part, query = "") {
  const asked = ask(`${part.dataset.address}?${query}`, { token }).then((answer) => answer.text());
  latest.set(part, asked);
  const html = await asked;
  if (latest.get(part) !== asked) return;
  const focused = document.activeElement.id;
  part.replaceChildren(...parseHtml(html).childNodes);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

async function handOut(button, before = async () => {}) {
  const row = button.closest(".hand-out");
  const refusals = [];
  for (const id of row.dataset.shifts.split(" ")) {
    try {
      await before(`/api/shifts/${id}`);
      await ask(`/api/shifts/${id}/commands`, { token, json: { do: "hand_out_debrief" } });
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
  const { faults, planned } = await (await ask(`${shift}/state`, { token })).json();
  for (const { kind, id } of [...planned, ...faults])
    await ask(`${shift}/commands`, { token, json: { do: "repair", kind, id } });
}

const actions = {
  async refresh() {
    const progress = byId("progress");
    progress.textContent = progress.dataset.working;
    await fill(report).finally(() => progress.replaceChildren());
  },
  async download({ dataset: { address, name } }) {
    saveFile(await (await ask(address, { token })).blob(), name);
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
