"""The four-column table: a row per lever, with what excludes it normal, reversed and moving (DE-2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.descubes.limits import MAX_SHOWN_POSITIONS
from app.descubes.locks import Lock, Position, length, reading_order, terms, without
from app.descubes.table import Table


@dataclass(frozen=True, slots=True)
class Entry:
    lock: Lock
    group: Lock  # the lock without the row's lever


@dataclass(frozen=True, slots=True)
class Cell:
    given: list[Entry] = field(default_factory=list)
    derived: list[Entry] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class FourColumns:
    rows: dict[str, dict[Position, Cell]]
    omitted: int  # locks left out for want of room


def four_columns(table: Table, derived: Sequence[Lock], room: float = MAX_SHOWN_POSITIONS) -> FourColumns:
    """`room` counts lever positions. It goes to the given locks first, and then to the shortest."""
    rows = {id: {position: Cell() for position in Position} for id in table.levers}
    given = sorted({each.lock for each in table.locks}, key=reading_order)
    locks = [*given, *derived]
    for number, lock in enumerate(locks):
        room -= length(lock) ** 2  # it is written on the row of each of its levers
        if room < 0:
            return FourColumns(rows, len(locks) - number)
        for lever, position in terms(lock):
            cell = rows[table.levers[lever]][position]
            (cell.given if number < len(given) else cell.derived).append(Entry(lock, without(lock, lever)))
    return FourColumns(rows, 0)
