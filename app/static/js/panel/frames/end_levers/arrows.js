// The arrow keys go along a row of the table, from zone to zone, or across to the other row.

import { takeHold } from "../common/tabstop.js";

/** For `onKeys`. */
export function arrowsFrom(cell) {
  const rank = cell.parentElement;
  const row = [
    ...cell.closest(".zones").querySelectorAll(`.${rank.matches(".upper") ? "upper" : "lower"} > .end`),
  ];
  const apart = (other) => Math.abs(other.offsetLeft - cell.offsetLeft);
  const nearestIn = (name) =>
    [...rank.parentElement.querySelector(name).children].sort((one, other) => apart(one) - apart(other))[0];
  const walk = (find) => () => takeHold(find()?.querySelector(".handle"));
  return {
    ArrowLeft: walk(() => row[row.indexOf(cell) - 1]),
    ArrowRight: walk(() => row[row.indexOf(cell) + 1]),
    ArrowUp: walk(() => nearestIn(".upper")),
    ArrowDown: walk(() => nearestIn(".lower")),
    Home: walk(() => row[0]),
    End: walk(() => row.at(-1)),
  };
}
