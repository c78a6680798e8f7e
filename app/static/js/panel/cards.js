// A card's buttons come and go with the state. The keyboard must not fall off the page with them.

import { keepFocusIn } from "../focus.js";

/** Call it after the parts that draw the cards. */
export function keepFocusOnCards({ link }) {
  const cards = document.querySelector(".cards");
  keepFocusIn(cards);
  link.onDraw(() => {
    const focused = document.activeElement;
    if (!cards.contains(focused) || !(focused.hidden || focused.disabled)) return;
    focused.closest(".card").querySelector(".sheet").focus();
  });
}
