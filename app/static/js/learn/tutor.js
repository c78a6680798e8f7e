// A lesson's strip on the panel. The server says which step it is and what is next; this only shows it.

import { askApi } from "../ask.js";
import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { seatAddress } from "../seat.js";
import { knows, language, say } from "../words.js";
import { Pointer } from "./pointer.js";
import { remember } from "./progress.js";

const FASTER = 5; // times the ordinary speed
const SLIP_THINGS = { flag: "signal", collar: "lever" };

export class Tutor {
  #number = 0;
  #asked = false; // to be shown the moves of a step that leaves them to the learner
  #reaching = false; // for the control, which the Route card may not have found yet
  #hurried = false;
  #finished = false;
  #following; // the next lesson: undefined until it is known, and null if there is none

  constructor(panel) {
    Object.assign(this, { panel, link: panel.link, pointer: new Pointer(panel) });
    panel.tutor = this;
    byId("tutor").hidden = false;
    byId("tutor-go").addEventListener("click", (event) => event.detail > 1 || this.#reply({}));
    byId("tutor-again").addEventListener("click", () => this.#reply({ action: "again" }));
    byId("tutor-faster").addEventListener("click", () =>
      this.#hurry(this.link.state.shift.clock.speed === 1),
    );
    byId("tutor-show").addEventListener("click", () => {
      this.#asked = true;
      this.#reaching = true;
      this.draw(this.link.state);
    });
  }

  draw(state, changed) {
    if (changed && !changed.has("lesson", "route", "levers", "hands", "due", "shift")) return;
    const { about, step, cue } = state.lesson;
    const focused = document.activeElement;
    const wasInside = byId("tutor").contains(focused);
    const isFirst = this.#number === 0;
    const isNew = step.number !== this.#number;
    if (this.#hurried && (isNew || cue.status !== "wait")) this.#hurry(false);
    if (isNew) this.#enter(step, about);
    if (cue.status === "finished" && !this.#finished) this.#finish(about);
    const count = cue.status === "finished" ? "learn.tutor.finished" : "learn.tutor.step";
    setText(byId("tutor-count"), say(count, { number: step.number, steps: about.steps }));
    setAttribute(byId("tutor"), "data-status", cue.status);
    this.#drawAdvice(state);
    this.#drawReplies(state);
    // The keyboard starts here, and must not fall to the top of the page when a button has done its work.
    if (isFirst || (wasInside && !focused.offsetParent)) byId("tutor-text").focus();
  }

  /** Puts the keyboard on whatever the lesson is waiting for. */
  focusNext() {
    const replies = byId("tutor").querySelectorAll("#tutor-choices button, .primary");
    const reply = [...replies].find((node) => node.offsetParent);
    if (reply) reply.focus();
    else if (this.pointer.isPointing) this.pointer.focus();
    else this.panel.route.focusNext();
  }

  #reply(fields) {
    this.panel.act({ do: "lesson", step: this.#number, ...fields });
  }

  #hurry(on) {
    this.#hurried = on;
    this.link.send({ do: "clock", speed: on ? FASTER : 1 });
  }

  #enter(step, about) {
    this.#number = step.number;
    this.#asked = false;
    this.#reaching = false;
    this.#finished = false;
    this.panel.tools.close(); // they would cover the new words
    setText(byId("tutor-name"), about.name[language]);
    const pieces = step.text[language]
      .replace(/ (?=[:;!?»])|(?<=«) /g, "\u00a0") // French punctuation must not start a line
      .replace(/ (?=[\w.]{1,3}\*\*)(?<=\*\*[^*\s]+ )/g, "\u00a0") // nor a number leave its noun
      .split("**")
      .map((text, at) => (at % 2 ? element("b", {}, text) : text));
    byId("tutor-text").replaceChildren(element("span", {}, ...pieces));
    byId("tutor-pips").replaceChildren(
      ...Array.from({ length: about.steps }, (_, at) => element("span", { "data-done": at < step.number })),
    );
    this.#remember(about, {
      step: step.number,
      address: seatAddress(this.link.shiftId, "", this.link.token),
    });
  }

  #remember({ id }, news) {
    if (id && this.link.state.you.role !== "observer") remember(id, news);
  }

  async #finish(about) {
    this.#finished = true;
    this.#remember(about, { done: true, step: null, address: null });
    const lessons = await askApi("/lessons").catch(() => []);
    const course = lessons.filter((lesson) => !lesson.introduction);
    const at = course.findIndex((lesson) => lesson.id === about.id);
    this.#following = (at >= 0 && course[at + 1]) || null;
    this.link.redraw("lesson");
  }

  #drawAdvice({ lesson: { step, cue }, shift }) {
    const isGuided = step.guide || this.#asked || Boolean(cue.slip && cue.slip.code !== "refused");
    const move = this.pointer.show(isGuided ? cue : null, cue.status === "spoilt" ? [] : step.look);
    // Once the move is on show, the button serves only to take the keyboard there.
    setAttribute(byId("tutor-show"), "data-shown", isGuided);
    setText(byId("tutor-show"), say(isGuided ? "learn.tutor.reach" : "learn.tutor.show"));
    const idle = cue.status === "wait" && (shift.clock.paused ? "paused" : !cue.slip && "wait");
    setText(byId("tutor-slip"), cue.slip ? saySlip(cue.slip) : (step.correction?.[language] ?? ""));
    setText(
      byId("tutor-hint"),
      move ? say("learn.tutor.next", { step: move }) : idle ? say(`learn.tutor.${idle}`) : "",
    );
    setText(byId("tutor-keys"), move && byId("shortcuts").checked ? sayKeys(cue) : "");
    if (move && this.#reaching) {
      this.#reaching = false;
      this.pointer.focus();
    }
  }

  #drawReplies({ lesson: { about, step, cue }, shift, you }) {
    const status = you.role === "observer" ? "" : cue.status;
    const isFinished = status === "finished";
    byId("tutor-go").hidden = status !== "read";
    byId("tutor-show").hidden = status !== "act";
    byId("tutor-faster").hidden = status !== "wait" || you.role !== "instructor";
    byId("tutor-faster").ariaPressed = String(shift.clock.speed > 1);
    byId("tutor-again").hidden = !(about.repeats && (status === "spoilt" || (status === "wait" && cue.slip)));
    byId("tutor-again").classList.toggle("primary", status === "spoilt");
    // A timetable's trains come only once, so its lesson is tried again in a new shift.
    const { exercise } = byId("tutor-afresh").elements;
    const isOver = isFinished || status === "spoilt";
    byId("tutor-afresh").hidden = !(isOver && !about.repeats && about.id && you.role === "instructor");
    exercise.value = `${exercise.dataset.station}/lesson:${about.id}`;
    byId("tutor-next").hidden = !(isFinished && this.#following);
    byId("tutor-course").hidden = isFinished
      ? this.#following !== null
      : status !== "spoilt" || about.repeats;
    if (this.#following)
      byId("tutor-next").elements.exercise.value = `${this.#following.station}/${this.#following.exercise}`;
    const choices = status === "choose" ? step.choices : [];
    byId("tutor-choices").hidden = choices.length === 0;
    syncChildren(byId("tutor-choices"), [...choices.entries()], {
      key: ([choice]) => `${step.number} ${choice}`,
      create: ([choice, text]) =>
        element("button", { onclick: () => this.#reply({ choice }) }, text[language]),
    });
  }
}

/** Enter makes the ringed move, but for a control that has several to choose from. */
function sayKeys({ next, route }) {
  const key = `learn.keys.${next.do}`;
  return say(knows(key) && !route ? key : "learn.keys.other", next);
}

function saySlip(slip) {
  const kind = slip.lever ? "lever" : (SLIP_THINGS[slip.code] ?? slip.kind);
  return say(`learn.slip.${slip.code}`, {
    ...slip,
    name: say(`panel.name.${kind}`, { id: slip.lever ?? slip.id }),
  });
}
