"""Derives one lock from others by Descubes's joins, or finds positions that show that it does not follow."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from app.descubes.limits import Effort
from app.descubes.locks import ALL_NORMAL, Lock, implies, moving, opposite, terms, without
from app.descubes.table import Given
from app.workshop.locking.closure import Deadlock

# A pass over a list costs less per lock than a search of an index.
_LOCKS_PER_UNIT_OF_WORK = 2


class Rule(StrEnum):
    GIVEN = "given"
    JOIN = "join"
    DEADLOCK = "deadlock"


@dataclass(frozen=True, slots=True, eq=False)
class Proof:
    lock: Lock
    rule: Rule
    sources: tuple["Proof", ...] = ()  # of a join: the lever normal, then reversed
    line: int | None = None
    lever: int | None = None

    def in_order(self) -> list["Proof"]:
        """This step and all that it rests on, each after its own sources."""
        ordered: dict[Proof, None] = {}
        pending = [self]
        while pending:
            if missing := [source for source in pending[-1].sources if source not in ordered]:
                pending.append(missing[0])
            else:
                ordered[pending.pop()] = None
        return list(ordered)

    def lines(self) -> list[int]:
        return sorted({step.line for step in self.in_order() if step.line})


class Prover:
    """Supposes the lock broken, and tries the other levers both ways. If each way breaks some lock, the
    two locks join on that lever's row. This gives shorter derivations than the closure's own history."""

    def __init__(self, premises: Iterable[Given], effort: Effort):
        self._premises = [Proof(given.lock, Rule.GIVEN, line=given.line) for given in premises]
        self._effort = effort
        self._joins: dict[Lock, Proof] = {}

    def prove(self, lock: Lock) -> Proof | Lock:
        """The proof of this lock or of one that implies it; failing that, allowed positions that break it.
        Levers that those positions leave out are normal."""
        self._effort.spend(len(self._premises))
        in_play = [each for each in self._premises if implies(moving(each.lock), moving(lock))]
        return self._refute(lock, in_play)

    def admit(self, deadlocks: Iterable[Deadlock]) -> bool:
        """Takes as premises the deadlocks whose halves both follow, and says whether there were any."""
        admitted = []
        for deadlock in deadlocks:
            first, second = map(self.prove, deadlock.halves)
            if isinstance(first, Proof) and isinstance(second, Proof):
                admitted.append(Proof(deadlock.lock, Rule.DEADLOCK, (first, second)))
        self._premises += admitted
        return bool(admitted)

    def _refute(self, supposed: Lock, premises: list[Proof]) -> Proof | Lock:
        self._effort.spend(1 + len(premises) // _LOCKS_PER_UNIT_OF_WORK)
        unsettled = ~supposed
        ruled_out = opposite(supposed) & unsettled
        threats = [each for each in premises if not each.lock & ruled_out]
        if not any(implies(each.lock & unsettled, ALL_NORMAL) for each in threats):
            return supposed
        nearest = min(threats, key=lambda each: (each.lock & unsettled).bit_count())
        missing = nearest.lock & unsettled
        if not missing:
            return nearest
        towards = missing & -missing
        both_ways = {}
        for way in (opposite(towards), towards):
            outcome = self._refute(supposed | way, threats)
            if not isinstance(outcome, Proof) or not outcome.lock & way:
                return outcome
            both_ways[way] = outcome
        lever, _ = next(terms(towards))
        normal, reversed_ = (both_ways[way] for way in sorted(both_ways))
        joined = without(normal.lock | reversed_.lock, lever)
        return self._joins.setdefault(joined, Proof(joined, Rule.JOIN, (normal, reversed_), lever=lever))
