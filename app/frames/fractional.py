"""Paris-Nord's fractional levers (PN-3): upright is neutral, pulled the odd sense and pushed the even one."""

from dataclasses import dataclass
from typing import Literal

from app.frames.frame import FrameState
from app.frames.mutual import link_rows, naming_the_cabin
from app.frames.notched import NotchedFrame
from app.kernel.events import Happened
from app.kernel.refusal import Refusal
from app.kernel.tables import Keyed, Whole
from app.layout.model import Lever, Sense
from app.layout.station import Station


@dataclass(slots=True)
class FractionalState(FrameState):
    frame: Literal["fractional"] = "fractional"


class Fractional(NotchedFrame[FractionalState]):
    @staticmethod
    def at_rest(station: Station) -> FractionalState:
        return FractionalState()

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        refusal = super().move(lever, sense, notch)
        return refusal and naming_the_cabin(self.station, refusal)

    def tables(self) -> dict[str, Keyed | Whole]:
        tables = super().tables()
        if self.station.links:
            touched_by = (Happened.ROUTE_LOCKED, Happened.ROUTE_RELEASED)
            tables["links"] = Whole(lambda: link_rows(self.box), touched_by)
        return tables
