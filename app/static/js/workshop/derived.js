// A table may hold thousands of derived locks. They share one tab stop, and the arrow keys move among them.

const DERIVED = "button.derived";

function inAnotherRow(lock, sibling) {
  for (let row = lock.closest("tr")[sibling]; row; row = row[sibling]) {
    const found = row.querySelector(DERIVED);
    if (found) return found;
  }
  return null;
}

export function shareTabStop(table) {
  const locks = [...table.querySelectorAll(DERIVED)];
  if (!locks.length) return;
  let current = locks[0];
  current.tabIndex = 0;

  table.addEventListener("focusin", ({ target }) => {
    current.tabIndex = -1;
    current = target;
    current.tabIndex = 0;
  });

  const neighbours = {
    ArrowRight: () => locks[locks.indexOf(current) + 1],
    ArrowLeft: () => locks[locks.indexOf(current) - 1],
    ArrowDown: () => inAnotherRow(current, "nextElementSibling"),
    ArrowUp: () => inAnotherRow(current, "previousElementSibling"),
    Home: () => locks[0],
    End: () => locks.at(-1),
  };
  table.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(neighbours, event.key) || event.altKey) return;
    event.preventDefault();
    neighbours[event.key]()?.focus();
  });
}
