// Saves the log as CSV. A plain link cannot carry the token, so the page fetches the file and hands it over.

import { byId, element } from "../dom.js";
import { language, say } from "../words.js";

const KEPT_MS = 60_000; // long enough for any browser to start saving

export function offerLog({ link, outcome }) {
  byId("download-log").addEventListener("click", async () => {
    const name = `cabine-${link.shiftId}.csv`;
    try {
      const response = await fetch(
        `/api/shifts/${encodeURIComponent(link.shiftId)}/log.csv?lang=${language}`,
        {
          headers: { Authorization: `Bearer ${link.token}` },
        },
      );
      if (!response.ok) return outcome.refuse((await response.json()).message);
      const href = URL.createObjectURL(await response.blob());
      element("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
      outcome.tell(say("desk.pages.log_saved", { name }));
    } catch {
      outcome.refuse(say("desk.pages.log_failed"));
    }
  });
}
