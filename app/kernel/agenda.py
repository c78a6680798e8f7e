"""Simulated time, in whole milliseconds, and what is due to happen in it."""

import heapq
from dataclasses import dataclass, field
from enum import StrEnum, auto


class Timer(StrEnum):
    """A subject has at most one timer of each kind: setting it again moves it."""

    TIME_LOCK = auto()
    SIGNAL_DUE = auto()
    ASSIST = auto()
    FRAME = auto()
    BLADES = auto()
    SIGNAL_MOVES = auto()
    BREAKER = auto()
    FLICKER = auto()
    BATTERY = auto()
    TRAIN = auto()
    DRIVER_RINGS = auto()
    READ_BACK = auto()
    ERRAND = auto()
    SHUNTER = auto()
    DRAW_OUT = auto()
    MOVEMENT = auto()
    PLANNED_FAULT = auto()
    RANDOM_FAULT = auto()
    ROBOT = auto()


@dataclass(slots=True)
class Agenda:
    now_ms: int = 0
    issued: int = 0
    heap: list[tuple[int, int, Timer, str]] = field(default_factory=list)
    live: dict[str, int] = field(default_factory=dict)

    def set(self, timer: Timer, subject: str, at_ms: int) -> None:
        # The running number breaks ties, so timers of one instant fire in the order they were set.
        self.issued += 1
        self.live[f"{timer} {subject}"] = self.issued
        heapq.heappush(self.heap, (max(at_ms, self.now_ms), self.issued, timer, subject))

    def set_in(self, timer: Timer, subject: str, delay_ms: int) -> None:
        self.set(timer, subject, self.now_ms + delay_ms)

    def cancel(self, timer: Timer, subject: str) -> None:
        self.live.pop(f"{timer} {subject}", None)

    def is_set(self, timer: Timer, subject: str) -> bool:
        return f"{timer} {subject}" in self.live

    def next_due_ms(self) -> int | None:
        while self.heap:
            at_ms, number, timer, subject = self.heap[0]
            if self.live.get(f"{timer} {subject}") == number:
                return at_ms
            heapq.heappop(self.heap)
        return None

    def pop_due(self) -> tuple[Timer, str] | None:
        """The next timer that falls due at this very instant."""
        if self.next_due_ms() != self.now_ms:
            return None
        _, _, timer, subject = heapq.heappop(self.heap)
        self.cancel(timer, subject)
        return timer, subject
