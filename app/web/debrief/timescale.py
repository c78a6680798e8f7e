"""The time axis of a chart. A long span wraps onto several strips, as text wraps onto lines."""

from dataclasses import dataclass
from math import ceil

from app.shifts.past.log import time_of_day

MINUTE_MS, HOUR_MS, DAY_MS = 60_000, 3_600_000, 86_400_000
PLOT_WIDTH = 920
MOST_TICKS = 12
MOST_WINDOWS = 30

_ROUND_MS = (
    *(seconds * 1000 for seconds in (10, 30)),
    *(minutes * MINUTE_MS for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR_MS for hours in (1, 2, 3, 6, 12, 24)),
)


@dataclass(frozen=True, slots=True)
class Span:
    from_ms: int
    until_ms: int

    @property
    def length_ms(self) -> int:
        return self.until_ms - self.from_ms

    def x(self, time_ms: int) -> float:
        return round((time_ms - self.from_ms) * PLOT_WIDTH / self.length_ms, 1)

    def overlaps(self, from_ms: int, until_ms: int) -> bool:
        return from_ms < self.until_ms and until_ms > self.from_ms

    def ticks(self) -> list[tuple[float, str]]:
        step_ms = round_up(self.length_ms / MOST_TICKS)
        times_ms = range(ceil(self.from_ms / step_ms) * step_ms, self.until_ms + 1, step_ms)
        return [(self.x(ms), time_of_day(ms)[: 5 if step_ms >= MINUTE_MS else 8]) for ms in times_ms]

    def strips(self, longest_ms: int, most: int) -> list["Span"]:
        """All at one scale. They are longer than `longest_ms` only if there would be too many."""
        count = min(most, max(1, ceil(self.length_ms / longest_ms - 0.25)))
        each_ms = max(MINUTE_MS, ceil(self.length_ms / count))
        return [Span(self.from_ms + i * each_ms, self.from_ms + (i + 1) * each_ms) for i in range(count)]

    def windows(self) -> list["Span"]:
        """Round parts of it to look at more closely. A short span has none."""
        if self.length_ms <= 45 * MINUTE_MS:
            return []
        each_ms = round_up(
            max(15 * MINUTE_MS, min(self.length_ms / 8, HOUR_MS), self.length_ms / MOST_WINDOWS)
        )
        starts_ms = range(self.from_ms // each_ms * each_ms, self.until_ms, each_ms)
        return [Span(ms, ms + each_ms) for ms in starts_ms]


def round_up(length_ms: float) -> int:
    return next((ms for ms in _ROUND_MS if ms >= length_ms), ceil(length_ms / DAY_MS) * DAY_MS)
