// What is kept under seal behind the glass: the emergency plug (BD-9) and the consent switch (BD-6).

import { say } from "../../../words.js";
import { joinFacts } from "../common/marks.js";

const reason = () => ({ name: "reason", label: say("tools.seal.reason") });

export function sayEmergency({ plug, switch: { lifted } }) {
  return joinFacts(
    plug.id && say("table.plug_out", { thing: plug.kind, id: plug.id }),
    lifted && say("table.lifted"),
  );
}

export function sealedOffers({ kind, id }, plan, { sealed }) {
  const { sockets, central } = plan.controls;
  const hangUp = sealed.plug.id && {
    key: "unplug",
    buttons: [{ label: say("table.plug.hang_up"), command: { do: "unplug" } }],
  };
  if (kind === "emergency") return [hangUp, central && consentSwitch(sealed)];
  return sockets[kind]?.includes(id) ? [plugging(kind, id, plan, sealed), hangUp] : [];
}

function plugging(kind, id, plan, { plug }) {
  const ways = kind === "points" ? plan.points[id].lies.map((lie) => ({ lie })) : [{}];
  return {
    key: plug.id ? "plug" : "sealed plug",
    about: say(`table.plug.${kind}`),
    field: plug.id ? null : reason(),
    buttons: ways.map((way) => ({
      label: say(way.lie ? "table.plug.lie" : "table.plug.open", way),
      command: { do: "plug", kind, id, ...way },
      style: "danger",
    })),
  };
}

function consentSwitch(sealed) {
  if (sealed.switch.lifted) {
    const buttons = [{ label: say("table.switch.restore"), command: { do: "restore_consent" } }];
    return { key: "restore", about: say("table.switch.lifted"), buttons };
  }
  const buttons = [{ label: say("tools.seal.break"), command: { do: "lift_consent" }, style: "danger" }];
  return { key: "lift", about: say("table.switch.about"), field: reason(), buttons };
}
