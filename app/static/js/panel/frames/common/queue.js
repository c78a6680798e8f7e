// A hand does one thing at a time, so that quick keys each count from where the last one really ended.

export class Queue {
  #last = Promise.resolve();
  #jobs = 0;

  get isIdle() {
    return this.#jobs === 0;
  }

  add(job) {
    this.#jobs++;
    this.#last = this.#last
      .then(job)
      .catch(reportError)
      .finally(() => this.#jobs--);
  }
}
