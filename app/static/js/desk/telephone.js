// The Telephone tab: every call, and a mouthpiece that speaks as anyone.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { sayCall, sayParties } from "../panel/calls.js";
import { say, sayTime } from "../words.js";
import { trainIds } from "./things.js";
import { Unanswered } from "./unanswered.js";

export function showTelephone({ link, tabs, act, outcome }) {
  const form = byId("speak");
  const { party, train, text } = form.elements;
  const unanswered = new Unanswered(link.shiftId);

  const askWhichTrain = () => {
    train.disabled = party.value !== "driver";
  };
  const answer = (call) => {
    tabs.open("telephone");
    party.value = call.to;
    train.value = call.train ?? "";
    askWhichTrain();
    text.focus();
  };
  const dismiss = (call) => {
    unanswered.dismiss(call.id);
    link.redraw("calls");
  };

  party.addEventListener("change", askWhichTrain);
  byId("waiting").addEventListener("click", () => answer(unanswered.calls[0]));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!outcome.accepts(text)) return;
    const speech = {
      party: party.value,
      train: (!train.disabled && train.value.trim()) || null,
      text: text.value,
    };
    const said = await act({ do: "say_as", ...speech }, say("desk.telephone.said", speech));
    if (said && text.value === speech.text) text.value = "";
  });

  unanswered.hear(link.state.calls);
  link.onChange((state, changes) => {
    if (!changes || changes.calls) unanswered.hear(state.calls);
  });

  link.onDraw((_state, changed) => {
    if (!changed.has("calls", "tab")) return;
    const [oldest] = unanswered.calls;
    tabs.tally("telephone", unanswered.calls.length);
    setAttribute(byId("waiting"), "hidden", !oldest || !byId("telephone").hidden);
    setText(
      byId("waiting"),
      oldest ? say("desk.telephone.waiting", { call: `${sayParties(oldest)} ${oldest.text}` }) : "",
    );
  });

  tabs.onDraw("telephone", ["calls", "due"], (state) => {
    const waiting = new Set(unanswered.calls.map((call) => call.id));
    const others = state.calls.filter((call) => !waiting.has(call.id)).reverse();
    syncChildren(byId("calls"), [...unanswered.calls, ...others], {
      key: (call) => `${call.id} ${waiting.has(call.id)}`,
      create: (call) => createCall(call, waiting.has(call.id) && { answer, dismiss }),
      update: (row, call) => setAttribute(row.querySelector(".badge"), "hidden", !call.ringing),
    });
    syncChildren(byId("known"), trainIds(state), {
      key: (id) => id,
      create: (id) => element("option", { value: id }),
    });
  });
}

/** `replies` is given only for a call that waits. */
function createCall(call, replies) {
  return element(
    "li",
    { class: replies && "unanswered" },
    element("time", {}, sayTime(call.time_ms)),
    " ",
    element("i", {}, sayParties(call)),
    " ",
    sayCall(call),
    " ",
    element("span", { class: "badge" }, say("desk.telephone.ringing")),
    replies &&
      element(
        "div",
        { class: "row" },
        element(
          "button",
          { class: "primary", onclick: () => replies.answer(call) },
          say("desk.telephone.answer"),
        ),
        element("button", { onclick: () => replies.dismiss(call) }, say("desk.telephone.dismiss")),
      ),
  );
}
