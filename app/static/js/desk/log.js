// Saves the log as CSV. A plain link cannot carry the token, so the page fetches the file and hands it over.

import { ask, Refused, saveFile } from "../ask.js";
import { byId } from "../dom.js";
import { say } from "../words.js";

export function offerLog({ link: { shiftId, token }, outcome }) {
  byId("download-log").addEventListener("click", async () => {
    const name = `cabine-${shiftId}.csv`;
    try {
      saveFile(await (await ask(`/api/shifts/${shiftId}/log.csv`, { token })).blob(), name);
      outcome.tell(say("desk.pages.log_saved", { name }));
    } catch (error) {
      outcome.refuse(error instanceof Refused ? error.message : say("desk.pages.log_failed"));
    }
  });
}
