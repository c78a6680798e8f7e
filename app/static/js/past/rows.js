// One shift of the list, with what this reader may do to it.

import { element } from "../dom.js";
import { sayName } from "../panel/seats.js";
import { seatAddress } from "../seat.js";
import { language, say, sayList, sayTime } from "../words.js";

const NAMED_PEOPLE = 4;
const dates = new Intl.DateTimeFormat(language === "en" ? "en-GB" : language, {
  dateStyle: "medium",
  timeStyle: "short",
});

/** `token` is a seat in it, and `master` its instructor's token or the keeper's key. Either may be missing. */
export function shiftRow(shift, { token, master, save, remove }) {
  const date = dates.format(new Date(shift.created_at));
  const title = shift.station || say("past.unreadable");
  const name = `${title}, ${date}`;
  const control = (tag, key, attributes) =>
    element(
      tag,
      { "aria-label": say("past.of", { action: say(key), shift: name }), ...attributes },
      say(key),
    );
  const page = (key, path, seat, style = "button") =>
    seat && control("a", key, { class: style, href: seatAddress(shift.id, path, seat) });
  const isOwn = token && token === master;
  const badge = (text) => element("span", { class: "badge" }, text);
  const results = `/classes/${shift.class_id}/results#${new URLSearchParams({ token })}`;
  const badges = [
    shift.class_id &&
      (isOwn ? control("a", "past.class_results", { href: results }) : badge(say("past.in_class"))),
    shift.origin && badge(say(`past.origin.${shift.origin.kind}`, { time: sayTime(shift.origin.time_ms) })),
  ];

  const row = element(
    "li",
    { class: "card" },
    element(
      "div",
      {},
      element("h2", {}, title),
      element("p", { class: "row" }, shift.exercise || say("past.no_exercise"), ...badges),
    ),
    element(
      "div",
      { class: "soft" },
      element("p", {}, element("time", { datetime: shift.created_at }, date), ` · ${saySpan(shift)}`),
      element("p", {}, sayPeople(shift.people.map(sayName))),
    ),
    element(
      "div",
      { class: "row" },
      page("replay.title", "replay", master || token, "button primary"),
      page("past.open", "", token),
      page("panel.debrief", "debrief", isOwn && token),
      master && control("button", "replay.export", { onclick: () => save(shift, master) }),
      master &&
        control("button", "past.delete", {
          class: "danger",
          onclick: () => remove(shift, master, name, row),
        }),
    ),
  );
  return row;
}

function saySpan({ start_ms, end_ms }) {
  const minutes = Math.floor(end_ms / 60_000) - Math.floor(start_ms / 60_000); // as the two times read
  const length =
    minutes < 60
      ? say("past.minutes", { minutes })
      : say("past.hours", {
          hours: Math.floor(minutes / 60),
          minutes: String(minutes % 60).padStart(2, "0"),
        });
  return `${say("past.span", { start: sayTime(start_ms), end: sayTime(end_ms) })} (${length})`;
}

function sayPeople(names) {
  const count = names.length - NAMED_PEOPLE;
  return count > 0
    ? say("past.more_people", { names: names.slice(0, NAMED_PEOPLE).join(", "), count })
    : sayList(names);
}
