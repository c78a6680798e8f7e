"""What an American tower remembers."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Literal

from app.frames.frame import FrameState
from app.frames.tower.commands import SHORTEST_RACK_S, End


class Stage(StrEnum):
    """To the locking, a lever is moving at every stage but normal and reversed."""

    NORMAL = auto()
    CATCH = auto()
    GOING = auto()  # part way over, until its indication comes (US-3)
    REVERSED = auto()
    RETURNING = auto()  # part way back, likewise


@dataclass(slots=True)
class Dispatch:
    """A bell code or a written message."""

    number: int
    end: End
    by: str
    time_ms: int
    code: str = ""
    text: str = ""


@dataclass(slots=True)
class TowerState(FrameState):
    frame: Literal["tower"] = "tower"
    stages: dict[str, Stage] = field(default_factory=dict)  # by function that is off normal
    until_ms: dict[str, int | None] = field(default_factory=dict)  # raised racks; None until one is let fall
    left_closed: list[str] = field(default_factory=list)  # derails whose route has gone (US-4)
    rack_s: int = SHORTEST_RACK_S
    dispatches: list[Dispatch] = field(default_factory=list)
    unanswered: dict[End, str] = field(default_factory=dict)  # the last code that each end has received
    unannounced: dict[End, bool] = field(default_factory=dict)  # ends that have sent a train without ringing
