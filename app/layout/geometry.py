"""Plane geometry for reading a drawing."""

import math

from app.layout.model import XY

TOLERANCE = 0.002  # coordinates are kept to three decimals
NOISE = 1e-9  # what floating point may add to an exact answer


def spell(spot: XY) -> str:
    return f"{spot[0]:.10g},{spot[1]:.10g}"


def as_written(spot: XY) -> str:
    """For a message: as in a station file, since `24,9` is a decimal in French."""
    return f"[{spot[0]:.10g}, {spot[1]:.10g}]"


def heading(start: XY, end: XY) -> XY:
    length = math.dist(start, end)
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def dot(a: XY, b: XY) -> float:
    return a[0] * b[0] + a[1] * b[1]


def cross(a: XY, b: XY) -> float:
    """Positive when `b` turns right from `a`, since y grows down the page."""
    return a[0] * b[1] - a[1] * b[0]


def between(start: XY, end: XY, share: float) -> XY:
    return (
        round(start[0] + (end[0] - start[0]) * share, 3),
        round(start[1] + (end[1] - start[1]) * share, 3),
    )


def heights(segment: tuple[XY, XY]) -> tuple[float, float]:
    """The least and greatest y of anything that lies on it."""
    (_, one), (_, other) = segment
    return min(one, other) - TOLERANCE, max(one, other) + TOLERANCE


def lies_on(spot: XY, start: XY, end: XY) -> bool:
    along = heading(start, end)
    offset = spot[0] - start[0], spot[1] - start[1]
    within_its_length = -NOISE <= dot(along, offset) <= math.dist(start, end) + NOISE
    return within_its_length and abs(cross(along, offset)) <= TOLERANCE


def crossing_point(a: tuple[XY, XY], b: tuple[XY, XY]) -> XY | None:
    """Where two segments cross, away from the ends of both."""
    (a0, a1), (b0, b1) = a, b
    if {a0, a1} & {b0, b1}:
        return None
    along_a, along_b = (a1[0] - a0[0], a1[1] - a0[1]), (b1[0] - b0[0], b1[1] - b0[1])
    turn = cross(along_a, along_b)
    if turn == 0:
        return None
    offset = b0[0] - a0[0], b0[1] - a0[1]
    share_a, share_b = cross(offset, along_b) / turn, cross(offset, along_a) / turn
    return between(a0, a1, share_a) if 0 < share_a < 1 and 0 < share_b < 1 else None
