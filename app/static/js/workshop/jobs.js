// Work that the server does in another process. Its answer is a stream of events; dropping it ends the work.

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

export function download(name, type, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
