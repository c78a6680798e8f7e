// Stands in for a Link, so that the panel's own parts draw a recording as they would a live shift.
//
// Only what happens during play comes as a change: after a jump, `changes` is null.
// Its own topics for `changed.has` are "moment", "timeline", and "events" when more or fewer have happened.

import { Refused } from "../ask.js";
import { Mirror } from "../mirror.js";
import { say } from "../words.js";
import { Recording } from "./recording.js";

const REFRESH_MS = 3000;
const LONGEST_FRAME_MS = 500; // a hidden tab must not leap ahead when it is shown again
const FETCH_AHEAD_MS = 2000; // of the wall clock
const FINAL_FAILURES = { 401: "refused", 404: "missing" };

export class Player extends Mirror {
  playing = false;
  speed = 1;
  /** The moment asked for. `state` follows as soon as its reel is here. */
  atMs = Number(new URLSearchParams(location.search).get("at_ms")) || 0;
  reel = null;
  /** Laid over the reader's own seat. */
  seat = {};

  #recording;
  #applied = 0; // how many of the reel's changes
  #playedAt = 0;
  #fetching = false;
  #growing = false;

  constructor(shiftId, token) {
    super(shiftId, token);
    this.#recording = new Recording(shiftId, token);
    this.onDraw(() => this.playing && this.redraw("moment"));
    this.#follow();
  }

  get timeline() {
    return this.#recording.timeline;
  }

  nowMs() {
    return this.state.time_ms;
  }

  async send() {
    return { status: 403, code: "recording", message: say("replay.read_only") };
  }

  seek(timeMs) {
    this.#moveTo(timeMs, false);
  }

  setPace({ playing = this.playing, speed = this.speed }) {
    const isOver = playing && !this.playing && !this.#growing && this.atMs >= this.timeline.end_ms;
    Object.assign(this, { playing, speed });
    this.#playedAt = performance.now();
    this.redraw("shift");
    this.seek(isOver ? this.timeline.start_ms : this.atMs);
  }

  beforeDrawing() {
    if (this.playing) this.#playOn();
  }

  /** A shift that is still being worked grows longer as it is watched. */
  async #follow() {
    try {
      if (!this.timeline || !document.hidden) {
        this.#growing = await this.#recording.refresh();
        if (this.#growing || this.status !== "live") {
          this.redraw("timeline");
          this.#moveTo(this.atMs, this.playing);
        }
      }
    } catch (failure) {
      this.#fail(failure);
    }
    if (!this.isShutOut) setTimeout(() => this.#follow(), REFRESH_MS);
  }

  async #fetch(timeMs) {
    if (this.#fetching) return; // when that one lands, the latest wish is looked at again
    this.#fetching = true;
    const failure = await this.#recording.fetchReel(timeMs).catch((error) => error);
    this.#fetching = false;
    if (failure) this.#fail(failure);
    else this.#moveTo(this.atMs, this.playing);
  }

  #fail(failure) {
    if (!(failure instanceof Refused)) throw failure;
    this.playing = false;
    this.redraw("shift");
    this.setStatus(FINAL_FAILURES[failure.status] ?? "lost");
  }

  #moveTo(timeMs, played) {
    this.atMs = Math.max(this.timeline.start_ms, Math.min(Math.round(timeMs), this.timeline.end_ms));
    const reel = this.#recording.reelAt(this.atMs);
    if (reel) this.#show(reel, played);
    else this.#fetch(this.atMs);
    this.redraw("moment");
  }

  #show(reel, played) {
    const rewound = reel !== this.reel || this.atMs < this.state.time_ms;
    if (rewound) {
      this.replace(structuredClone(reel.state));
      this.reel = reel;
      this.#applied = 0;
    }
    const tell = (...news) => {
      this.state.shift.clock = { paused: !this.playing, speed: this.speed };
      this.announce(...news);
    };
    this.state.you = { ...this.timeline.you, ...this.seat };
    this.state.time_ms = this.atMs;
    while (reel.changes[this.#applied]?.time_ms <= this.atMs) {
      const { changes, events } = reel.changes[this.#applied++];
      this.apply(changes);
      this.redraw("events");
      if (played && !rewound) tell(changes, events);
    }
    if (!played || rewound) tell();
    this.setStatus("live");
  }

  #playOn() {
    const now = performance.now();
    const elapsedMs = Math.min(now - this.#playedAt, LONGEST_FRAME_MS);
    const { end_ms } = this.timeline;
    const nextMs = this.reel.last_ms + 1;
    this.#playedAt = now;
    if (this.atMs !== this.state.time_ms) return; // the clock waits for its reel
    if (this.atMs < end_ms) this.#moveTo(this.atMs + elapsedMs * this.speed, true);
    else if (!this.#growing) this.setPace({ playing: false });
    const isNear = nextMs <= Math.min(this.atMs + FETCH_AHEAD_MS * this.speed, end_ms);
    if (isNear && !this.#recording.reelAt(nextMs)) this.#fetch(nextMs);
  }
}
