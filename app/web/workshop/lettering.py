"""Where each name goes on the editor's drawing, so that none covers another. Lengths are SVG units."""

import math
from collections.abc import Iterator
from itertools import groupby, islice, pairwise, product
from typing import NamedTuple

from app.layout.geometry import between
from app.layout.model import XY
from app.web.panel.strokes import scaled
from app.workshop.drafting.figures import Figure

_LENGTHS = (20, 14, 9, 5)  # a name is cut to each in turn, until it fits
_LETTER_WIDTH, _PLACE_LETTER_WIDTH, _HALF_HEIGHT = 11, 14, 7
_CELL = 5
_MAX_TRACK_CELLS = 100_000  # on a vaster drawing, names may lie on the rest of the track
_PLACES = ("platform", "line")
_FIRST_TO_LAST = (*_PLACES, "signal", "nodal", "points")

_Cell = tuple[int, int]


class Name(NamedTuple):
    text: str
    x: int  # from its figure's spot
    y: int
    side: int  # it runs to the left of x (-1), to the right (1), or both ways (0)
    is_crowded: bool = False  # it has no room, and shows only when its figure is pointed at


def names_of(figures: list[Figure], free_sides: dict[XY, int]) -> list[Name | None]:
    """One for each figure. `free_sides` gives the side of each end of a track on which there is none."""
    taken = {cell for figure in figures if figure.kind == "signal" for cell in _head(figure)}
    track = set(islice(_along_tracks(figures), _MAX_TRACK_CELLS))
    names: list[Name | None] = [None] * len(figures)
    for kind, (index, figure) in product(_FIRST_TO_LAST, enumerate(figures)):
        if figure.kind == kind and figure.label:
            choices = list(_choices(figure, free_sides.get(figure.spots[0])))
            name = _best(choices, figure, taken, track)
            taken.update(_under(name, figure) if name else ())
            names[index] = name or choices[0]._replace(is_crowded=True)
    return names


def _best(choices: list[Name], figure: Figure, taken: set[_Cell], track: set[_Cell]) -> Name | None:
    """A name lies across a track sooner than be cut shorter."""
    for _, alike in groupby(choices, key=lambda name: name.text):
        if free := [name for name in alike if taken.isdisjoint(_under(name, figure))]:
            return next((name for name in free if track.isdisjoint(_under(name, figure))), free[0])
    return None


def _choices(figure: Figure, free_side: int | None) -> Iterator[Name]:
    forward = figure.forward
    if figure.kind == "signal":
        spots = [(-6 * forward, -21 * forward, -forward), (30 * forward, -21 * forward, forward)]
    elif figure.kind in _PLACES:
        spots = [(14 * free_side, 0, free_side)] if free_side else [(0, 25, 0), (0, -20, 0)]
    elif figure.kind == "nodal":
        spots = [(0, 22, 0), (0, -22, 0)]
    else:
        spots = [(0, -20, 0), (0, 22, 0), (-6, -20, 1), (6, -20, -1), (-6, 22, 1), (6, 22, -1)]
    label = figure.label
    # Imported ids differ at their ends.
    texts = dict.fromkeys(label if len(label) <= length else f"…{label[1 - length :]}" for length in _LENGTHS)
    return (Name(text, *spot) for text, spot in product(texts, spots))


def extent_of(name: Name, figure: Figure) -> tuple[float, float]:
    """Its left and right ends on the drawing."""
    half_width = _half_width(name, figure)
    middle = scaled(figure.spots[0])[0] + name.x + name.side * half_width
    return middle - half_width, middle + half_width


def _along_tracks(figures: list[Figure]) -> Iterator[_Cell]:
    for track in (figure for figure in figures if figure.kind == "track"):
        for start, end in pairwise(map(scaled, track.spots)):
            steps = int(math.dist(start, end) // _CELL) + 1
            for step in range(steps):
                x, y = between(start, end, step / steps)
                yield int(x // _CELL), int(y // _CELL)


def _head(signal: Figure) -> Iterator[_Cell]:
    return _cells(signal, 12 * signal.forward, -20 * signal.forward, half_width=11)


def _half_width(name: Name, figure: Figure) -> float:
    return len(name.text) * (_PLACE_LETTER_WIDTH if figure.kind in _PLACES else _LETTER_WIDTH) / 2


def _under(name: Name, figure: Figure) -> Iterator[_Cell]:
    half_width = _half_width(name, figure)
    return _cells(figure, name.x + name.side * half_width, name.y, half_width)


def _cells(figure: Figure, dx: float, dy: float, half_width: float) -> Iterator[_Cell]:
    """Of a box whose middle is that far from a figure."""
    x, y = scaled(figure.spots[0])
    return product(_span(x + dx, half_width), _span(y + dy, _HALF_HEIGHT))


def _span(middle: float, half: float) -> range:
    return range(int((middle - half) // _CELL), int((middle + half) // _CELL) + 1)
