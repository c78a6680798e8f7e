// The table's own sounds. Each has a twin for the eye: a handle, a pilot lamp or the block instrument.

import { supplyOf } from "../../alarms.js";

const BEAT_MS = 400;
const BUZZER = { shape: "square", hertz: 62, brightness: 520, gentle: 0.02, insistent: 0.05, patienceS: 3 };

// Trembler bells, struck several times in a beat, on every so many beats.
const BELLS = {
  block: { shape: "sine", hertz: 2090, loudness: 0.035, strokes: 8, every: 1 },
  battery: { shape: "sine", hertz: 1320, loudness: 0.04, strokes: 4, every: 5 },
  crossings: { shape: "sine", hertz: 830, loudness: 0.008, strokes: 4, every: 8 }, // far off, on the platforms
  treadle: { shape: "sawtooth", hertz: 147, loudness: 0.008, strokes: 8, every: 1 },
};

export function bellsOf(state) {
  const kinds = state.bells.map((bell) => bell.kind);
  return ["low", "none"].includes(supplyOf(state)) ? [...kinds, "battery"] : kinds;
}

export class Sounds {
  #ringing = [];
  #timer = 0;
  #beats = 0;
  #asked = 0;

  constructor({ sound, link }) {
    this.sound = sound;
    sound.alarm = BUZZER;
    link.onStatus((status) => status === "live" || this.#ring([]));
  }

  follow(state, changes) {
    const { sound } = this;
    const { paused } = state.shift.clock;
    const asked = Object.values(state.consents).filter((row) => row.asked).length;
    this.#ring(paused ? [] : bellsOf(state));
    if (changes && asked > this.#asked) sound.bell();
    this.#asked = asked;
    if (changes?.manettes || changes?.consents) sound.strike("square", 3100, 0.03, 0.015);
    else if (changes?.levers) {
      sound.strike("triangle", 260, 0.16, 0.05);
      sound.strike("square", 1900, 0.025, 0.02, 0.03);
    }
    if (changes?.signals) sound.strike("triangle", 620, 0.05, 0.03); // a vane drops behind the board
  }

  #ring(kinds) {
    this.#ringing = kinds;
    if (kinds.length > 0 === Boolean(this.#timer)) return;
    clearInterval(this.#timer);
    this.#beats = 0;
    this.#timer = kinds.length > 0 ? setInterval(() => this.#beat(), BEAT_MS) : 0;
  }

  #beat() {
    for (const kind of this.#ringing) {
      const { shape, hertz, loudness, strokes, every } = BELLS[kind];
      if (this.#beats % every) continue;
      for (let stroke = 0; stroke < strokes; stroke++) {
        this.sound.strike(shape, hertz, loudness, 0.2, (stroke * BEAT_MS) / 1000 / strokes);
      }
    }
    this.#beats++;
  }
}
