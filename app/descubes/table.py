"""A locking table as its author wrote it."""

from dataclasses import dataclass, field

from app.descubes.locks import ALL_NORMAL, Lock, Position, implies, is_idle, term, terms


@dataclass(frozen=True, slots=True)
class Given:
    lock: Lock
    line: int


@dataclass(frozen=True, slots=True)
class Move:
    """A train or shunting move. `needs` and `free` are what the track plan asks of the other levers."""

    name: str
    line: int
    commands: Lock
    needs: Lock
    free: frozenset[int]


@dataclass(frozen=True, slots=True)
class Table:
    levers: tuple[str, ...]
    locks: tuple[Given, ...]
    moves: tuple[Move, ...] = ()
    title: str = ""
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def start(self) -> Lock:
        """Every lever normal."""
        return ALL_NORMAL & (1 << 2 * len(self.levers)) - 1

    def forbidding(self, positions: Lock) -> list[Given]:
        return [given for given in self.locks if implies(given.lock, positions) and not is_idle(given.lock)]

    def refusing(self, reversed_ids: set[str], lever_id: str) -> list[Given]:
        """The locks that stop a lever from moving, while these are reversed and the others normal."""
        positions = term(self.levers.index(lever_id), Position.MOVING)
        for lever, id in enumerate(self.levers):
            positions |= term(lever, Position.REVERSED if id in reversed_ids else Position.NORMAL)
        return self.forbidding(positions)

    def spell(self, lock: Lock) -> list[str]:
        return [self.levers[lever] + position.sign for lever, position in terms(lock)]

    def write(self, lock: Lock) -> str:
        return f"({' '.join(self.spell(lock))})"
