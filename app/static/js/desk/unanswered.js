// Which of the signallers' telephone messages still wait for a person to answer.

const KEPT_UNANSWERED = 30;

/** The simulation answers set forms by itself. Someone's own words get an answer only from the instructor. */
export class Unanswered {
  /** Oldest first. They outlive the state's own list, which a busy box turns over in seconds at 60x. */
  calls = [];

  #storageKey;
  #lastHeard = 0;

  constructor(shiftId) {
    this.#storageKey = `cabine.desk.unanswered.${shiftId}`;
    const kept = JSON.parse(sessionStorage.getItem(this.#storageKey));
    if (kept) ({ calls: this.calls, lastHeard: this.#lastHeard } = kept);
  }

  hear(calls) {
    for (const call of calls.filter(({ id, text }) => text !== null && Number(id) > this.#lastHeard)) {
      if (call.from !== "signaller")
        this.#keep(
          this.calls.filter((asked) => !answers(call, asked)),
          call,
        );
      else if (call.to !== "loudspeaker" && call.to !== "signaller") this.#keep([...this.calls, call], call);
    }
  }

  dismiss(id) {
    this.#keep(this.calls.filter((call) => call.id !== id));
  }

  #keep(calls, heard) {
    this.calls = calls.slice(-KEPT_UNANSWERED);
    if (heard) this.#lastHeard = Number(heard.id);
    sessionStorage.setItem(
      this.#storageKey,
      JSON.stringify({ calls: this.calls, lastHeard: this.#lastHeard }),
    );
  }
}

function answers(call, asked) {
  return call.from === asked.to && (!asked.train || !call.train || call.train === asked.train);
}
