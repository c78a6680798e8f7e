"""Motion, solved and never stepped: a train is always in one phase of constant acceleration."""

import math
from dataclasses import dataclass
from typing import NamedTuple

EPSILON = 1e-6


class Effort(NamedTuple):
    """In metres per second squared."""

    power: float
    brake: float
    emergency: float


class Target(NamedTuple):
    """The speed not to be exceeded at a place on the train's odometer."""

    at_m: float
    speed_mps: float


@dataclass(frozen=True, slots=True)
class Phase:
    start_ms: int
    start_m: float
    start_mps: float
    acceleration: float
    end_m: float
    end_mps: float

    @property
    def at_rest(self) -> bool:
        return self.start_mps == 0 and self.acceleration == 0

    def speed_at(self, at_m: float) -> float:
        if at_m >= self.end_m:
            return self.end_mps
        return math.sqrt(max(0, self.start_mps**2 + 2 * self.acceleration * (at_m - self.start_m)))

    def time_at(self, at_m: float) -> int:
        if at_m <= self.start_m:
            return self.start_ms
        mean_mps = (self.start_mps + self.speed_at(at_m)) / 2
        return self.start_ms + math.ceil((at_m - self.start_m) / mean_mps * 1000)

    def position_at(self, time_ms: int) -> float:
        if self.at_rest or time_ms >= self.time_at(self.end_m):
            return self.end_m
        seconds = (time_ms - self.start_ms) / 1000
        return self.start_m + (self.start_mps + self.acceleration * seconds / 2) * seconds


def rest(now_ms: int, at_m: float) -> Phase:
    return Phase(now_ms, at_m, 0, 0, at_m, 0)


def slow(now_ms: int, at_m: float, speed_mps: float, to_mps: float, rate: float) -> Phase:
    if speed_mps == 0:
        return rest(now_ms, at_m)
    return Phase(now_ms, at_m, speed_mps, -rate, at_m + (speed_mps**2 - to_mps**2) / (2 * rate), to_mps)


def drive(now_ms: int, here: Target, limit_mps: float, targets: list[Target], effort: Effort) -> Phase:
    """The next phase of the quickest run from `here` that keeps to the limit and meets every target.

    Under service braking v² + 2·brake·x is constant, so the target with the least of it binds.
    """
    at_m, speed = here
    brake = effort.brake
    top_mps = max(limit_mps, speed)
    to_meet = [t for t in targets if t.speed_mps < top_mps and (t.speed_mps == 0 or t.at_m > at_m + EPSILON)]
    binding = min(to_meet, key=lambda target: target.speed_mps**2 + 2 * brake * target.at_m)
    distance_m = binding.at_m - at_m
    room = binding.speed_mps**2 + 2 * brake * distance_m - speed**2
    if speed == 0 and room < 0.01:
        return rest(now_ms, at_m)
    if room < 1e-4 and speed > binding.speed_mps:
        needed = (speed**2 - binding.speed_mps**2) / (2 * distance_m) if distance_m > 0 else math.inf
        if needed > effort.emergency:
            return slow(now_ms, at_m, speed, binding.speed_mps, effort.emergency)
        return Phase(now_ms, at_m, speed, -needed, binding.at_m, binding.speed_mps)
    if speed > limit_mps + EPSILON:
        return slow(now_ms, at_m, speed, limit_mps, brake)
    if room < 1e-4:
        return Phase(now_ms, at_m, speed, 0, binding.at_m, speed)
    if speed > limit_mps - EPSILON:
        return Phase(now_ms, at_m, speed, 0, at_m + room / (2 * brake), speed)
    to_limit_m = (limit_mps**2 - speed**2) / (2 * effort.power)
    run_m = min(to_limit_m, room / (2 * (effort.power + brake)))
    return Phase(
        now_ms, at_m, speed, effort.power, at_m + run_m, math.sqrt(speed**2 + 2 * effort.power * run_m)
    )
