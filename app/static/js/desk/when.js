// When a fault is to strike: now, at a time, when a train arrives, or at random.

import { element, syncChildren } from "../dom.js";
import { say, sayTime } from "../words.js";
import { isOnTrack, trainIds } from "./things.js";

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;
const JUST_PASSED_MS = 60 * MINUTE_MS; // a time this recent is a slip, and not meant for tomorrow
const TIME_OF_DAY = /^([01]?\d|2[0-3])\s*[:h.]?\s*([0-5]\d)(?::([0-5]\d))?$/i;
const FROM_NOW = /^\+\s*(\d{1,4}(?:[.,]\d+)?)$/;

export class When {
  constructor(form, { link, outcome }) {
    this.form = form;
    this.link = link;
    this.outcome = outcome;
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("change", (event) => event.target.name === "when" && this.#showField());
  }

  get choice() {
    return this.form.elements.when.value;
  }

  /** Offers the trains that are still to arrive. */
  draw(state) {
    const coming = trainIds(state).filter((id) => !isOnTrack(id, state));
    syncChildren(this.form.querySelector("datalist"), coming, {
      key: (id) => id,
      create: (id) => element("option", { value: id }),
    });
  }

  /** Never over what has been typed. */
  suggestTrain(id) {
    this.form.elements.train.defaultValue = id;
  }

  /** {}, {at_ms}, {when_train} or {per_hour}. Null, once it has said why, if the field is wrong. */
  read() {
    const { time, train, per_hour } = this.form.elements;
    if (this.choice === "time") return this.#readTime(time);
    if (this.choice === "train") return this.#readTrain(train);
    if (this.choice === "now") return {};
    return this.outcome.accepts(per_hour) ? { per_hour: per_hour.valueAsNumber } : null;
  }

  #readTime(field) {
    const nowMs = Math.round(this.link.nowMs());
    const minutes = FROM_NOW.exec(field.value.trim())?.[1].replace(",", ".");
    if (minutes) return { at_ms: nowMs + Math.round(minutes * MINUTE_MS) };
    const parts = TIME_OF_DAY.exec(field.value.trim());
    if (!parts) return this.#refuse("desk.invalid.time", field);
    const ofDayMs = ((parts[1] * 60 + Number(parts[2])) * 60 + Number(parts[3] ?? 0)) * 1000;
    const aheadMs = (ofDayMs - (nowMs % DAY_MS) + DAY_MS) % DAY_MS;
    if (aheadMs <= DAY_MS - JUST_PASSED_MS) return { at_ms: nowMs + aheadMs };
    return this.#refuse("desk.invalid.passed", field, { now: sayTime(nowMs, { seconds: true }) });
  }

  #readTrain(field) {
    if (!this.outcome.accepts(field)) return null;
    const train = field.value.trim();
    if (isOnTrack(train, this.link.state)) return this.#refuse("desk.invalid.arrived", field, { train });
    return { when_train: train };
  }

  #refuse(key, field, facts) {
    this.outcome.refuse(say(key, facts), field);
    return null;
  }

  #showField() {
    for (const row of this.form.querySelectorAll("[data-when]"))
      row.hidden = row.dataset.when !== this.choice;
    this.link.redraw("when");
  }
}

/** "at 18:05:00", or "when train 12 arrives". */
export function sayTrigger({ at_ms, when_train }, nowMs) {
  if (when_train) return say("desk.when.on_arrival", { train: when_train });
  const tomorrow = Math.floor(at_ms / DAY_MS) > Math.floor(nowMs / DAY_MS);
  return say(tomorrow ? "desk.when.tomorrow" : "desk.when.at", { time: sayTime(at_ms, { seconds: true }) });
}
