// Wires the instructor's desk together. Each part draws itself from the link's state, and acts through `act`.

import { byId, readJson, setText } from "../dom.js";
import { keepFocusIn } from "../focus.js";
import { showClock } from "../panel/clock.js";
import { connect } from "../panel/connection.js";
import { lendToken } from "../seat.js";
import { showClass } from "./class.js";
import { showExchanges } from "./exchanges.js";
import { showFaults } from "./faults.js";
import { showFeed } from "./feed.js";
import { showFinder } from "./finder.js";
import { showInspector } from "./inspector.js";
import { showLevers } from "./levers.js";
import { offerLog } from "./log.js";
import { Outcome } from "./outcome.js";
import { showRandomFaults } from "./random.js";
import { Tabs } from "./tabs.js";
import { showTelephone } from "./telephone.js";
import { keepTime } from "./timekeeping.js";
import { showTrains } from "./trains.js";
import { showViews } from "./views.js";

const link = connect();

if (link) {
  lendToken(link.token);
  // Only the first state tells whose token this is.
  const state = await new Promise((resolve) => link.onChange(resolve));
  if (state.you.role === "instructor") openDesk();
  else turnAway();
}

function openDesk() {
  const desk = {
    link,
    plan: readJson("plan"),
    catalogue: readJson("catalogue"),
    outcome: new Outcome(byId("outcome")),
    tabs: new Tabs(byId("tabs"), link),
    /** The {kind, id} that is being inspected, or null. */
    picked: null,
    /** What had the focus as it was picked, and gets it back after Escape. */
    opener: null,

    pick(thing) {
      if (thing && !byId("inspector").contains(document.activeElement)) desk.opener = document.activeElement;
      desk.picked = thing;
      desk.tabs.open("object");
      link.redraw("picked");
    },

    /** Sends a command, and tells `done` or why not. Resolves to whether it was carried out. */
    async act(command, done = "") {
      const reply = await link.send(command);
      if (reply.status === 200) desk.outcome.tell(done);
      else desk.outcome.refuse(reply.message);
      return reply.status === 200;
    },
  };

  showClock(desk);
  keepTime(desk);
  offerLog(desk);
  showLevers(desk); // first, since the diagrams measure the room that it leaves them
  showViews(desk);
  showExchanges(desk);
  showFinder(desk);
  showInspector(desk);
  showFaults(desk);
  showRandomFaults(desk);
  showTrains(desk);
  showTelephone(desk);
  showClass(desk);
  showFeed(desk);
  keepFocusIn(byId("instruments"));
}

function turnAway() {
  link.close();
  for (const node of document.querySelectorAll("#instruments, .bar > :not(h1, .languages)"))
    node.hidden = true;
  setText(byId("link-notice"), "");
  byId("not-instructor").hidden = false;
  byId("not-instructor").querySelector("h2").focus();
}
