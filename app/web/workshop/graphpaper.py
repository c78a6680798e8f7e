"""The squared paper under a station's drawing, from which its author reads coordinates."""

import math
from dataclasses import dataclass

from app.layout.model import XY
from app.web.panel.strokes import SCALE

_MARGIN_X, _MARGIN_Y = 12, 6  # in the file's units: room for names
_LEAST_WIDTH = 120  # a small station is centred rather than drawn huge
_USUAL_HEIGHT = 32
_SQUARE_X, _SQUARE_Y = 10, 4


@dataclass(frozen=True, slots=True)
class Paper:
    xs: range  # the lines, in the file's units. The first and last are its edges.
    ys: range
    lettering: float  # how much larger than usual coordinates are written, to be read on a large sheet

    @property
    def view_box(self) -> str:
        left, top = self.xs[0] - self.lettering * 4, self.ys[0] - self.lettering * 2
        right, bottom = self.xs[-1] + self.lettering * 2, self.ys[-1] + self.lettering
        return " ".join(f"{side * SCALE:.10g}" for side in (left, top, right - left, bottom - top))


def paper_for(spots: list[XY], lettered: list[float]) -> Paper:
    """`lettered` has the x of each end of each name, in SVG units."""
    xs, ys = zip(*(spots or [(0, 0)]), strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    margin_x = max(_MARGIN_X, (_LEAST_WIDTH - width) / 2)
    # Rounded, so that the sheet, and with it the reader's zoom, outlasts small changes to the drawing.
    lettering = round(2 * max(1, width / _LEAST_WIDTH, height / _USUAL_HEIGHT)) / 2
    coarser = 1 << int(math.log2(lettering * 1.2))
    reach = [min(xs) - margin_x, max(xs) + margin_x, *(x / SCALE for x in lettered)]
    return Paper(
        _lines(min(reach), max(reach), _SQUARE_X * coarser),
        _lines(min(ys) - _MARGIN_Y, max(ys) + _MARGIN_Y, _SQUARE_Y * coarser),
        lettering,
    )


def _lines(low: float, high: float, step: int) -> range:
    return range(math.floor(low / step) * step, math.ceil(high / step) * step + 1, step)
