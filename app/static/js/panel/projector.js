// The diagram and the next movements, for a whole room to watch.

import { Diagram } from "../diagram/diagram.js";
import { byId, readJson, syncChildren } from "../dom.js";
import { showAlarms } from "./alarms.js";
import { showClock } from "./clock.js";
import { connect } from "./connection.js";
import { createMovement, drawMovement } from "./due.js";

const SHOWN_MOVEMENTS = 4;

const link = connect();

if (link) {
  const plan = readJson("plan");
  const diagram = new Diagram(document.querySelector(".diagram"), plan);
  link.onDraw((state, changed) => diagram.draw(state, changed));
  addEventListener("keydown", (event) => diagram.viewport.key(event));
  showClock({ link });
  showAlarms({ link, plan, diagram });
  link.onDraw((state, changed) => changed.has("due") && drawDue(state.due));
}

function drawDue(due) {
  byId("due").querySelector(".soft").hidden = due.length > 0;
  syncChildren(byId("due").querySelector("ol"), due.slice(0, SHOWN_MOVEMENTS), {
    key: (row) => row.id,
    create: () => createMovement("li"),
    update: (node, row) => drawMovement(node, row),
  });
}
