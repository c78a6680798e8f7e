"""Everything that the method says about one table."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.descubes.limits import Effort
from app.descubes.locks import Lock, Position, length, term
from app.descubes.table import Given, Table
from app.workshop.locking.closure import Closure, Deadlock, close
from app.workshop.locking.index import LockIndex
from app.workshop.locking.moves import MoveRow, check_move
from app.workshop.locking.reach import Hand, Unreached
from app.workshop.locking.redundancy import Redundancy, redundancies


@dataclass(frozen=True, slots=True)
class Analysis:
    table: Table
    closure: tuple[Lock, ...]
    derived: tuple[Lock, ...]
    deadlocks: list[Deadlock]
    redundant: list[Redundancy]
    simpler: list[tuple[Given, Lock]]
    immobile: dict[str, Lock]  # with the lock that shows it
    stuck: list[str]  # not immobile, yet no order of levers from the start ever frees them
    undecided: list[str]
    moves: list[MoveRow]

    @property
    def is_contradictory(self) -> bool:
        """The empty lock follows, so no positions at all are allowed."""
        return self.closure == (0,)

    @property
    def against_start(self) -> list[Given]:
        return self.table.forbidding(self.table.start)


def analyse(table: Table, effort: Effort) -> Analysis:
    given_locks = [given.lock for given in table.locks]
    closure = close(given_locks, effort)
    index = LockIndex(effort, closure.locks)
    redundant = redundancies(table, closure, effort)
    removable = {redundancy.given for redundancy in redundant if redundancy.removable}
    simpler = list(_simpler([given for given in table.locks if given not in removable], closure, index))
    immobile = {
        id: lock
        for lever, id in enumerate(table.levers)
        if (lock := index.implying(term(lever, Position.MOVING))) is not None
    }
    hand = None if table.forbidding(table.start) else Hand(table, index, effort)
    unreached = _unreached_levers(table, hand, effort) if hand else {}
    moves = []
    for done, move in enumerate(table.moves):
        effort.reach("moves", done, len(table.moves))
        moves.append(check_move(move, len(table.levers), index, hand))
    written = set(given_locks)
    return Analysis(
        table,
        closure.locks,
        tuple(lock for lock in closure.locks if lock not in written),
        closure.deadlocks,
        redundant,
        simpler,
        immobile,
        [id for id, why in unreached.items() if why is Unreached.NEVER and id not in immobile],
        [id for id, why in unreached.items() if why is Unreached.UNDECIDED],
        moves,
    )


def _simpler(needed: list[Given], closure: Closure, index: LockIndex) -> Iterator[tuple[Given, Lock]]:
    """A deadlock or a lock on a single lever is a mistake to mend, and is never offered as an improvement."""
    deadlocks = {deadlock.lock for deadlock in closure.deadlocks}
    for given in needed:
        shorter = index.implying(given.lock)
        if shorter and shorter != given.lock and length(shorter) > 1 and shorter not in deadlocks:
            yield given, shorter


def _unreached_levers(table: Table, hand: Hand, effort: Effort) -> dict[str, Unreached]:
    unreached = {}
    for lever, id in enumerate(table.levers):
        effort.reach("levers", lever, len(table.levers))
        order = hand.order_for(term(lever, Position.REVERSED), by_way_of=term(lever, Position.MOVING))
        if isinstance(order, Unreached):
            unreached[id] = order
    return unreached
