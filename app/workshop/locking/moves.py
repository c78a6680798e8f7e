"""The table of moves, with its gaps and hindrances (DE-5)."""

from dataclasses import dataclass

from app.descubes.locks import Lock, Position, opposite, position_in, term, terms
from app.descubes.table import Move
from app.workshop.locking.index import LockIndex
from app.workshop.locking.reach import Hand, Unreached

# What is forbidden to a lever, and how that holds it. `MOVING` as a way of holding means either way.
_HOLDS = (
    (Position.NORMAL, Position.REVERSED),
    (Position.REVERSED, Position.NORMAL),
    (Position.MOVING, Position.MOVING),
)


@dataclass(frozen=True, slots=True)
class Standing:
    """How a move leaves a lever that does not command it."""

    lever: int
    held: Position | None
    by: Lock | None
    needed: Position | None
    should_be_free: bool

    @property
    def is_gap(self) -> bool:
        if self.needed is Position.MOVING:
            return self.held is None
        return self.needed is not None and self.held is not self.needed

    @property
    def is_hindrance(self) -> bool:
        return self.should_be_free and self.held is not None


@dataclass(frozen=True, slots=True)
class MoveRow:
    move: Move
    standings: tuple[Standing, ...] = ()
    forbidden_by: Lock | None = None
    order: tuple[Lock, ...] | Unreached = Unreached.NEVER

    @property
    def is_impossible(self) -> bool:
        return self.order is Unreached.NEVER

    @property
    def strokes(self) -> tuple[Lock, ...]:
        return () if isinstance(self.order, Unreached) else self.order

    @property
    def gaps(self) -> list[Standing]:
        return [standing for standing in self.standings if standing.is_gap]

    @property
    def hindrances(self) -> list[Standing]:
        return [standing for standing in self.standings if standing.is_hindrance]

    def columns(self) -> list[list[Standing]]:
        """Held reversed, held normal, held either way, and free."""
        ways = (Position.REVERSED, Position.NORMAL, Position.MOVING, None)
        return [[standing for standing in self.standings if standing.held is way] for way in ways]

    def remedy(self, gap: Standing) -> Lock:
        """The lock that the table lacks."""
        return self.move.commands | opposite(self.move.needs & term(gap.lever, Position.MOVING))


def check_move(move: Move, levers: int, closure: LockIndex, hand: Hand | None) -> MoveRow:
    """There is no `hand` where the frame cannot start with every lever normal."""
    forbidden_by = closure.implying(move.commands)
    if forbidden_by is not None:
        return MoveRow(move, forbidden_by=forbidden_by)
    order = hand.order_for(move.commands) if hand else Unreached.UNDECIDED
    if order is Unreached.NEVER:
        return MoveRow(move)
    others = [lever for lever in range(levers) if not position_in(move.commands, lever)]
    return MoveRow(move, tuple(_standing(lever, move, closure) for lever in others), order=order)


def _standing(lever: int, move: Move, closure: LockIndex) -> Standing:
    needed = dict(terms(move.needs & term(lever, Position.MOVING))).get(lever)
    for forbidden, held in _HOLDS:
        lock = closure.implying(move.commands | term(lever, forbidden))
        if lock is not None:
            return Standing(lever, held, lock, needed, lever in move.free)
    return Standing(lever, None, None, needed, lever in move.free)
