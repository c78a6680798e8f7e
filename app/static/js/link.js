// The live link to one shift: it mirrors the server's state, sends commands, and mends itself.
//
//   const link = new Link(shiftId, token);
//   link.onDraw((state, changed) => ...);
//   const reply = await link.send({ do: "lever", id: "1", sense: "odd", notch: "D" });

import { askApi } from "./ask.js";
import { Mirror } from "./mirror.js";
import { language, say } from "./words.js";

const SILENCE_MS = { running: 4000, paused: 8000 }; // the server ticks every 1 s, or 3 s when paused
const RETRY_MS = { first: 250, longest: 4000 };
const RESEND_WITHIN_MS = 10_000; // an older command would surprise the hand that gave it
const FINAL_CLOSES = { 4401: "refused", 4404: "missing" };

export class Link extends Mirror {
  #socket = null;
  #unanswered = new Map();
  #refPrefix = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  #refCount = 0;
  #retryMs = RETRY_MS.first;
  #timer = 0; // waits for silence while there is a socket, and for the next try while there is none
  #heardAt = 0;
  #shownMs = 0;

  constructor(shiftId, token) {
    super(shiftId, token);
    this.#connect();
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

  /** `askApi` for a route under /api/shifts/{id}/, from this seat. */
  ask(route, options) {
    return askApi(`/shifts/${this.shiftId}/${route}`, { token: this.token, ...options });
  }

  close() {
    this.#hangUp();
    this.stopDrawing();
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
    this.setStatus(finalStatus ?? "lost");
    if (finalStatus) return;
    // The jitter keeps a whole class from knocking at once when the server comes back.
    this.#timer = setTimeout(() => this.#connect(), this.#retryMs * (0.5 + Math.random() / 2));
    this.#retryMs = Math.min(this.#retryMs * 2, RETRY_MS.longest);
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
    this.replace(state);
    this.#shownMs = 0;
    this.#retryMs = RETRY_MS.first;
    this.#setTime(state.time_ms);
    this.setStatus("live");
    // The server applies a ref once, so it is safe to repeat what the old socket may have lost.
    if (returning) for (const { text } of this.#unanswered.values()) this.#socket.send(text);
    this.announce();
  }

  #applyChange({ seq, time_ms, changes, events }) {
    this.apply(changes);
    this.state.seq = seq;
    if (changes.shift) this.#shownMs = 0;
    this.#setTime(time_ms);
    this.announce(changes, events);
  }

  #setTime(timeMs) {
    this.state.time_ms = timeMs;
    this.#heardAt = performance.now();
    this.redraw("time");
  }
}

function failure(code) {
  return { status: 0, code, message: say(`link.${code}`) };
}
