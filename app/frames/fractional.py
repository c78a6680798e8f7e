"""Paris-Nord's fractional levers (PN-3): upright is neutral, pulled the odd sense and pushed the even one."""

from dataclasses import dataclass
from typing import Literal

from app.frames.frame import FrameState
from app.frames.notched import NotchedFrame
from app.layout.model import Station


@dataclass(slots=True)
class FractionalState(FrameState):
    frame: Literal["fractional"] = "fractional"


class FractionalFrame(NotchedFrame[FractionalState]):
    @staticmethod
    def at_rest(station: Station) -> FractionalState:
        return FractionalState()
