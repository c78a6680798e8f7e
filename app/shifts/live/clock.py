"""The only link between simulated time and the wall clock."""

from dataclasses import dataclass, field
from time import monotonic
from typing import Any


@dataclass(frozen=True, slots=True)
class Clock:
    """Showed `set_ms` at the wall time `set_at_s`. To pause it or change its speed, set a new one."""

    set_ms: int
    paused: bool
    speed: float
    set_at_s: float = field(default_factory=monotonic)

    def now_ms(self) -> int:
        if self.paused:
            return self.set_ms
        return self.set_ms + int((monotonic() - self.set_at_s) * self.speed * 1000)

    def wait_s(self, time_ms: int) -> float:
        """How long a running clock takes to show that time."""
        return (time_ms - self.now_ms()) / self.speed / 1000


def clock_row(paused: bool, speed: float) -> dict[str, Any]:
    return {"paused": paused, "speed": int(speed) if speed == int(speed) else speed}
