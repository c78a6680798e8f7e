// A copy of a shift's state, and the parts of a page that draw it. A Link feeds it live, and a Player from the past.

export class Mirror {
  state = null;
  /** "connecting", "live", "lost", "refused" or "missing". */
  status = "connecting";

  #changed = new Changed(this);
  #listeners = { draw: [], status: [], change: [] };
  #frame = 0;

  constructor(shiftId, token) {
    Object.assign(this, { shiftId, token });
  }

  /** Gets (state, changed), at most once per animation frame. */
  onDraw(listener) {
    this.#listeners.draw.push(listener);
  }

  onStatus(listener) {
    this.#listeners.status.push(listener);
  }

  /** Gets (state, changes, events) as each change lands, even in a hidden tab. A fresh state has null changes. */
  onChange(listener) {
    this.#listeners.change.push(listener);
  }

  /** Asks for a drawing because something of the page's own has changed; `changed.has(topic)` tells. */
  redraw(topic) {
    this.#changed.add(topic, []);
    if (this.state) this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  /** Whether the server has turned this seat away for good. */
  get isShutOut() {
    return this.status === "refused" || this.status === "missing";
  }

  // The rest is for whatever feeds it.

  setStatus(status) {
    if (status === this.status) return;
    this.status = status;
    for (const listener of this.#listeners.status) listener(status);
  }

  replace(state) {
    this.state = state;
    this.#changed.everything = true;
  }

  /** A list is replaced whole. In any other table a row is replaced, or removed by a null. */
  apply(changes) {
    for (const [table, rows] of Object.entries(changes)) {
      const isList = Array.isArray(rows);
      this.state[table] = isList ? rows : mergeRows(this.state[table] ?? {}, rows);
      this.#changed.add(table, isList ? [] : Object.keys(rows));
    }
  }

  announce(changes = null, events = []) {
    for (const listener of this.#listeners.change) listener(this.state, changes, events);
  }

  beforeDrawing() {}

  stopDrawing() {
    cancelAnimationFrame(this.#frame);
  }

  #draw() {
    this.beforeDrawing();
    const changed = this.#changed;
    this.#frame = 0;
    this.#changed = new Changed(this);
    for (const listener of this.#listeners.draw) listener(this.state, changed);
  }
}

/** What differs since the last drawing. After a fresh state, everything does. */
class Changed {
  everything = false;
  #tables = new Map();
  #mirror;

  constructor(mirror) {
    this.#mirror = mirror;
  }

  add(table, ids) {
    if (!this.#tables.has(table)) this.#tables.set(table, new Set());
    for (const id of ids) this.#tables.get(table).add(id);
  }

  has(...tables) {
    return this.everything || tables.some((table) => this.#tables.has(table));
  }

  /** The ids of a table's rows that changed or went. */
  rows(table) {
    return this.everything ? Object.keys(this.#mirror.state[table] ?? {}) : (this.#tables.get(table) ?? []);
  }
}

function mergeRows(table, rows) {
  for (const [id, row] of Object.entries(rows)) {
    if (row === null) delete table[id];
    else table[id] = row;
  }
  return table;
}
