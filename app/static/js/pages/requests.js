// htmx, with this tab's token on each request and every failure told in the nearest `.problem`.

import "../../vendor/htmx/htmx.esm.min.js";
import { element } from "../dom.js";
import { language, say } from "../words.js";

function problemFor(source) {
  return source.closest("section")?.querySelector(".problem") ?? document.querySelector(".problem");
}

/** Rewriting the same message would make a screen reader say it at every poll. */
function tell(source, message) {
  const problem = problemFor(source);
  if (problem.textContent.trim() === message) return;
  problem.replaceChildren(...(message ? [element("p", { class: "error" }, message)] : []));
  problem.dataset.method = source.matches("[hx-get]") ? "GET" : "";
  if (message) problem.scrollIntoView({ block: "nearest" });
}

export function sendToken(token) {
  document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
    ctx.request.headers["Accept-Language"] = language;
    if (token) ctx.request.headers.Authorization = `Bearer ${encodeURIComponent(token)}`;
  });
}

document.addEventListener("htmx:after:request", (event) => {
  const { response, text, sourceElement } = event.detail.ctx;
  if (response.status >= 400) {
    event.preventDefault(); // what was typed, or what the board last showed, stays
    tell(sourceElement, new DOMParser().parseFromString(text, "text/html").body.textContent.trim());
  } else if (!sourceElement.matches("[hx-get]") || problemFor(sourceElement).dataset.method === "GET") {
    tell(sourceElement, ""); // a poll that works does not wipe out the failure of an action
  }
});

document.addEventListener("htmx:error", ({ detail: { ctx } }) => {
  if (ctx) tell(ctx.sourceElement, say("entrance.no_server"));
});

// A form's button is disabled while its request is out, which drops the focus.
document.addEventListener("submit", ({ target: form, submitter }) => {
  const refocus = () => document.activeElement === document.body && submitter?.focus({ preventScroll: true });
  form.addEventListener("htmx:finally:request", () => setTimeout(refocus), { once: true });
});
