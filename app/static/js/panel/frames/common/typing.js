// A handle's number, typed anywhere on the panel.

const PAUSE_MS = 1200;

export class Typing {
  digits = "";
  #at = 0;

  constructor(names) {
    this.names = [...names];
    addEventListener("keydown", ({ key }) => {
      if (!/^(\d|Shift)$/.test(key)) this.digits = ""; // a French keyboard's figures take Shift
    });
  }

  /** A figure goes with those just before it, if some name begins so. Returns those names, the shortest first. */
  add(digit) {
    const now = performance.now();
    const longer = (now - this.#at < PAUSE_MS ? this.digits : "") + digit;
    this.digits = this.#beginning(longer).length > 0 ? longer : digit;
    this.#at = now;
    return this.#beginning(this.digits).sort((one, other) => one.length - other.length);
  }

  #beginning(digits) {
    return this.names.filter((name) => name.startsWith(digits));
  }
}
