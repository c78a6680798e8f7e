"""Every minimal lock that follows from a table (DE-3, DE-4)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from app.descubes.limits import MAX_CLOSURE, Effort
from app.descubes.locks import (
    ALL_NORMAL,
    Lock,
    Position,
    implies,
    is_idle,
    length,
    moving,
    opposite,
    position_in,
    reading_order,
    term,
    terms,
    without,
)
from app.kernel.errors import InputError
from app.workshop.locking.index import LockIndex


@dataclass(frozen=True, slots=True)
class Deadlock:
    """Two levers that must each go first, as `halves` say, and the lock that this amounts to."""

    lock: Lock
    halves: tuple[Lock, Lock]


@dataclass(frozen=True, slots=True)
class Closure:
    locks: tuple[Lock, ...]
    rounds: tuple[list[Deadlock], ...]  # the deadlocks of a round may rest on those of earlier ones

    @property
    def deadlocks(self) -> list[Deadlock]:
        return [deadlock for found in self.rounds for deadlock in found]


def close(given: Iterable[Lock], effort: Effort) -> Closure:
    locks = _minimal((lock for lock in given if not is_idle(lock)), LockIndex(effort))
    can_start = not any(implies(lock, ALL_NORMAL) for lock in locks)
    rounds: list[list[Deadlock]] = []
    while True:
        locks = _join_every_row(locks, effort)
        found = list(_deadlocks(locks)) if can_start else []
        if not found:
            return Closure(tuple(sorted(locks, key=reading_order)), tuple(rounds))
        rounds.append(found)
        locks = _minimal([*locks, *(deadlock.lock for deadlock in found)], LockIndex(effort))


def halves_of(pair: Lock) -> tuple[Lock, Lock]:
    """The locks that keep two levers from entering, or leaving, a pair of positions."""
    first, second = (pair | term(lever, Position.MOVING) for lever, _ in terms(pair))
    return first, second


def _join_every_row(locks: list[Lock], effort: Effort) -> list[Lock]:
    """Descubes goes round the rows until nothing is new. Once round is enough (Tison's theorem) if each
    row's results are written on all the other rows before the next is begun."""
    known = LockIndex(effort, locks)
    tally = Counter(each for lock in locks for each in terms(lock))
    waiting = sorted({lever for lever, _ in tally})
    rows = len(waiting)
    while waiting:
        effort.reach("closure", rows - len(waiting), rows)
        # Short rows first: what they simplify never reaches the long ones.
        lever = min(waiting, key=lambda row: tally[row, Position.NORMAL] * tally[row, Position.REVERSED])
        waiting.remove(lever)
        newest = LockIndex(effort)
        if fresh := _minimal(_join_row(lever, locks, known, effort), newest):
            dropped = {lock for lock in locks if not newest.allows(lock)}
            locks = [lock for lock in locks if lock not in dropped] + fresh
            _check_size(len(locks))
            tally.update(each for lock in fresh for each in terms(lock))
            tally.subtract(each for lock in dropped for each in terms(lock))
    return locks


def _join_row(lever: int, locks: list[Lock], known: LockIndex, effort: Effort) -> list[Lock]:
    """Adds to `known` as it goes."""
    normal, reversed_ = (
        sorted(
            (without(lock, lever) for lock in locks if position_in(lock, lever) == side), key=int.bit_count
        )
        for side in (Position.NORMAL, Position.REVERSED)
    )
    effort.spend(len(locks))
    fresh = []
    for group in normal:
        effort.spend(len(reversed_))
        for other in reversed_:
            joined = group | other
            if not is_idle(joined) and known.allows(joined):
                known.add(joined)
                fresh.append(joined)
        _check_size(len(fresh))
    return fresh


def _minimal(locks: Iterable[Lock], kept: LockIndex) -> list[Lock]:
    """Those that no other implies. They are also added to `kept`."""
    minimal = []
    for lock in sorted(locks, key=int.bit_count):
        if kept.allows(lock):
            kept.add(lock)
            minimal.append(lock)
    return minimal


def _deadlocks(locks: list[Lock]) -> Iterator[Deadlock]:
    binary = {lock for lock in locks if length(lock) == 2 and moving(lock)}
    pairs = {lock ^ bit for lock in binary for bit in (moving(lock), opposite(moving(lock)))}
    for pair in sorted(pairs):
        halves = halves_of(pair)
        if not binary.issuperset(halves):
            continue
        if implies(pair, ALL_NORMAL):
            # The levers start inside the pair, so it is all the rest that they never reach.
            yield from (Deadlock(term(lever, Position.REVERSED), halves) for lever, _ in terms(pair))
        else:
            yield Deadlock(pair, halves)


def _check_size(locks: int) -> None:
    if locks > MAX_CLOSURE:
        raise InputError("locking_blows_up", limit=MAX_CLOSURE)
