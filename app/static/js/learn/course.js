// The course page: what has been done, and what comes next.

import { byId, setAttribute, setText } from "../dom.js";
import { sendToken } from "../pages/requests.js";
import { say } from "../words.js";
import { forgetProgress, progress } from "./progress.js";

const course = [...document.querySelectorAll("#course [data-lesson]")];
const goOn = byId("go-on");
const startLabel = course[0].querySelector("button").textContent;

function drawLesson(node, { done, step, address }) {
  const resume = node.querySelector(".resume");
  const isBegun = step > 1 && /^\/\w/.test(address);
  setAttribute(node, "data-done", Boolean(done));
  node.querySelector(".done").hidden = !done;
  resume.hidden = !isBegun;
  setAttribute(resume, "href", isBegun && address);
  setText(resume, say("learn.course.resume", { step }));
  setText(node.querySelector("button"), done || isBegun ? say("learn.course.again") : startLabel);
}

function draw() {
  const kept = progress();
  for (const node of document.querySelectorAll("[data-lesson]"))
    drawLesson(node, kept[node.dataset.lesson] ?? {});
  const left = course.filter((node) => !node.hasAttribute("data-done"));
  const [next] = left;
  document.querySelectorAll(".line span").forEach((window, index) => {
    setAttribute(window, "data-done", !left.includes(course[index]));
    setAttribute(course[index], "aria-current", course[index] === next && "step");
  });
  const counts = { done: course.length - left.length, count: course.length };
  setText(byId("progress"), say(next ? "learn.course.progress" : "learn.course.finished", counts));
  byId("forget").hidden = Object.keys(kept).length === 0;
  goOn.hidden = !next;
  if (!next) return;
  const name = next.querySelector("h3").textContent;
  goOn.querySelector("[name=exercise]").value = next.querySelector("[name=exercise]").value;
  setText(
    goOn.querySelector("button"),
    say(`learn.course.${next === course[0] ? "begin" : "go_on"}`, { name }),
  );
}

byId("forget").addEventListener("click", () => {
  if (!confirm(say("learn.course.forget"))) return;
  forgetProgress();
  draw();
  goOn.querySelector("button").focus();
});

// A lesson is resumed from this page, so it is not added to the home page's recent shifts.
document.addEventListener("seated", ({ detail }) => location.assign(detail.address));
for (const type of ["pageshow", "storage"]) addEventListener(type, draw);
sendToken(null);
draw();
