// The Share dialog: a link for each kind of seat.

import { byId, element, setText } from "../dom.js";
import { say } from "../words.js";
import { saySeat } from "./seats.js";

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

export function offerSharing({ link, plan }) {
  const isPartial = (row) => row.positions.length % Object.keys(plan.positions).length > 0;

  byId("open-share").addEventListener("click", async () => {
    setText(byId("share-outcome"), "");
    const links = await link.ask("links").catch((refused) => {
      setText(byId("share-outcome"), refused.message);
      return [];
    });
    const widestFirst = links.filter((row) => row.url).sort((a, b) => isPartial(a) - isPartial(b));
    byId("share-links").replaceChildren(...widestFirst.map((row) => shareRow(saySeat(row, plan), row.url)));
    byId("share-loopback").hidden = !widestFirst.some(({ url }) =>
      LOOPBACK.test(new URL(url, location.href).hostname),
    );
    byId("share").showModal();
  });
}

function shareRow(seat, address) {
  const url = new URL(address, location.href).href;
  const field = element("input", { readonly: true, value: url, onfocus: () => field.select() });
  const copy = async () => {
    field.select();
    // The clipboard is barred on a classroom's plain HTTP, where the selection has to do.
    const copied = await navigator.clipboard?.writeText(url).then(
      () => true,
      () => false,
    );
    setText(byId("share-outcome"), say(copied ? "panel.share.copied" : "panel.share.selected", { seat }));
  };
  return element(
    "li",
    { class: "shared" },
    element("label", {}, seat, field),
    element("button", { onclick: copy }, say("panel.share.copy")),
    element("a", { class: "button", href: url, target: "_blank", rel: "noopener" }, say("panel.share.visit")),
  );
}
