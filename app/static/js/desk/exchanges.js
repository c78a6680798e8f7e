// What stands between the frame and a post without levers: consents, orders, bell codes, barred lines.

import { byId, element, setAttribute, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";

const SHOWN_DISPATCHES = 2; // a code and its answer

/** By table of the state: a row in words, and whether it waits for somebody. Nothing for a row at rest. */
const READERS = {
  consents: (id, { asked, given }) =>
    (asked || given) && { text: say(`table.consent.${given ? "given" : "asked"}`, { id }), waits: !given },
  route_orders: (id, { sense }) => ({ text: `${say(`control.ordered_${sense}`)} ${id}`, waits: true }),
  correspondence: (road, { lamp }) => lamp && { text: say(`aster.lamp.${lamp}`, { road }), waits: true },
};

export function showExchanges({ link }) {
  const list = byId("exchanges");
  if (!list) return;
  link.onDraw((state, changed) => {
    if (!changed.has("barred", "dispatches", ...Object.keys(READERS))) return;
    syncChildren(list, exchangesIn(state), {
      key: ({ number, text }) => number ?? text,
      create: ({ text }) => element("li", { title: text }, text),
      update: (row, { waits }) => setAttribute(row, "data-waits", waits),
    });
  });
}

function exchangesIn(state) {
  const rows = Object.entries(READERS).flatMap(([table, read]) =>
    Object.entries(state[table] ?? {}).map(([id, row]) => read(id, row)),
  );
  const barred = state.barred.map(({ id }) => ({ text: say("desk.exchanges.barred", { id }) }));
  const dispatches = (state.dispatches ?? []).slice(-SHOWN_DISPATCHES).map(readDispatch);
  return [...rows.filter(Boolean), ...barred, ...dispatches];
}

function readDispatch({ number, time_ms, end, code, text }) {
  const words = code
    ? `${say(`control.tower_bell_${end}`)} ${code} (${say(`tower.code.${code}`)})`
    : `${say(`control.tower_message_${end}`)} ${text}`;
  return { number, text: `${sayTime(time_ms)} ${words}` };
}
