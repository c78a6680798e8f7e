"""What a key table remembers beyond its locks. A key's own position is its leg's lock."""

from dataclasses import dataclass, field
from typing import Literal

from app.frames.frame import FrameState
from app.layout.model import Sense


@dataclass(slots=True)
class KeyTableState(FrameState):
    frame: Literal["key_table"] = "key_table"
    withdrawn: list[str] = field(default_factory=list)  # keys that are not in the table
    lamps: dict[str, Literal["sent", "offered"]] = field(default_factory=dict)  # correspondence, by road
    disengaged_ms: dict[str, int] = field(default_factory=dict)  # by road: since when
    orders: dict[str, Sense] = field(default_factory=dict)  # the stationmaster's, by key
