// All that the panel, the lessons and the replay ask of a frame. `frames/NAME.js` exports a subclass, as `Frame`.
//
// An `id` is that of one of `plan.levers`: whatever sets a leg. A `step` is one thing to do for the chosen route,
// {id, sense, notch, turn, done}. A `thing` is {kind, id}, on the diagram or on the frame.
//
// Where a route is not one handle for each lever, a frame also has `stepsOf(levers, destination)`, which turns
// the server's advice into steps of its own.

export class BaseFrame {
  /** `root` is the template's `#frame`. A frame draws itself from `link.onDraw`, and commands through `panel.act`. */
  constructor(root, panel) {
    Object.assign(this, { root, panel, plan: panel.plan, link: panel.link });
  }

  // Every frame has its own

  /** A figure has been typed, anywhere on the panel. */
  type(_digit) {
    throw lacking("type");
  }

  /** Puts the keyboard on the handle of a lever, or of its `step` if one is given. */
  focus(_id, _step) {
    throw lacking("focus");
  }

  /** Gives the handles of these levers, and no others, the attribute `data-<name>`: "blocker" or "asked". */
  mark(_name, _ids) {
    throw lacking("mark");
  }

  /** Shows the steps of the chosen route. The next handle to work gets `data-next`. */
  guide(_steps) {
    throw lacking("guide");
  }

  isDone(_step) {
    throw lacking("isDone");
  }

  /** Returns {short, full}: its chip on the Route card, and the words after "Next:". */
  sayStep(_step) {
    throw lacking("sayStep");
  }

  /** A lever's name and state, in one line. */
  describe(_id) {
    throw lacking("describe");
  }

  // These may be left as they are

  /** A lever's track, as an SVG path on the diagram. */
  pathOf(id, sense) {
    return this.plan.levers[id].legs[sense ?? "odd"].path;
  }

  /** The buttons that work a lever from its tools: {label, name, command, pressed}. */
  strokesOf(_id) {
    return [];
  }

  /** More tools for a thing, in the form of `offers.js`. */
  offersAt(_thing) {
    return [];
  }

  /** The keys of the common offers that those take the place of. */
  replaces(_thing) {
    return [];
  }

  /** A thing has been clicked on the diagram. True if the frame has dealt with it. */
  pick(_thing) {
    return false;
  }

  /** The same, for a row of the Due card. */
  pickMovement(_movement) {
    return false;
  }

  /** Does what must come before assisted mode works these levers. */
  async prepare(_ids) {}

  /** For the look inside: the planes of a lever besides those of its points. */
  roadPlanes(_id) {
    return [];
  }

  /** `changes` is missing when the whole state has come afresh. */
  sounds(_state, changes) {
    if (changes?.levers) this.panel.sound.clack();
  }
}

function lacking(method) {
  return new Error(`This frame has no ${method}()`);
}
