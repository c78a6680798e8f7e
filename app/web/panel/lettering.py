"""Finds room on the diagram for small labels, clear of the track and of each other."""

import math
from collections.abc import Iterable

from app.layout.geometry import dot
from app.layout.model import XY

Segment = tuple[XY, XY]

ENOUGH_ROOM = 21  # from the middle of a two-figure number to the middle of a rail
_RADII = (22, 27, 33)
_BEARINGS = 16


class Lettering:
    def __init__(self, taken: Iterable[Segment]) -> None:
        self._taken = list({frozenset(segment): segment for segment in taken}.values())

    def place(self, beside: XY, towards: XY, wings: float = 0) -> XY:
        """The nearest spot with enough room, on the side of `towards` if there is a choice.

        A longer label than two figures reaches `wings` further each way.
        """
        reach = _RADII[-1] + ENOUGH_ROOM + 2 * wings
        near = [each for each in self._taken if _is_within(reach, beside, each)]

        def merit(offset: XY) -> tuple[float, float, float]:
            spots = [(beside[0] + offset[0] + dx, beside[1] + offset[1]) for dx in {-wings, 0, wings}]
            room = min((_distance(spot, each) for spot in spots for each in near), default=ENOUGH_ROOM)
            return min(room, ENOUGH_ROOM), -round(math.hypot(*offset)), dot(offset, towards)

        offset = max(_offsets(), key=merit)
        x, y = round(beside[0] + offset[0]), round(beside[1] + offset[1])
        self._taken.append(((x - 8 - wings, y), (x + 8 + wings, y)))
        return x, y


def _offsets() -> list[XY]:
    angles = [math.tau * turn / _BEARINGS for turn in range(_BEARINGS)]
    return [(radius * math.cos(angle), radius * math.sin(angle)) for radius in _RADII for angle in angles]


def _is_within(reach: float, spot: XY, segment: Segment) -> bool:
    """Most of a large diagram is wholly to one side, which is quick to see."""
    (x0, y0), (x1, y1), (x, y) = *segment, spot
    left, right, top, bottom = x - reach, x + reach, y - reach, y + reach
    if x0 < left > x1 or x0 > right < x1 or y0 < top > y1 or y0 > bottom < y1:
        return False
    return _distance(spot, segment) < reach


def _distance(spot: XY, segment: Segment) -> float:
    start, end = segment
    along = end[0] - start[0], end[1] - start[1]
    share = dot((spot[0] - start[0], spot[1] - start[1]), along) / (dot(along, along) or 1)
    share = min(1, max(0, share))
    return math.dist(spot, (start[0] + along[0] * share, start[1] + along[1] * share))
