// The home page: the class form follows the chosen exercise, and recent shifts are listed.

import { byId, element } from "../dom.js";
import { language, say } from "../words.js";
import { sendToken } from "./requests.js";
import { forgetSeat, recentSeats } from "./seats.js";

const dates = new Intl.DateTimeFormat(language === "en" ? "en-GB" : language, {
  dateStyle: "medium",
  timeStyle: "short",
});
const exercise = byId("exercise");
const position = byId("position");
const recent = byId("recent");

function followExercise() {
  const [station] = exercise.value.split("/");
  byId("exercise-about").textContent = exercise.selectedOptions[0].dataset.about;
  byId("make-exercise").search = new URLSearchParams({ station });
  for (const option of position.querySelectorAll("[data-station]")) {
    option.hidden = option.dataset.station !== station;
    option.disabled = option.hidden;
  }
  if (position.selectedOptions[0].disabled) position.value = "";
}

function seatItem(seat) {
  const facts = [say(`entrance.seat.${seat.kind}`), seat.detail, dates.format(seat.at)]
    .filter(Boolean)
    .join(" · ");
  const forget = () => {
    forgetSeat(seat.address);
    listRecent();
    (recent.hidden ? exercise : recent.querySelector("h2")).focus();
  };
  return element(
    "li",
    {},
    element("a", { href: seat.address }, seat.station, element("span", { class: "soft hint" }, facts)),
    element("button", { type: "button", onclick: forget }, say("entrance.forget")),
  );
}

function listRecent() {
  const seats = recentSeats();
  recent.hidden = seats.length === 0;
  byId("to-recent").hidden = recent.hidden;
  recent.querySelector("ul").replaceChildren(...seats.map(seatItem));
}

sendToken(null);
exercise.addEventListener("change", followExercise);
// Also after Back, when the browser brings the page and its form out of its cache.
addEventListener("pageshow", () => {
  followExercise();
  listRecent();
});
