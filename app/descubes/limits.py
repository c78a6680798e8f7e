"""The limits of size and of work, and the meter that enforces the latter. `docs/locking.md` lists them."""

from collections.abc import Callable
from dataclasses import dataclass

from app.kernel.errors import InputError

MAX_LEVERS = 200
MAX_LOCKS = 1_000
MAX_MOVES = 200
MAX_LINE = 2_000
MAX_LEVER_ID = 16
MAX_LABEL = 120
MAX_CLOSURE = 50_000
MAX_WORK = 60_000_000
MAX_SEARCH_WORK = 10_000_000
MAX_SEARCH_STATES = 5_000
MAX_DERIVATION = 1_000
MAX_SHOWN_POSITIONS = 40_000
MAX_SHOWN_FINDINGS = 300

_WORK_BETWEEN_REPORTS = 400_000


@dataclass(frozen=True, slots=True)
class Progress:
    stage: str
    done: int
    total: int
    percent_of_limit: int


class Effort:
    """Counts comparisons of locks, not seconds, so that a table passes or fails alike on every machine."""

    def __init__(self, report: Callable[[Progress], None] | None = None, limit: int = MAX_WORK):
        self.spent = 0
        self._report = report
        self._limit = limit
        self._next_report = _WORK_BETWEEN_REPORTS
        self._place = ("closure", 0, 1)

    def reach(self, stage: str, done: int, total: int) -> None:
        self._place = (stage, done, total)

    def spend(self, work: int) -> None:
        self.spent += work
        if self.spent > self._limit:
            raise InputError("locking_too_much_work", limit=self._limit // 1_000_000)
        if self._report and self.spent >= self._next_report:
            self._next_report = self.spent + _WORK_BETWEEN_REPORTS
            self._report(Progress(*self._place, 100 * self.spent // self._limit))
