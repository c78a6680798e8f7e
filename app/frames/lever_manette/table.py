"""Where every handle of the table stands, and the wiring from there to the signals (BD-2)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from app.frames.frame import FrameState
from app.frames.lever_manette.controls import Controls, Manette
from app.interlocking.box import Box, Call
from app.interlocking.interlocking import Interlocking
from app.kernel.events import Bus, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, Sense

NORMAL, HOME = "1", "3"

# "returning" is between the other two: it has left the horizontal, and waits for the distant to close.
Place = Literal["tilted", "returning", "horizontal"]


@dataclass(frozen=True, slots=True)
class Tilt:
    sense: Sense
    place: Place = "tilted"


@dataclass(slots=True)
class LeverManetteState(FrameState):
    frame: Literal["lever_manette"] = "lever_manette"
    stops: dict[str, str] = field(default_factory=dict)  # levers off normal
    tilts: dict[str, Tilt] = field(default_factory=dict)  # manettes off upright
    blocks: dict[str, Literal["ringing", "blocked"]] = field(default_factory=dict)  # by manette
    asked: list[str] = field(default_factory=list)  # platforms
    consents: list[str] = field(default_factory=list)
    consent_lifted: bool = False
    plug: tuple[str, str] | None = None  # the kind and id of what it is in


@dataclass(frozen=True, slots=True)
class Table:
    interlocking: Interlocking
    controls: Controls
    state: LeverManetteState
    bus: Bus
    settle: Callable[[], None]

    @property
    def box(self) -> Box:
        return self.interlocking.box

    def stop_of(self, lever: Lever) -> str:
        return self.state.stops.get(lever.id, NORMAL)

    def leg_of(self, lever: Lever) -> Leg | None:
        return self.box.held(lever.legs.values())

    def leg_under(self, manette: Manette) -> Leg | None:
        """That of whichever of its levers is off normal. They exclude each other."""
        return next(filter(None, map(self.leg_of, manette.levers)), None)

    def place_of(self, manette: Manette) -> str:
        tilt = self.state.tilts.get(manette.id)
        return tilt.place if tilt else "upright"

    def routes_with(self, lever_id: str) -> tuple[str, ...]:
        """BD-4: all that the same lever of the table serves."""
        return self.controls.group_of.get(lever_id, (lever_id,))

    def why_not_touch(self, lever_id: str) -> Refusal | None:
        """Neither of these ever keeps a signaller from closing a signal."""
        if self.state.plug:
            return refuse("plug_in_use")
        collared = next((id for id in self.routes_with(lever_id) if id in self.state.collars), None)
        return refuse("collar", lever=collared) if collared else None

    def why_stuck(self, lever_id: str) -> Refusal | None:
        stuck = next((id for id in self.routes_with(lever_id) if id in self.state.stuck), None)
        return refuse("lever_stuck", lever=stuck) if stuck else None

    def connect(self, manette: Manette) -> None:
        """A signal's circuit runs through its lever, home, and its manette, tilted the way of the train."""
        leg, tilt = self.leg_under(manette), self.state.tilts.get(manette.id)
        is_home = leg is not None and (manette.is_block or self.state.stops.get(leg.lever) == HOME)
        is_made = bool(leg and is_home and tilt and tilt.sense is leg.sense)
        call = Call.FULL if is_made else Call.NONE
        if leg and self.box.lock_of(leg).call is not call:
            self.interlocking.call(leg, call)
        for id in manette.distants:
            self.interlocking.call_distant(id, is_made and self.place_of(manette) == "horizontal")

    def worked(self, subject: str, what: str) -> None:
        self.bus.sign(Happened.CONTROL_WORKED, subject, what)
        self.settle()
