// An exercise can withhold aids. The server enforces that; the panel stops offering them.

import { byId, setText } from "../dom.js";
import { say } from "../words.js";

export function hideWithheldAids({ link }) {
  link.onDraw((state, changed) => {
    if (!changed.has("box", "people")) return;
    const { routes, assisted, explanations } = state.box.aids;
    const withheld = [
      ...(routes ? [] : ["route-from", "route-to"].map(byId)),
      ...(explanations ? [] : ["look-inside", "inside"].map(byId)), // the cams show what locks what
    ];
    for (const node of withheld.filter(Boolean)) node.hidden = true;
    byId("assisted").closest("label").hidden = !assisted || state.you.role === "observer";
    if (!explanations) setText(byId("why-idle"), say("panel.aids.no_explanations"));
  });
}
