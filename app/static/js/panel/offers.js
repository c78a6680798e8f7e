// What a signaller can do at each object. Everything is always on offer, so an offer betrays no fault.
//
// An offer is {key, about?, field?, buttons}. A field is {name, label} and, for a list, {options, value};
// a button is {label, command, style?, pressed?, name?}. The field's value joins the command under its name.

import { say } from "../words.js";
import { permitsOf } from "./permits.js";
import { mayWork } from "./seats.js";

const TRAFFIC = ["express", "suburban", "empty", "engine"];

const holds = (list, kind, id) => list.some((row) => row.kind === kind && row.id === id);

const OFFERS = {
  signal(id, { plan, state }) {
    const trains = Object.keys(state.numbers);
    const waiting = plan.signals[id].approach.flatMap((section) =>
      trains.filter((train) => state.numbers[train].section === section),
    );
    const field = { name: "train", label: say("panel.telephone.train"), options: trains, value: waiting[0] };
    const { code, facts } = state.waits[id] ?? {};
    return [
      ...(["needs_set_back", "needs_second_train"].includes(code)
        ? permits({ kind: "place", id: facts.place }, plan, state)
        : []),
      ...pendingOrders(state, (_train, order) => order.signal === id),
      trains.length > 0 && order(field, { signal: id }),
      flag(id, state),
      plan.signal_releases && plan.signals[id].kind !== "block" && seal("signal", id, state),
      lineman("signal", id),
    ];
  },

  points(id, { plan }) {
    const { lies, bladed } = plan.points[id];
    const wind = lies.map((lie) => ({
      label: say("tools.wind.button", { lie }),
      command: { do: "wind", id, lie },
    }));
    return [
      bladed && { key: "wind", about: say("tools.wind.about"), buttons: wind },
      bladed && {
        key: "breaker",
        buttons: [{ label: say("tools.breaker"), command: { do: "breaker", id } }],
      },
      bladed &&
        plan.fuses && { key: "fuse", buttons: [{ label: say("tools.fuse"), command: { do: "fuse", id } }] },
      lineman("points", id),
    ];
  },

  section: (id, { state }) => [seal("section", id, state), lineman("section", id)],

  place(id, { plan, state }) {
    const { kind, outbound, starter } = plan.places[id];
    if (kind === "platform") return permits({ kind: "signal", id: starter }, plan, state);
    return kind === "line" ? [outbound && plan.describes && describing(id, state), lineman("line", id)] : [];
  },

  train(id, { plan, state }) {
    const signals = Object.keys(plan.signals);
    const ahead = signals.find((signal) =>
      plan.signals[signal].approach.includes(state.numbers[id]?.section),
    );
    const speak = { label: say("panel.telephone.send"), command: { do: "say", to: "driver", train: id } };
    return [
      ...pendingOrders(state, (train) => train === id),
      order(
        { name: "signal", label: say("tools.order.signal"), options: signals, value: ahead },
        { train: id },
      ),
      {
        key: "speak",
        about: say("tools.speak"),
        field: { name: "text", label: say("panel.telephone.text") },
        buttons: [speak],
      },
      lineman("train", id),
    ];
  },

  lever(id, { plan, state, frame }) {
    if (!mayWork(state, plan.levers[id].position)) return [lineman("lever", id)];
    return [{ key: "strokes", buttons: frame.strokesOf(id) }, collar(id, state), lineman("lever", id)];
  },

  box: (id) => [lineman("box", id)],
};

export function offersAt(thing, { plan, link: { state }, frame }) {
  if (state.you.role === "observer") return [];
  return [
    ...permits(thing, plan, state),
    ...frame.offersAt(thing),
    ...(OFFERS[thing.kind]?.(thing.id, { plan, state, frame }) ?? []).filter(
      (offer) => !frame.replaces(thing).includes(offer.key),
    ),
  ].filter(Boolean);
}

function permits(thing, plan, state) {
  return permitsOf(thing, plan).map((kind) => {
    const pressed = holds(state.permits, kind, thing.id);
    const command = { do: "permit", kind, id: thing.id, on: !pressed };
    return {
      key: kind,
      about: say(`tools.permit.about.${kind}`),
      buttons: [{ label: say(`tools.permit.name.${kind}`), command, pressed }],
    };
  });
}

function seal(kind, id, state) {
  if (holds(state.releases, kind, id)) {
    const button = { label: say("tools.seal.reseal"), command: { do: "reseal", kind, id } };
    return { key: "reseal", about: say("tools.seal.broken"), buttons: [button] };
  }
  return {
    key: "seal",
    about: say(`tools.seal.${kind}`),
    field: { name: "reason", label: say("tools.seal.reason") },
    buttons: [{ label: say("tools.seal.break"), command: { do: "release", kind, id }, style: "danger" }],
  };
}

function order(field, known) {
  const buttons = [{ label: say("tools.order.dictate"), command: { do: "order", ...known } }];
  return { key: "order", about: say("tools.order.about"), field, buttons };
}

function pendingOrders(state, concerns) {
  return Object.entries(state.orders)
    .filter(([train, order]) => concerns(train, order))
    .map(([train, { signal, status }]) => ({
      key: `order ${train}`,
      about: say(`tools.order.status.${status}`, { train, signal }),
      buttons: [
        status === "read_back" && {
          label: say("tools.order.confirm"),
          command: { do: "confirm", train },
          style: "primary",
        },
        { label: say("tools.order.withdraw"), command: { do: "confirm", train, correct: false } },
      ].filter(Boolean),
    }));
}

function flag(id, state) {
  const pressed = holds(state.flags, "signal", id);
  return {
    key: "flag",
    buttons: [{ label: say("tools.flag"), command: { do: "flag", id, on: !pressed }, pressed }],
  };
}

export function collar(id, state) {
  if (id in state.collars) {
    return {
      key: "uncollar",
      buttons: [{ label: say("tools.collar.off"), command: { do: "collar", id, on: false } }],
    };
  }
  return {
    key: "collar",
    about: say("tools.collar.about"),
    field: { name: "note", label: say("tools.collar.note"), optional: true },
    buttons: [{ label: say("tools.collar.on"), command: { do: "collar", id } }],
  };
}

function describing(id, state) {
  const buttons = TRAFFIC.map((kind) => ({
    label: say(`traffic.${kind}`),
    command: { do: "describe", id, kind },
    pressed: state.lines[id].described === kind,
  }));
  return { key: "describe", about: say("tools.describe"), buttons };
}

function lineman(kind, id) {
  const label = say(kind === "train" ? "tools.fitter" : "tools.lineman");
  return { key: "lineman", buttons: [{ label, command: { do: "lineman", kind, id } }] };
}
