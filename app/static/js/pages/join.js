// The join page. Someone who has already come through this door is offered their old seat.

import { byId, element } from "../dom.js";
import { takeToken } from "../seat.js";
import { say } from "../words.js";
import { sendToken } from "./requests.js";
import { recentSeats } from "./seats.js";

// Kept apart from the shift's own token, so that following a link does not cost this tab its seat.
sendToken(takeToken(location.pathname) ?? "missing");

const returning = byId("returning");
const seats = recentSeats().filter((seat) => seat.door === location.pathname);
returning.hidden = seats.length === 0;
returning.append(
  ...seats.map((seat) =>
    element("a", { class: "button", href: seat.address }, say("entrance.return", { name: seat.detail })),
  ),
);
