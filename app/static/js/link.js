// The live link to one shift: it mirrors the server's state, sends commands, and mends itself.
//
//   const link = new Link(shiftId, token);
//   link.onDraw((state, changed) => ...);   at most once per animation frame
//   link.onStatus((status) => ...);         "connecting", "live", "lost", "refused" or "missing"
//   const reply = await link.send({ do: "lever", id: "1", sense: "odd", notch: "D" });

import { language, say } from "./words.js";

const SILENCE_MS = { running: 4000, paused: 8000 }; // the server ticks every 1 s, or 3 s when paused
const RETRY_MS = { first: 250, longest: 4000 };
const RESEND_WITHIN_MS = 10_000; // an older command would surprise the hand that gave it
const FINAL_CLOSES = { 4401: "refused", 4404: "missing" };

/** What differs since the last drawing. After a fresh state, everything does. */
export class Changed {
  everything = false;
  #tables = new Map();

  constructor(link) {
    this.link = link;
  }

  add(table, ids) {
    if (!this.#tables.has(table)) this.#tables.set(table, new Set());
    for (const id of ids) this.#tables.get(table).add(id);
  }

  has(...tables) {
    return this.everything || tables.some((table) => this.#tables.has(table));
  }

  /** The ids of a table's rows that changed or went. */
  rows(table) {
    return this.everything ? Object.keys(this.link.state[table] ?? {}) : (this.#tables.get(table) ?? []);
  }
}

export class Link {
  state = null;
  status = "connecting";

  #socket = null;
  #changed = new Changed(this);
  #listeners = { draw: [], status: [], change: [] };
  #unanswered = new Map();
  #refPrefix = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  #refCount = 0;
  #retryMs = RETRY_MS.first;
  #timer = 0; // waits for silence while there is a socket, and for the next try while there is none
  #frame = 0;
  #heardAt = 0;
  #shownMs = 0;

  constructor(shiftId, token) {
    this.shiftId = shiftId;
    this.token = token;
    this.#connect();
  }

  onDraw(listener) {
    this.#listeners.draw.push(listener);
  }

  onStatus(listener) {
    this.#listeners.status.push(listener);
  }

  /** Gets (state, changes, events) as each message lands, even in a hidden tab. A fresh state has null changes. */
  onChange(listener) {
    this.#listeners.change.push(listener);
  }

  /** Asks for a drawing because something of the page's own has changed; `changed.has(topic)` tells. */
  redraw(topic) {
    this.#changed.add(topic, []);
    this.#drawSoon();
  }

  /** The shift's time, carried on for at most one tick since the server last spoke. */
  nowMs() {
    const { paused, speed } = this.state.shift.clock;
    if (paused || this.status !== "live") return this.state.time_ms;
    const carried = this.state.time_ms + Math.min(performance.now() - this.#heardAt, 1000) * speed;
    this.#shownMs = Math.max(this.#shownMs, carried); // a late message must not turn the clock back
    return this.#shownMs;
  }

  /** Resolves to {status, ...the HTTP body}, and never rejects: status 0 means no link. */
  send(command) {
    if (this.status !== "live") return Promise.resolve(failure("not_sent"));
    const ref = `${this.#refPrefix}-${++this.#refCount}`;
    const text = JSON.stringify({ ...command, ref });
    this.#socket.send(text);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#answer(ref, failure("no_answer")), RESEND_WITHIN_MS);
      this.#unanswered.set(ref, { text, resolve, timer });
    });
  }

  /** GETs a route under /api/shifts/{id}/. Resolves to {status, body}, and never rejects. */
  get(path, query = {}) {
    return this.request("GET", path, { query });
  }

  async request(method, path, { query = {}, body } = {}) {
    const search = new URLSearchParams({ ...query, lang: language });
    try {
      const response = await fetch(`/api/shifts/${encodeURIComponent(this.shiftId)}/${path}?${search}`, {
        method,
        headers: { Authorization: `Bearer ${this.token}`, "Content-Type": "application/json" },
        body: JSON.stringify(body),
      });
      return { status: response.status, body: response.status === 204 ? null : await response.json() };
    } catch {
      return { status: 0, body: failure("not_sent") };
    }
  }

  close() {
    this.#hangUp();
    cancelAnimationFrame(this.#frame);
  }

  #connect() {
    const address = new URL(`/ws/shifts/${encodeURIComponent(this.shiftId)}`, location.href);
    address.protocol = address.protocol.replace("http", "ws");
    address.search = new URLSearchParams({ token: this.token, lang: language });
    this.#socket = new WebSocket(address);
    this.#socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    this.#socket.onclose = (event) => this.#lose(FINAL_CLOSES[event.code]);
    this.#awaitSilence();
  }

  #awaitSilence() {
    const running = this.status === "live" && !this.state.shift.clock.paused;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose(), running ? SILENCE_MS.running : SILENCE_MS.paused);
  }

  #hangUp() {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onmessage = null;
    this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = null;
  }

  #lose(finalStatus) {
    this.#hangUp();
    this.#setStatus(finalStatus ?? "lost");
    if (finalStatus) return;
    // The jitter keeps a whole class from knocking at once when the server comes back.
    this.#timer = setTimeout(() => this.#connect(), this.#retryMs * (0.5 + Math.random() / 2));
    this.#retryMs = Math.min(this.#retryMs * 2, RETRY_MS.longest);
  }

  #setStatus(status) {
    if (status === this.status) return;
    this.status = status;
    for (const listener of this.#listeners.status) listener(status);
  }

  #receive({ type, ...message }) {
    if (type === "reply") this.#answer(message.ref, message);
    else if (type === "state") this.#replaceState(message);
    else if (type === "change") this.#applyChange(message);
    else if (type === "tick") this.#setTime(message.time_ms);
    this.#awaitSilence();
  }

  #answer(ref, reply) {
    const waiting = this.#unanswered.get(ref);
    if (!waiting) return;
    this.#unanswered.delete(ref);
    clearTimeout(waiting.timer);
    waiting.resolve(reply);
  }

  #replaceState(state) {
    const returning = this.status !== "live";
    this.state = state;
    this.#changed.everything = true;
    this.#shownMs = 0;
    this.#retryMs = RETRY_MS.first;
    this.#setTime(state.time_ms);
    this.#setStatus("live");
    // The server applies a ref once, so it is safe to repeat what the old socket may have lost.
    if (returning) for (const { text } of this.#unanswered.values()) this.#socket.send(text);
    for (const listener of this.#listeners.change) listener(state, null, []);
  }

  #applyChange({ seq, time_ms, changes, events = [] }) {
    for (const [table, rows] of Object.entries(changes)) {
      const isList = Array.isArray(rows);
      this.state[table] = isList ? rows : mergeRows(this.state[table], rows);
      this.#changed.add(table, isList ? [] : Object.keys(rows));
    }
    this.state.seq = seq;
    if (changes.shift) this.#shownMs = 0;
    this.#setTime(time_ms);
    for (const listener of this.#listeners.change) listener(this.state, changes, events);
  }

  #setTime(timeMs) {
    this.state.time_ms = timeMs;
    this.#heardAt = performance.now();
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#frame || !this.state) return;
    this.#frame = requestAnimationFrame(() => {
      const changed = this.#changed;
      this.#frame = 0;
      this.#changed = new Changed(this);
      for (const listener of this.#listeners.draw) listener(this.state, changed);
    });
  }
}

export function mergeRows(table = {}, rows = {}) {
  for (const [id, row] of Object.entries(rows)) {
    if (row === null) delete table[id];
    else table[id] = row;
  }
  return table;
}

function failure(code) {
  return { status: 0, code, message: say(`link.${code}`) };
}
