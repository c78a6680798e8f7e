// A table may hold thousands of things to visit. They share one tab stop, and the arrow keys move among them.

export function shareTabStop(table, selector) {
  const stops = [...table.querySelectorAll(selector)];
  if (!stops.length) return;
  let current = stops[0];
  current.tabIndex = 0;

  table.addEventListener("focusin", ({ target }) => {
    if (!target.matches(selector)) return;
    current.tabIndex = -1;
    current = target;
    current.tabIndex = 0;
  });

  const inAnotherRow = (sibling) => {
    for (let row = current.closest("tr")[sibling]; row; row = row[sibling]) {
      const found = row.matches(selector) ? row : row.querySelector(selector);
      if (found) return found;
    }
    return null;
  };
  const neighbours = {
    ArrowRight: () => stops[stops.indexOf(current) + 1],
    ArrowLeft: () => stops[stops.indexOf(current) - 1],
    ArrowDown: () => inAnotherRow("nextElementSibling"),
    ArrowUp: () => inAnotherRow("previousElementSibling"),
    Home: () => stops[0],
    End: () => stops.at(-1),
  };
  table.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(neighbours, event.key) || event.altKey) return;
    event.preventDefault();
    neighbours[event.key]()?.focus();
  });
}
