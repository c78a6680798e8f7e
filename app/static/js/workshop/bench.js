// What the pages that run a job share: one job at a time, with its progress and a way to abandon it.

import { byId, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { runJob } from "./jobs.js";

export class Bench {
  #starter;
  #running = null;

  /** `starter` takes the focus when the Abandon button goes. */
  constructor(starter) {
    this.#starter = starter;
    byId("abandon").addEventListener("click", () => this.#running.abort());
  }

  /** A new job abandons the last. Resolves to undefined if it is abandoned, and rejects with a JobFailure. */
  async work(path, body, query) {
    this.#running?.abort();
    const job = new AbortController();
    this.#running = job;
    setText(byId("status"), "");
    this.#show({ text: say("workshop.working") });
    try {
      return await runJob(path, body, { query, signal: job.signal, onProgress: (news) => this.#show(news) });
    } catch (error) {
      if (!job.signal.aborted) throw error;
      if (this.#running === job) setText(byId("status"), say("workshop.abandoned"));
    } finally {
      if (this.#running === job) this.#show(null);
    }
  }

  #show(progress) {
    if (!progress && document.activeElement === byId("abandon")) this.#starter.focus();
    byId("progress").hidden = !progress;
    const [bar, caption] = byId("progress").children;
    setAttribute(bar, "max", progress?.total);
    setAttribute(bar, "value", progress?.done);
    setText(caption, progress?.text ?? "");
  }
}

/** The address names what is on show, so that it can be linked to and follows a change of language. */
export function nameInAddress(parameters) {
  const naming = (href) => {
    const address = new URL(href);
    for (const [name, value] of Object.entries(parameters)) {
      if (value) address.searchParams.set(name, value);
      else address.searchParams.delete(name);
    }
    return address.href;
  };
  for (const link of document.querySelectorAll(".languages a")) link.href = naming(link.href);
  if (naming(location.href) !== location.href) history.replaceState(null, "", naming(location.href));
}
