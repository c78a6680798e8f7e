// Where the handles of a table of route levers stand, read from the state.

/** A lever's share of its stroke at each stop. The two halves of its round trip mirror each other. */
export const SHARE = { 1: 0, "1 bis": 0.2, 2: 0.5, 3: 1, "3 bis": 0.8, 4: 0.5 };
export const STOPS = ["1", "1 bis", "2", "3", "3 bis", "4"];
export const REVERSING = { 1: "1 bis", "1 bis": "2", 2: "3", "3 bis": "3", 4: "2" };
export const RESTORING = { 3: "3 bis", "3 bis": "4", 4: "1", 2: "4", "1 bis": "1" };
export const DEGREES = { upright: 0, tilted: 30, returning: 62, horizontal: 90 };

const PLACES = ["upright", "tilted", "horizontal"];

export function stopOf({ notch }) {
  if (notch === "neutral") return "1";
  return STOPS.includes(notch) ? notch : "3";
}

/** A manette's place as one number: 0 upright, 1 and 2 to the right, -1 and -2 to the left. */
export function leanOf({ sense, place }) {
  return (place === "returning" ? 2 : PLACES.indexOf(place)) * (sense === "even" ? -1 : 1);
}

export function manetteCommand(id, lean) {
  const command = { do: "manette", id, to: PLACES[Math.abs(lean)] };
  return lean === 0 ? command : { ...command, sense: lean > 0 ? "odd" : "even" };
}

/** How far a manette goes to the left and to the right. */
export function reachOf({ senses, distants }) {
  const reach = distants.length > 0 ? 2 : 1;
  return [senses.includes("even") ? -reach : 0, senses.includes("odd") ? reach : 0];
}

/** Answers what the plan's `controls` and the state say together. */
export class Fittings {
  constructor({ controls }, link) {
    Object.assign(this, { controls, link, manetteOf: new Map(), leverOf: new Map() });
    for (const [id, { levers }] of Object.entries(controls.manettes)) {
      for (const route of levers) this.manetteOf.set(route, id);
    }
    for (const [name, routes] of Object.entries(controls.levers)) {
      for (const route of routes) this.leverOf.set(route, name);
    }
  }

  /** Of the routes that one lever serves (BD-4), the one that it is set for, or would be. */
  routeOf(name) {
    const { levers, manettes } = this.link.state;
    const routes = this.controls.levers[name];
    const isTilted = (id) => manettes[this.manetteOf.get(id)].sense;
    return routes.find((id) => levers[id].sense) ?? routes.find(isTilted) ?? routes[0];
  }

  stopAt(name) {
    return stopOf(this.link.state.levers[this.routeOf(name)]);
  }

  isGrouped(route) {
    return this.controls.levers[this.leverOf.get(route)].length > 1;
  }
}
