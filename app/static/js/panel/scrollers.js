// A touch screen has no scroll bar, so arrows show that the frame goes on beyond the window's edge,
// and the next control to work is brought into sight.

import { byId } from "../dom.js";

const PAGE = 0.75; // of the frame's width
const SLACK_PX = 12; // no more than the frame's own margin

export function showScrollers({ link }) {
  const parts = [byId("frame"), ...byId("frame").children];
  const frame = parts.find((node) => getComputedStyle(node).overflowX === "auto");
  if (!frame) return;
  const dock = byId("scrollers");
  const [left, right] = dock.children;
  const draw = () => {
    left.hidden = frame.scrollLeft <= SLACK_PX;
    right.hidden = frame.scrollLeft + frame.clientWidth >= frame.scrollWidth - SLACK_PX;
    dock.hidden = left.hidden && right.hidden;
  };
  for (const button of dock.children) {
    button.addEventListener("click", () => frame.scrollBy(button.value * PAGE * frame.clientWidth, 0));
  }
  frame.addEventListener("scroll", draw);
  const sizes = new ResizeObserver(() => requestAnimationFrame(draw));
  for (const node of [frame, ...frame.children]) sizes.observe(node);

  let revealed = null;
  link.onDraw(() => {
    const next = dock.hidden ? null : frame.querySelector("[data-next]");
    if (next !== revealed) next?.scrollIntoView({ block: "nearest", inline: "nearest" });
    revealed = next;
  });
}
