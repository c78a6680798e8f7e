// The slider, with the times under it and the faults and incidents over it.

import { sayEvent } from "../desk/feed.js";
import { marker } from "../desk/markers.js";
import { byId, element, setAttribute, svgElement } from "../dom.js";
import { say, sayTime } from "../words.js";

const TICKS_S = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];
const LABEL_EMS = 5.5;
const KEYS_S = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -60, PageUp: 60 };

export function showTimeline(replay) {
  const { link } = replay;
  const slider = byId("moment");
  slider.addEventListener("input", () => link.seek(slider.valueAsNumber));
  slider.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEYS_S, event.key) || event.altKey) return;
    event.preventDefault();
    link.seek(link.atMs + KEYS_S[event.key] * (event.shiftKey ? 10_000 : 1000));
  });
  new ResizeObserver(() => link.redraw("room")).observe(slider);

  link.onDraw((_state, changed) => {
    if (changed.has("timeline", "room", "secrets")) {
      Object.assign(slider, { min: link.timeline.start_ms, max: link.timeline.end_ms });
      byId("ticks").replaceChildren(...ticks(link.timeline, slider));
      byId("pins").replaceChildren(...pins(replay));
    }
    slider.value = link.atMs;
    slider.style.setProperty("--at", shareOf(link.atMs, link.timeline));
    setAttribute(slider, "aria-valuetext", sayTime(link.atMs, { seconds: true }));
  });
}

function shareOf(timeMs, { start_ms, end_ms }) {
  return (timeMs - start_ms) / Math.max(1, end_ms - start_ms);
}

function placed(node, timeline, fromMs, untilMs = fromMs) {
  node.style.setProperty("--at", shareOf(fromMs, timeline));
  node.style.setProperty("--until", shareOf(untilMs, timeline));
  return node;
}

/** At the roundest times that leave each label its room. */
function ticks(timeline, slider) {
  const room = Math.max(
    1,
    slider.clientWidth / (LABEL_EMS * Number.parseFloat(getComputedStyle(slider).fontSize)),
  );
  const leastS = (timeline.end_ms - timeline.start_ms) / 1000 / room;
  const daysS = Math.ceil(leastS / TICKS_S.at(-1)) * TICKS_S.at(-1);
  const stepMs = 1000 * (TICKS_S.find((seconds) => seconds >= leastS) ?? daysS);
  const nodes = [];
  for (let ms = Math.ceil(timeline.start_ms / stepMs) * stepMs; ms <= timeline.end_ms; ms += stepMs) {
    nodes.push(placed(element("span", {}, sayTime(ms, { seconds: stepMs < 60_000 })), timeline, ms));
  }
  return nodes;
}

/** A bar for as long as each fault stood, and a pin where it began or an incident happened. */
function pins(replay) {
  const { timeline, state } = replay.link;
  const pin = (timeMs, text, attributes, ...children) => {
    const title = `${sayTime(timeMs, { seconds: true })} · ${text}`;
    const onclick = () => replay.link.seek(timeMs);
    return placed(element("span", { title, onclick, ...attributes }, ...children), timeline, timeMs);
  };
  const repairs = new Map();
  const layers = { bars: [], fault: [], incident: [] };
  for (const mark of replay.marks().toReversed()) {
    const fault = `${mark.detail} ${mark.subject}`;
    if (mark.kind === "fault_ended") {
      repairs.set(fault, mark.time_ms);
      continue;
    }
    const name = mark.kind === "incident" ? "incident" : "fault";
    const drawing = svgElement("svg", { viewBox: "-21 -21 42 42" }, marker(name));
    layers[name].push(pin(mark.time_ms, sayEvent(mark, state, replay), { class: "pin" }, drawing));
    if (name === "fault") {
      const untilMs = repairs.get(fault) ?? timeline.end_ms;
      layers.bars.push(placed(element("span", { class: "stood" }), timeline, mark.time_ms, untilMs));
    }
  }
  const { origin } = timeline;
  const seam = origin ? [pin(origin.time_ms, say(`replay.origin.${origin.kind}`), { class: "seam" })] : [];
  return [...seam, ...Object.values(layers).flat()];
}
