"""A cut: wagons that go over the hump together, bound for one road (US-5)."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum, auto

from app.layout.model import Place

WAGON_M = 12.0
ENGINE_M = 20.0
MAX_WAGONS = 5  # in one cut
PUSH_MPS = {"slow": 1.1, "fast": 1.9}
DRAWING_UP_S = 10  # what braking to the pushing pace costs


class Runner(StrEnum):
    GOOD = auto()
    FAIR = auto()
    BAD = auto()


class Humping(StrEnum):
    """Who has charge of a train's wagons, while it is not an ordinary driver."""

    COMING = auto()  # up to the crest, and whole
    PUSHED = auto()
    ROLLING = auto()
    SORTED = auto()  # at rest in a road, with the brakes on


@dataclass(frozen=True, slots=True)
class Cut:
    train: str
    number: int
    road: str
    wagons: int
    runner: Runner | None = None  # left to the seed

    @property
    def length_m(self) -> float:
        return self.wagons * WAGON_M


def running_up_ms(line: Place) -> int:
    """From the edge of the diagram to the crest."""
    return round(sum(s.piece.length_m / s.piece.speed_mps for s in line.steps) + DRAWING_UP_S) * 1000


def humping_ms(line: Place, cuts: Iterable[Cut]) -> int:
    """And then all the way over it, at the slow pace."""
    return running_up_ms(line) + round(sum(cut.length_m for cut in cuts) / PUSH_MPS["slow"]) * 1000
