// The Telephone card: calls, the newest first, and written orders that wait for the signaller.

import { byId, element, setAttribute, setText, syncChildren } from "../dom.js";
import { say } from "../words.js";
import { createCall, isRinging } from "./calls.js";

export function showTelephone({ link, act }) {
  const button = (label, command, style) =>
    element("button", { class: style, onclick: () => act(command) }, label);

  const offerToAnswer = (line, id, isOffered) => {
    const answer = line.querySelector("button");
    if (!isOffered) answer?.remove();
    else if (!answer) line.append(button(say("panel.telephone.answer"), { do: "answer", id }, "primary"));
  };

  const createOrder = ({ train, signal, status }) =>
    element(
      "li",
      {},
      say(`tools.order.status.${status}`, { train, signal }),
      status === "read_back" && button(say("tools.order.confirm"), { do: "confirm", train }, "primary"),
      button(say("tools.order.withdraw"), { do: "confirm", train, correct: false }),
    );

  link.onDraw((state, changed) => {
    if (!changed.has("calls", "orders")) return;
    const watching = state.you.role === "observer";
    const orders = Object.entries(state.orders)
      .map(([train, order]) => ({ train, ...order }))
      .filter((order) => order.status !== "confirmed" && !watching);
    const calls = [...state.calls].reverse().sort((a, b) => b.ringing - a.ringing);
    syncChildren(byId("orders"), orders, {
      key: (order) => `${order.status} ${order.signal} ${order.train}`,
      create: createOrder,
    });
    syncChildren(byId("calls"), calls, {
      key: (call) => call.id,
      create: createCall,
      update: (node, call) => offerToAnswer(node, call.id, call.ringing && !watching),
    });
    setAttribute(byId("telephone"), "data-ringing", isRinging(state));
    byId("ringing").hidden = !isRinging(state);
    byId("no-calls").hidden = calls.length > 0;
    byId("open-speak").hidden = watching;
  });
  listenForSpeech(link);
}

function listenForSpeech(link) {
  const form = byId("speak-form");
  const { to, train, text } = form.elements;
  const askWhichTrain = () => {
    train.disabled = to.value !== "driver";
    train.parentNode.hidden = train.disabled;
  };
  to.addEventListener("change", askWhichTrain);

  byId("open-speak").addEventListener("click", () => {
    syncChildren(train, Object.keys(link.state.numbers), {
      key: (id) => id,
      create: (id) => element("option", { value: id }, id),
    });
    const caller = link.state.calls.findLast((call) => call.from !== "signaller");
    to.value = caller?.from ?? to.value;
    if (caller?.train in link.state.numbers) train.value = caller.train;
    askWhichTrain();
    setText(form.querySelector(".error"), "");
    byId("speak").showModal();
    text.focus();
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const reply = await link.send({ do: "say", ...Object.fromEntries(new FormData(form)) });
    if (reply.status !== 200) return setText(form.querySelector(".error"), reply.message);
    text.value = "";
    byId("speak").close();
  });
}
