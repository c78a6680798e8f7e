"""What an assessment gives out, as plain data. Words are added at the edge."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from app.world.mischief import Plan

MAX_LISTED = 300  # findings of one kind for one person; the rest are only counted


class Kind(StrEnum):
    INCIDENT = auto()
    PUT_BACK = auto()
    WRONG_ROUTE = auto()
    DELAY = auto()
    FAULT = auto()
    SEAL = auto()
    ORDER = auto()
    REFUSAL = auto()
    MISSORT = auto()


class Source(StrEnum):
    """Where a delay comes from."""

    SIGNALLER = auto()
    OUTSIDE = auto()
    INSTRUCTOR = auto()
    FAULT = auto()
    TRAFFIC = auto()
    RUNNING = auto()


class Post(NamedTuple):
    """Someone, at the position that they held."""

    name: str
    position: str


class Cause(NamedTuple):
    source: Source
    post: Post | None = None  # a signaller's


@dataclass(frozen=True, slots=True)
class Finding:
    """Its words are under `debrief.finding.<kind>.<verdict>`."""

    kind: Kind
    verdict: str
    time_ms: int
    post: Post
    counts: bool  # against them
    facts: dict[str, str]
    seconds: int | None = None  # the delay that they caused, or the time that a fault went unnoticed
    weight: int = 1  # what it adds to its figure, if it counts


@dataclass(slots=True)
class Findings:
    listed: list[Finding] = field(default_factory=list)
    against: Counter[tuple[Post, Kind]] = field(default_factory=Counter)
    met: Counter[tuple[str, Kind]] = field(default_factory=Counter)  # by name, listed or not

    def add(self, finding: Finding) -> None:
        self.against[finding.post, finding.kind] += finding.counts * finding.weight
        self.met[finding.post.name, finding.kind] += 1
        if self.met[finding.post.name, finding.kind] <= MAX_LISTED:
            self.listed.append(finding)


@dataclass(slots=True)
class Wait:
    from_ms: int
    to_ms: int
    cause: Cause
    x: float | None  # on the diagram, if the train existed


@dataclass(frozen=True, slots=True)
class Journey:
    """A movement, with its delay shared out."""

    train: str
    start_ms: int  # as booked
    done: bool
    delay_ms: dict[Cause, int]
    posts: frozenset[Post]  # those who had a part in it
    waits: list[Wait]


@dataclass(frozen=True, slots=True)
class Trace:
    """The head of a train, from one start to its arrival."""

    train: str
    points: list[tuple[int, float]]  # a time, and an x on the diagram


@dataclass(slots=True)
class Stay:
    platform: str
    train: str
    from_ms: int
    to_ms: int


class Flare(NamedTuple):
    """An incident, whoever's it was."""

    time_ms: int
    kind: str
    train: str
    x: float | None


@dataclass(frozen=True, slots=True)
class Assessment:
    start_ms: int
    end_ms: int
    trainees: dict[str, tuple[str, ...]]  # every position that each has held or worked
    findings: Findings
    journeys: list[Journey]
    movements_left: int  # of the timetable: neither finished nor cancelled
    traces: list[Trace]
    stays: list[Stay]
    incidents: list[Flare]
    faults: list[Plan]  # each at the time that it came
    unjudged: frozenset[Kind]  # those that cannot be found at this station
