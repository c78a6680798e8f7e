"""What the box remembers beyond its locks. A unit's own state is its leg's lock."""

from dataclasses import dataclass, field
from typing import Literal

from app.frames.self_releasing import SelfReleasingState


@dataclass(slots=True)
class RouteDialState(SelfReleasingState):
    frame: Literal["route_dial"] = "route_dial"
    selected: str | None = None  # the number that the command line is connected to
    inverted: bool = False
    permanent: list[str] = field(default_factory=list)  # numbers of the through lines that are left set
    cabinet_open: bool = False
    crank_taken_ms: int | None = None
    illuminated: bool = False
