"""Where each name goes on the editor's drawing, so that none covers another. Lengths are SVG units."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from app.layout.model import XY
from app.web.panel.strokes import scaled
from app.workshop.drafting.figures import Figure

_LENGTHS = (14, 9, 5)  # a name is cut to each in turn, until it fits
_LETTER_WIDTH, _PLACE_LETTER_WIDTH, _HALF_HEIGHT = 10, 12, 7
_CELL = 5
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
    names: list[Name | None] = [None] * len(figures)
    for kind, (index, figure) in product(_FIRST_TO_LAST, enumerate(figures)):
        if figure.kind == kind and figure.label:
            choices = list(_choices(figure, free_sides.get(figure.spots[0])))
            name = next((name for name in choices if taken.isdisjoint(_under(name, figure))), None)
            taken.update(_under(name, figure) if name else ())
            names[index] = name or choices[0]._replace(is_crowded=True)
    return names


def _choices(figure: Figure, free_side: int | None) -> Iterator[Name]:
    forward = figure.forward
    if figure.kind == "signal":
        spots = [(-6 * forward, -21 * forward, -forward), (30 * forward, -21 * forward, forward)]
    elif figure.kind in _PLACES:
        spots = [(14 * free_side, 0, free_side)] if free_side else [(0, 25, 0), (0, -20, 0)]
    elif figure.kind == "nodal":
        spots = [(0, 22, 0), (0, -22, 0)]
    else:
        spots = [(0, -20, 0), (-6, -20, 1), (6, -20, -1), (0, 22, 0)]
    for length, spot in product(_LENGTHS, spots):
        # Imported ids differ at their ends.
        text = figure.label if len(figure.label) <= length else f"…{figure.label[1 - length :]}"
        yield Name(text, *spot)


def _head(signal: Figure) -> Iterator[_Cell]:
    return _cells(signal, 12 * signal.forward, -20 * signal.forward, half_width=11)


def _under(name: Name, figure: Figure) -> Iterator[_Cell]:
    half_width = len(name.text) * (_PLACE_LETTER_WIDTH if figure.kind in _PLACES else _LETTER_WIDTH) / 2
    return _cells(figure, name.x + name.side * half_width, name.y, half_width)


def _cells(figure: Figure, dx: float, dy: float, half_width: float) -> Iterator[_Cell]:
    """Of a box whose middle is that far from a figure."""
    x, y = scaled(figure.spots[0])
    return product(_span(x + dx, half_width), _span(y + dy, _HALF_HEIGHT))


def _span(middle: float, half: float) -> range:
    return range(int((middle - half) // _CELL), int((middle + half) // _CELL) + 1)
