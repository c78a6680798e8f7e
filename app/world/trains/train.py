"""A train. Every distance is read on its own odometer, which grows the way that it faces."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from app.world.trains.cut import Cut, Humping
from app.world.trains.motion import Effort, Phase, rest

MIN_LENGTH_M = 5

SERVICE_BRAKE, EMERGENCY_BRAKE = 0.6, 1.2
_POWER = {"express": 0.35, "suburban": 0.55, "empty": 0.35, "engine": 0.7}
_EFFORT = {kind: Effort(power, SERVICE_BRAKE, EMERGENCY_BRAKE) for kind, power in _POWER.items()}


class Span(NamedTuple):
    """A step of track under the train, and where it starts."""

    step: str
    start_m: float


class Sighting(NamedTuple):
    """A train as of its last event, for the instructor's diagram."""

    spans: tuple[Span, ...] = ()
    tail_m: float = 0
    head_m: float = 0
    speed_mps: float = 0
    acceleration: float = 0
    at_ms: int = 0


class Mark(StrEnum):
    """What the train comes to next."""

    HEAD = auto()  # the head reaches the end of its step
    TAIL = auto()  # the tail leaves its step
    CONTACT = auto()  # it may be touching the train ahead
    THINK = auto()  # its phase ends, or the driver looks again


@dataclass(slots=True)
class Train:
    id: str
    length_m: float
    kind: str
    label: str = ""
    spans: list[Span] = field(default_factory=list)  # from tail to head; none while it waits outside
    phase: Phase = field(default_factory=lambda: rest(0, 0))
    head_m: float = 0  # at its last mark
    mark: Mark = Mark.THINK
    mark_m: float = 0
    think_m: float = 0  # where the driver next has something to decide
    watching: list[str] = field(default_factory=list)  # signals and points that the present plan rests on
    ready: bool = True  # its time has come
    awaits: str | None = None  # the signal that must be off before it moves
    calls_at: list[str] = field(default_factory=list)  # in a network: it stops at the first that it reaches
    on_sight: bool = False
    order: str | None = None  # the signal that it may pass at stop
    stabled: bool = False  # nothing more is booked for it, so its driver is in no hurry
    strayed: bool = False  # it went past `awaits` without authority, or with nobody aboard
    held: bool = False
    wrecked: bool = False
    part_of: str | None = None  # the train that left this rear portion behind
    rolls_to_m: float | None = None  # where it will come to rest, running away
    cuts: list[Cut] = field(default_factory=list)  # at a hump: its wagons, from head to tail
    humping: Humping | None = None
    sighting: Sighting = field(default_factory=Sighting)

    @property
    def effort(self) -> Effort:
        return _EFFORT[self.kind]

    @property
    def standing(self) -> bool:
        return self.phase.at_rest

    @property
    def is_propelled(self) -> bool:
        return self.humping in (Humping.COMING, Humping.PUSHED)

    def head_at(self, now_ms: int) -> float:
        """Never past its next mark, since times are rounded up and that mark may be due this instant."""
        if self.mark_m <= self.head_m:
            return self.head_m
        return max(self.head_m, min(self.phase.position_at(now_ms), self.mark_m))
