"""One measurement beside its baseline."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
    work: str
    unit: str
    measured: float
    baseline: float | None = None
    against: str = ""
    least: float | None = None  # of the ratio
    most: float | None = None
    ceiling: float | None = None  # of the measurement itself

    def __str__(self) -> str:
        line = f"{self.work}: {_rounded(self.measured)} {self.unit}"
        if self.ceiling is not None:
            line += _verdict("at most", self.ceiling, self.measured <= self.ceiling)
        if self.baseline is not None:
            line += f"; {self.against}: {_rounded(self.baseline)}"
        if self.baseline:
            ratio = self.measured / self.baseline
            line += f"; ratio {ratio:.2f}"
            if self.least is not None:
                line += _verdict("at least", self.least, ratio >= self.least)
            if self.most is not None:
                line += _verdict("at most", self.most, ratio <= self.most)
        return line


def _verdict(words: str, bound: float, is_reached: bool) -> str:
    return f" ({words} {_rounded(bound)}: {'reached' if is_reached else 'MISSED'})"


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"
