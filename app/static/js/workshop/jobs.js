// Work that the server does in another process. A long job answers with a stream of events, and
// dropping that ends the work.

import { ask, Refused } from "../ask.js";
import { byId, element } from "../dom.js";
import { language, say } from "../words.js";

export class JobFailure extends Error {
  constructor({ message, line }) {
    super(message);
    this.line = line;
  }
}

async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (pending + part.value).split("\n\n");
    pending = blocks.pop();
    for (const block of blocks) {
      // A worker that was stopped may have left half an event before the one that says why.
      if (block.endsWith("}")) yield JSON.parse(block.slice(block.indexOf("{")));
    }
  }
}

/** Resolves to the job's result. Rejects with a JobFailure, or with the signal's reason if it is abandoned. */
export async function runJob(path, body, { query = {}, signal, onProgress }) {
  const address = `${path}?${new URLSearchParams({ ...query, lang: language })}`;
  try {
    const response = await fetch(address, {
      method: "POST",
      body,
      signal,
      headers: { Accept: "application/json" },
    });
    if (!response.ok) throw new JobFailure(await response.json());
    for await (const event of eventsOf(response)) {
      if (event.failure) throw new JobFailure(event.failure);
      if ("result" in event) return event.result;
      onProgress(event.progress ?? { text: say("workshop.waiting") });
    }
  } catch (error) {
    if (error instanceof JobFailure || signal.aborted) throw error;
  }
  throw new JobFailure({ message: say("workshop.no_server") });
}

/** Resolves to the answer's JSON, or rejects with a JobFailure. Without a body, it is a GET. */
export async function askJson(address, body) {
  try {
    const response = await ask(address, { body: body === undefined ? undefined : new Blob([body]) });
    return await response.json();
  } catch (error) {
    throw new JobFailure({ message: error instanceof Refused ? error.message : say("workshop.no_server") });
  }
}

/** Does `action`, and tells in the element `problemId` why it failed. */
export async function telling(problemId, action) {
  const problem = byId(problemId);
  problem.replaceChildren();
  try {
    await action();
  } catch (error) {
    if (!(error instanceof JobFailure)) throw error;
    problem.replaceChildren(element("p", { class: "error" }, error.message));
    problem.scrollIntoView({ block: "nearest" });
  }
}

/** For `catch`: puts a file's name before the failure. */
export const blame = (file) => (failure) => {
  throw new JobFailure({ message: say("word.where", { where: file.name, cause: failure.message }) });
};
