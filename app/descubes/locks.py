"""A lock: lever positions that cannot occur together (DE-1).

A lock is an integer with two bits per lever, one for normal and one for reversed. A moving lever has both,
because it has left neither position for good. Descubes's rules then become bit operations: two signs make
`±` by union, and one lock implies another when its bits are among the other's. The positions of a whole
frame are written the same way, and a lock forbids them when it implies them.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import TypeAlias

from app.descubes.limits import MAX_LEVERS

Lock: TypeAlias = int

ALL_NORMAL = int("01" * MAX_LEVERS, 2)


class Position(IntEnum):
    NORMAL = 1
    REVERSED = 2
    MOVING = 3

    @property
    def sign(self) -> str:
        return "+-±"[self - 1]


def term(lever: int, position: Position) -> Lock:
    """`lever` is an index into the table's levers."""
    return position << 2 * lever


def position_in(lock: Lock, lever: int) -> int:
    """A `Position`, or 0 if the lock does not name the lever."""
    return lock >> 2 * lever & Position.MOVING


def without(lock: Lock, lever: int) -> Lock:
    return lock & ~term(lever, Position.MOVING)


def terms(lock: Lock) -> Iterator[tuple[int, Position]]:
    while lock:
        lever = ((lock & -lock).bit_length() - 1) // 2
        yield lever, Position(position_in(lock, lever))
        lock = without(lock, lever)


def length(lock: Lock) -> int:
    return ((lock | lock >> 1) & ALL_NORMAL).bit_count()


def moving(lock: Lock) -> Lock:
    """One bit for each lever that the lock has in motion."""
    return lock & lock >> 1 & ALL_NORMAL


def is_idle(lock: Lock) -> bool:
    """Levers move one at a time, so a lock on two moving levers forbids nothing."""
    return moving(lock).bit_count() > 1


def opposite(lock: Lock) -> Lock:
    return (lock & ALL_NORMAL) << 1 | lock >> 1 & ALL_NORMAL


def implies(shorter: Lock, longer: Lock) -> bool:
    return shorter & longer == shorter


def reading_order(lock: Lock) -> tuple[int, list[tuple[int, Position]]]:
    return length(lock), list(terms(lock))
