// A shift's past as the server hands it out: a timeline, and reels that each cover a stretch of it.

import { askApi } from "../ask.js";

const KEPT_REELS = 12;

export class Recording {
  timeline = null;

  #reels = []; // the latest fetched first
  #path;
  #token;

  constructor(shiftId, token) {
    this.#path = `/shifts/${shiftId}`;
    this.#token = token;
  }

  /** Resolves to whether the shift has gone on since the last time. */
  async refresh() {
    const before = this.timeline;
    this.timeline = await askApi(`${this.#path}/timeline`, { token: this.#token });
    const { seq, end_ms } = this.timeline;
    // A paused shift can be worked, so its last instant may have gained something.
    if (before && before.seq !== seq) {
      for (const reel of this.#reels) reel.last_ms = Math.min(reel.last_ms, before.end_ms - 1);
    }
    return before !== null && (before.seq !== seq || before.end_ms !== end_ms);
  }

  reelAt(timeMs) {
    return this.#reels.find((reel) => reel.state.time_ms <= timeMs && timeMs <= reel.last_ms);
  }

  async fetchReel(timeMs) {
    const reel = await askApi(`${this.#path}/reel`, { token: this.#token, query: { at_ms: timeMs } });
    this.#reels = [reel, ...this.#reels].slice(0, KEPT_REELS);
  }
}
