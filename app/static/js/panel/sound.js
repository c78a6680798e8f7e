// The cabin's sounds, synthesised. A browser allows none until its user has touched the page.

import { byId } from "../dom.js";
import { prefer, preferred } from "./preferences.js";

const SILENT = 0.0001; // an exponential ramp cannot reach zero
const BUZZER = {
  shape: "sawtooth",
  hertz: 100,
  brightness: 900,
  gentle: 0.012,
  insistent: 0.05,
  patienceS: 3,
};
const RING = { strikes: 18, apartS: 0.045, everyMs: 3500 };
const CLACKS_APART_S = 0.06;

export class Sound {
  /** A frame whose alarm is not a buzzer gives it another voice. */
  alarm = BUZZER;

  #context = null;
  #muted = preferred("muted", false);
  #buzzing = false;
  #buzzer = null;
  #ringer = 0;
  #lastS = new Map();

  constructor() {
    byId("mute").ariaPressed = String(this.#muted);
    byId("mute").addEventListener("click", () => this.toggle());
    for (const type of ["click", "keyup"]) addEventListener(type, () => this.#wake());
  }

  toggle() {
    this.#muted = !this.#muted;
    prefer("muted", this.#muted);
    byId("mute").ariaPressed = String(this.#muted);
    this.buzz(this.#buzzing);
  }

  /** It starts as a murmur, which is all that moving points deserve, and grows if it goes on. */
  buzz(on) {
    this.#buzzing = on;
    const wanted = on && this.#audible;
    if (wanted === Boolean(this.#buzzer)) return;
    const now = this.#context.currentTime;
    if (!wanted) {
      this.#buzzer.gain.cancelScheduledValues(now).setTargetAtTime(0, now, 0.015);
      this.#buzzer.source.stop(now + 0.1);
      this.#buzzer = null;
      return;
    }
    this.#buzzer = this.#voice(this.alarm.shape, this.alarm.hertz, this.alarm.brightness);
    this.#buzzer.gain.setTargetAtTime(this.alarm.gentle, now, 0.03);
    this.#buzzer.gain.setTargetAtTime(this.alarm.insistent, now + this.alarm.patienceS, 0.5);
    this.#buzzer.source.start();
  }

  /** The telephone's two gongs, until it is answered. */
  ring(on) {
    if (on === Boolean(this.#ringer)) return;
    clearInterval(this.#ringer);
    this.#ringer = on ? setInterval(() => this.#trill(), RING.everyMs) : 0;
    if (on) this.#trill();
  }

  clack() {
    if (!this.#due("clack", CLACKS_APART_S)) return;
    this.#strike("triangle", 170, 0.3, 0.07);
    this.#strike("square", 1250, 0.05, 0.02);
    this.#strike("square", 2130, 0.03, 0.03, 0.025);
  }

  /** A lever against its lock. */
  thud() {
    if (this.#due("thud", CLACKS_APART_S)) this.#strike("triangle", 85, 0.45, 0.16);
  }

  /** A single-stroke bell: its overtones are not harmonics, which is what makes it metal. */
  bell() {
    if (!this.#due("bell", 0.5)) return;
    this.#strike("sine", 1175, 0.09, 1.4);
    this.#strike("sine", 1175 * 2.76, 0.03, 0.6);
    this.#strike("sine", 1175 * 5.4, 0.01, 0.25);
  }

  /** One note that dies away, from which a frame makes sounds of its own. */
  strike(shape, hertz, loudness, lastsS, afterS = 0) {
    if (this.#due(`${shape} ${hertz} ${afterS}`, CLACKS_APART_S))
      this.#strike(shape, hertz, loudness, lastsS, afterS);
  }

  get #audible() {
    return !this.#muted && this.#context?.state === "running";
  }

  #wake() {
    if (navigator.userActivation?.hasBeenActive === false || this.#context?.state === "running") return;
    this.#context ??= new AudioContext();
    this.#context.resume().then(() => this.buzz(this.#buzzing));
  }

  /** At 60x a sound would otherwise pile on itself. */
  #due(name, apartS) {
    if (!this.#audible) return false;
    const now = this.#context.currentTime;
    if (now - (this.#lastS.get(name) ?? -Infinity) < apartS) return false;
    this.#lastS.set(name, now);
    return true;
  }

  #trill() {
    if (!this.#due("ring", 1)) return;
    for (let strike = 0; strike < RING.strikes; strike++) {
      this.#strike("sine", strike % 2 ? 1480 : 1760, 0.035, 0.25, strike * RING.apartS);
    }
  }

  #strike(shape, hertz, loudness, lastsS, afterS = 0) {
    const { source, gain } = this.#voice(shape, hertz, 7000);
    const start = this.#context.currentTime + afterS;
    gain.setValueAtTime(loudness, start).exponentialRampToValueAtTime(SILENT, start + lastsS);
    source.start(start);
    source.stop(start + lastsS);
  }

  #voice(type, frequency, brightnessHertz) {
    const source = new OscillatorNode(this.#context, { type, frequency });
    const filter = new BiquadFilterNode(this.#context, { frequency: brightnessHertz });
    const volume = new GainNode(this.#context, { gain: 0 });
    source.connect(filter).connect(volume).connect(this.#context.destination);
    source.onended = () => volume.disconnect();
    return { source, gain: volume.gain };
  }
}
