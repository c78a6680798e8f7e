"""One measurement beside its baseline."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
    work: str
    unit: str
    measured: float
    baseline: float | None = None  # without one, the bounds are on the measurement itself
    against: str = ""
    least: float | None = None
    most: float | None = None

    @property
    def judged(self) -> float:
        return self.measured / self.baseline if self.baseline else self.measured

    @property
    def is_reached(self) -> bool:
        return (self.least is None or self.judged >= self.least) and (
            self.most is None or self.judged <= self.most
        )

    def __str__(self) -> str:
        line = f"{self.work}: {_rounded(self.measured)} {self.unit}"
        if self.baseline:
            line += f"; {self.against}: {_rounded(self.baseline)}; ratio {self.judged:.2f}"
        bounds = {"at least": self.least, "at most": self.most}
        if aims := [f"{words} {_rounded(bound)}" for words, bound in bounds.items() if bound is not None]:
            line += f" ({', '.join(aims)}: {'reached' if self.is_reached else 'MISSED'})"
        return line


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"
