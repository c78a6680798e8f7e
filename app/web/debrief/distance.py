"""The distance axis: a diagram is not to scale, so its longest route is used as the ruler."""

from bisect import bisect_right
from functools import lru_cache
from itertools import chain
from statistics import median_high, median_low
from typing import NamedTuple

from app.layout.model import Piece, PlaceKind, Route
from app.layout.station import Station

BANDED = (PlaceKind.PLATFORM, PlaceKind.SAS, PlaceKind.LINE)


class _Stretch(NamedTuple):
    kind: PlaceKind
    left: float
    right: float
    places: int


class Ruler:
    def __init__(self, station: Station) -> None:
        every = [step.piece for step in station.steps.values()]
        # A Descubes table's routes stop at the edge of their zone.
        routes = chain.from_iterable(station.moves.values()) if station.end_levers else station.routes
        pieces = max(map(_pieces_of, routes), key=_width, default=every[:1])
        left, right = min(map(_left, every)), max(map(_right, every))
        per_unit_m = sum(piece.length_m for piece in pieces) / max(_width(pieces), 1)
        self._xs, self._metres = [left], [0.0]
        for piece in sorted(pieces, key=_left):
            self._extend(_left(piece), (_left(piece) - self._xs[-1]) * per_unit_m)
            self._extend(_right(piece), piece.length_m)
        self._extend(max(right, left + 1), max(1, right - self._xs[-1]) * per_unit_m)
        self.length_m = self._metres[-1]
        self.bands = [
            (band.kind, self.metres(band.left), self.metres(band.right)) for band in _bands(station)
        ]

    def _extend(self, x: float, length_m: float) -> None:
        if x > self._xs[-1]:
            self._xs.append(x)
            self._metres.append(self._metres[-1] + length_m)

    def metres(self, x: float) -> float:
        """From the left end of the diagram."""
        after = min(max(bisect_right(self._xs, x), 1), len(self._xs) - 1)
        (x0, x1), (m0, m1) = self._xs[after - 1 : after + 1], self._metres[after - 1 : after + 1]
        return m0 + (m1 - m0) * (x - x0) / (x1 - x0)


def _bands(station: Station) -> list[_Stretch]:
    """Where two kinds lie side by side, the band is the platforms', or else that of the more numerous."""
    stretches = [stretch for kind in BANDED for stretch in _stretches(station, kind)]
    kept: list[_Stretch] = []
    for one in sorted(stretches, key=lambda each: (each.kind is not PlaceKind.PLATFORM, -each.places)):
        if all(one.right <= other.left or other.right <= one.left for other in kept):
            kept.append(one)
    return [stretch for stretch in stretches if stretch in kept]


def _stretches(station: Station, kind: PlaceKind) -> list[_Stretch]:
    """Where places of one kind lie side by side. A stretch is what most of them have in common."""
    extents = []
    for place in station.places_of(kind):
        if pieces := [piece for id in place.sections for piece in station.sections[id].pieces]:
            extents.append((min(map(_left, pieces)), max(map(_right, pieces))))
    groups: list[list[tuple[float, float]]] = []
    for left, right in sorted(extents):
        if not groups or any(end <= left for _, end in groups[-1]):
            groups.append([])
        groups[-1].append((left, right))
    return [
        _Stretch(
            kind, median_high(left for left, _ in group), median_low(end for _, end in group), len(group)
        )
        for group in groups
    ]


def _pieces_of(route: Route) -> list[Piece]:
    places = (route.origin, *(leg.destination for leg in route.legs))
    steps = [
        *(step for leg in route.legs for step in leg.steps),
        *(s for place in places for s in place.steps),
    ]
    return list(dict.fromkeys(step.piece for step in steps))


def _left(piece: Piece) -> float:
    return min(piece.start[0], piece.end[0])


def _right(piece: Piece) -> float:
    return max(piece.start[0], piece.end[0])


def _width(pieces: list[Piece]) -> float:
    return max(map(_right, pieces)) - min(map(_left, pieces))


ruler_of = lru_cache(maxsize=16)(Ruler)
