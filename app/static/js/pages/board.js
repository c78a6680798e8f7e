// The instructor's lobby and class view: enlarging and copying links, and opening a shift with this seat.

import { byId } from "../dom.js";
import { keepFocusIn } from "../focus.js";
import { lendToken, takeToken } from "../seat.js";
import { say } from "../words.js";
import { sendToken } from "./requests.js";

const COPIED_MS = 2000;

const board = byId("board");
const dialog = byId("enlarged");
const token = takeToken(board.dataset.seat);

function enlarge(card) {
  dialog.querySelector("h2").textContent = card.querySelector("h3").textContent;
  dialog.querySelector(".qr").replaceChildren(card.querySelector(".qr svg").cloneNode(true));
  dialog.querySelector(".address").textContent = byId("code-page").textContent;
  dialog.querySelector(".code").textContent = card.querySelector(".code").textContent;
  dialog.showModal();
}

/** The old way, since over plain HTTP on a school's network there is no `navigator.clipboard`. */
function toClipboard(text) {
  const supply = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return copied;
}

function copy(button, address) {
  if (!toClipboard(address)) return;
  button.textContent = say("entrance.copied");
  button.setAttribute("hx-morph-skip", "");
  setTimeout(() => {
    button.textContent = say("entrance.copy");
    button.removeAttribute("hx-morph-skip");
  }, COPIED_MS);
}

sendToken(token);
lendToken(token);
keepFocusIn(board);

board.addEventListener("click", ({ target }) => {
  const card = target.closest(".invitation");
  if (target.closest("[data-enlarge]")) enlarge(card);
  if (target.matches("[data-copy]")) copy(target, card.querySelector(".code").href);
});

// A board that is no longer fed must not look live.
board.addEventListener("htmx:finally:request", ({ target, detail: { ctx } }) => {
  if (target === board) board.classList.toggle("stale", ctx.response?.status !== 200);
});
