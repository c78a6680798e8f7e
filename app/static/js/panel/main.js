// Wires the signaller's panel together. Each part draws itself from the link's state, and acts through `act`.

import { Diagram } from "../diagram/diagram.js";
import { byId, readJson } from "../dom.js";
import { hideWithheldAids } from "./aids.js";
import { showAlarms } from "./alarms.js";
import { keepFocusOnCards } from "./cards.js";
import { showClock } from "./clock.js";
import { showCoach } from "./coach.js";
import { connect } from "./connection.js";
import { playCues } from "./cues.js";
import { showDue } from "./due.js";
import { showInside } from "./inside.js";
import { showInstructorControls } from "./instructor.js";
import { showLoudspeaker } from "./loudspeaker.js";
import { showMenu } from "./menu.js";
import { showPeople } from "./people.js";
import { showRequests } from "./requests.js";
import { RouteChooser } from "./route.js";
import { showScrollers } from "./scrollers.js";
import { offerSharing } from "./share.js";
import { listenForShortcuts } from "./shortcuts.js";
import { Sound } from "./sound.js";
import { showTelephone } from "./telephone.js";
import { Tools } from "./tools.js";
import { Why } from "./why.js";

const plan = readJson("plan");
const { Frame } = await import(`./frames/${plan.frame}.js`);
const link = connect();

if (link) {
  const panel = {
    plan,
    link,
    /** Sends a command, and explains the answer if it is no. */
    async act(command) {
      const reply = await link.send(command);
      panel.why.hear(reply);
      return reply;
    },
  };
  panel.sound = new Sound();
  panel.diagram = new Diagram(document.querySelector(".diagram"), plan);
  link.onDraw((state, changed) => panel.diagram.draw(state, changed));
  panel.why = new Why(panel);
  panel.tools = new Tools(panel);
  panel.frame = new Frame(byId("frame"), panel); // it may take hold of any part above
  panel.route = new RouteChooser(panel);

  panel.diagram.onPick((thing, node, secondary) => {
    const isForTools = secondary || panel.tutor?.pointer.isAtToolsOf(thing);
    if (!isForTools && panel.frame.pick(thing)) return;
    if (!isForTools && thing.kind === "place" && panel.route.pick(thing.id)) return;
    panel.tools.open(thing, node);
  });
  for (const id of ["buzzer", "supply"]) {
    byId(id).addEventListener("click", () => panel.tools.open({ kind: "box", id }, byId(id)));
  }

  showClock(panel);
  showAlarms(panel);
  showDue(panel);
  showTelephone(panel);
  showLoudspeaker(panel);
  showRequests(panel);
  showPeople(panel);
  showInstructorControls(panel);
  showMenu(panel);
  offerSharing(panel);
  showInside(panel);
  showCoach(panel);
  showScrollers(panel);
  hideWithheldAids(panel);
  keepFocusOnCards(panel);
  playCues(panel);
  listenForShortcuts(panel);
}
