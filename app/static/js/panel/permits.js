// Each kind of permission button (PN-14) belongs to one kind of object on the diagram.

const OWNERS = { set_back: "place", long_train: "signal", crossing: "section", second_train: "place" };

export function thingOfPermit({ kind, id }) {
  return { kind: OWNERS[kind], id };
}

/** The kinds of permission button that an object has. */
export function permitsOf(thing, plan) {
  return Object.keys(OWNERS).filter(
    (kind) => OWNERS[kind] === thing.kind && plan.permits[kind].includes(thing.id),
  );
}
