// A token arrives in the address's fragment, which no server log or referrer sees. It is kept per tab,
// so that two tabs can hold two seats, and leaves the address bar before a projector can show it.

const storageKey = (shiftId) => `cabine.token.${shiftId}`;

/** This tab's token for a shift, or null. */
export function takeToken(shiftId) {
  const offered = new URLSearchParams(location.hash.slice(1)).get("token");
  if (offered) {
    sessionStorage.setItem(storageKey(shiftId), offered);
    history.replaceState(null, "", location.pathname + location.search);
  }
  return sessionStorage.getItem(storageKey(shiftId));
}

/** The address of one of a shift's pages ("", "desk", "people", "projector"), carrying a seat. */
export function seatAddress(shiftId, page, token) {
  const path = ["/shifts", encodeURIComponent(shiftId), page].filter(Boolean).join("/");
  return `${path}#${new URLSearchParams({ token })}`;
}

/** Links marked `data-seated` get the token only at the last moment, or pointing at one would show it. */
export function lendToken(token) {
  const lend = (event) => {
    const link = event.target.closest("a[data-seated]");
    if (!link || !token) return;
    link.hash = new URLSearchParams({ token });
    if (event.type !== "contextmenu")
      setTimeout(() => link.setAttribute("href", link.pathname + link.search));
  };
  for (const type of ["click", "auxclick", "contextmenu"]) document.addEventListener(type, lend);
}

// Pasting another link to the same page changes only the fragment, which loads nothing by itself.
addEventListener("hashchange", () => {
  if (location.hash.startsWith("#token=")) location.reload();
});
