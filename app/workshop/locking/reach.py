"""What a hand can bring about from the all-normal start, one lever at a time.

The closure allows some positions that no order of levers leads to: three levers may each wait for the next.
"""

from collections.abc import Iterator
from enum import Enum, auto
from heapq import heappop, heappush

from app.descubes.limits import MAX_SEARCH_STATES, MAX_SEARCH_WORK, Effort
from app.descubes.locks import Lock, Position, implies, is_idle, opposite, position_in, term, without
from app.descubes.table import Table
from app.workshop.locking.index import LockIndex


class Unreached(Enum):
    NEVER = auto()
    UNDECIDED = auto()


class Hand:
    """A search that meets its limit is undecided, and the rest of the analysis stands."""

    def __init__(self, table: Table, closure: LockIndex, effort: Effort):
        self._start = table.start
        self._closure = closure
        self._effort = effort
        self._work_left = MAX_SEARCH_WORK
        self._levers = range(len(table.levers))
        locks = {given.lock for given in table.locks if not is_idle(given.lock)}
        self._locks_on = [[lock for lock in locks if position_in(lock, lever)] for lever in self._levers]
        self._work_per_state = len(self._levers) + sum(map(len, self._locks_on))
        self._never_reversed = self._pinned()

    def order_for(self, target: Lock, by_way_of: Lock = 0) -> tuple[Lock, ...] | Unreached:
        """Strokes that lead to these positions, each as the position that its lever takes."""
        aim = target | by_way_of | self._never_reversed
        if target & opposite(self._never_reversed) or not self._closure.allows(aim):
            return Unreached.NEVER
        goal = self._completed(aim)
        orders: dict[Lock, tuple[Lock, ...]] = {self._start: ()}
        frontier = [(0, 0, self._start)]
        for _ in range(MAX_SEARCH_STATES):
            if not frontier:
                return Unreached.NEVER
            *_, state = heappop(frontier)
            if implies(target, state):
                return orders[state]
            if self._work_left < 0:
                break
            for after in self._next_states(state):
                if after not in orders:
                    orders[after] = (*orders[state], after & ~state)
                    distance = -1 if implies(target, after) else (goal & ~after).bit_count()
                    heappush(frontier, (distance, len(orders[after]), after))
        return Unreached.UNDECIDED

    def _next_states(self, state: Lock) -> Iterator[Lock]:
        self._work_left -= self._work_per_state
        self._effort.spend(self._work_per_state)
        for lever, locks in enumerate(self._locks_on):
            stroke = term(lever, Position.MOVING)
            if not any(implies(lock, state | stroke) for lock in locks):
                yield state ^ stroke

    def _completed(self, positions: Lock) -> Lock:
        """Allowed positions for the whole frame, with levers normal wherever they may be."""
        for lever in self._levers:
            if not position_in(positions, lever):
                normal = positions | term(lever, Position.NORMAL)
                positions = (
                    normal if self._closure.allows(normal) else positions | term(lever, Position.REVERSED)
                )
        return positions

    def _pinned(self) -> Lock:
        """Levers, all normal, of which none can be the first to move, whatever the others do."""
        pinned, before = self._start, None
        while pinned != before:
            before = pinned
            for lever in self._levers:
                if position_in(pinned, lever) and self._closure.allows(pinned | term(lever, Position.MOVING)):
                    pinned = without(pinned, lever)
        return pinned
