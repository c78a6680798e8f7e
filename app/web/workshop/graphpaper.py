"""The squared paper under a station's drawing, from which its author reads coordinates."""

import math
from dataclasses import dataclass
from itertools import count

from app.layout.model import XY
from app.web.panel.strokes import SCALE

_MARGIN_X, _MARGIN_Y = 12, 6  # in the file's units: room for names
_LEAST_WIDTH = 120  # a small station is centred rather than drawn huge
_MOST_LINES = 40


@dataclass(frozen=True, slots=True)
class Paper:
    xs: range  # the lines, in the file's units. The first and last are its edges.
    ys: range

    @property
    def view_box(self) -> str:
        left, top = self.xs[0] - self.lettering * 4, self.ys[0] - self.lettering * 2
        right, bottom = self.xs[-1] + self.lettering * 2, self.ys[-1] + self.lettering
        return " ".join(f"{side * SCALE:.10g}" for side in (left, top, right - left, bottom - top))

    @property
    def lettering(self) -> float:
        """How much larger than usual coordinates are written, so that they can be read on a wide sheet."""
        return max(1, (self.xs[-1] - self.xs[0]) / 150, (self.ys[-1] - self.ys[0]) / 40)


def paper_for(spots: list[XY]) -> Paper:
    xs, ys = zip(*(spots or [(0, 0)]), strict=True)
    margin_x = max(_MARGIN_X, (_LEAST_WIDTH - max(xs) + min(xs)) / 2)
    return Paper(
        _lines(min(xs) - margin_x, max(xs) + margin_x, finest=10),
        _lines(min(ys) - _MARGIN_Y, max(ys) + _MARGIN_Y, finest=4),
    )


def _lines(low: float, high: float, finest: int) -> range:
    step = next(step for n in count() if (high - low) / (step := finest << n) <= _MOST_LINES * finest / 10)
    return range(math.floor(low / step) * step, math.ceil(high / step) * step + 1, step)
