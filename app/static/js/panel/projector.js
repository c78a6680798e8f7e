// The diagram alone, for a whole room to watch.

import { Diagram } from "../diagram/diagram.js";
import { readJson } from "../dom.js";
import { showAlarms } from "./alarms.js";
import { showClock } from "./clock.js";
import { connect } from "./connection.js";

const link = connect();

if (link) {
  const plan = readJson("plan");
  const diagram = new Diagram(document.querySelector(".diagram"), plan);
  link.onDraw((state, changed) => diagram.draw(state, changed));
  addEventListener("keydown", (event) => diagram.viewport.key(event));
  showClock({ link });
  showAlarms({ link, plan, diagram });
}
