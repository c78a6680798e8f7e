"""Given locks that the frame can do without, or that a shorter lock can replace (DE-4)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.descubes.limits import Effort
from app.descubes.locks import ALL_NORMAL, Lock, implies, is_idle, length, moving, opposite
from app.descubes.table import Given, Table
from app.workshop.locking.closure import Closure, Deadlock, halves_of
from app.workshop.locking.prover import Proof, Prover


@dataclass(frozen=True, slots=True)
class Redundancy:
    """Two locks may each follow from the other. Those marked `removable` can all go at once."""

    given: Given
    follows_from: tuple[int, ...]  # lines; none for a lock that forbids nothing
    removable: bool = True


def redundancies(table: Table, closure: Closure, effort: Effort) -> list[Redundancy]:
    pairs = [] if table.forbidding(table.start) else _pairs_at_rest(closure)
    distinct: dict[Lock, Given] = {}
    found = []
    for given in table.locks:
        if is_idle(given.lock):
            found.append(Redundancy(given, ()))
        elif given.lock in distinct:
            found.append(Redundancy(given, (distinct[given.lock].line,)))
        else:
            distinct[given.lock] = given

    kept = set(distinct)
    # The longest go first, since they cost the most to build.
    by_cost = sorted(distinct.values(), key=lambda given: (given.lock.bit_count(), given.line), reverse=True)
    for done, given in enumerate(by_cost):
        effort.reach("redundancy", done, len(by_cost))
        others = [other for other in distinct.values() if other is not given]
        if proof := _proof(given.lock, others, pairs, effort):
            redundancy = Redundancy(given, tuple(proof.lines()))
            if _proof(given.lock, [other for other in others if other.lock in kept], pairs, effort):
                kept.remove(given.lock)
            found.append(replace(redundancy, removable=given.lock not in kept))
    return sorted(found, key=lambda redundancy: redundancy.given.line)


def _pairs_at_rest(closure: Closure) -> list[Lock]:
    """The locks that a deadlock might give: two levers, neither moving and neither immobile."""
    immobile = sum(lock for lock in closure.locks if length(lock) == 1)
    return [lock for lock in closure.locks if length(lock) == 2 and not moving(lock) and not lock & immobile]


def _proof(lock: Lock, others: Sequence[Given], pairs: list[Lock], effort: Effort) -> Proof | None:
    """Closing the others afresh for each lock would take too long. So when some positions break the lock,
    look among the whole table's `pairs` for a deadlock that keeps the frame out of those positions."""
    prover = Prover(others, effort)
    while not isinstance(outcome := prover.prove(lock), Proof):
        effort.spend(len(pairs))
        positions = outcome | ALL_NORMAL & ~opposite(outcome)
        suspects = (Deadlock(pair, halves_of(pair)) for pair in pairs if implies(pair, positions))
        if not prover.admit(suspects):
            return None
    return outcome
