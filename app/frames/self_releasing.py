"""Routes that release themselves: behind their train, or once cancelled, as soon as nothing holds them."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from app.frames.frame import FrameState, Listeners
from app.frames.notched import NotchedFrame
from app.kernel.agenda import Timer
from app.kernel.events import Happened
from app.kernel.refusal import Refusal
from app.layout.model import Leg, Lever, Sense

_MAY_FREE_A_ROUTE = (
    Happened.SECTION_CLEARED,
    Happened.SIGNAL_PROVED,
    Happened.TIME_LOCK_ENDED,
    Happened.ROUTE_RELEASED,
    Happened.SUPPLY_CHANGED,
    Happened.SEAL_BROKEN,
    Happened.COLLAR_TAKEN,
    Happened.FAULT_ENDED,
)


@dataclass(slots=True)
class SelfReleasingState(FrameState):
    cancelled: list[str] = field(default_factory=list)  # legs that go as soon as nothing holds them


OwnState = TypeVar("OwnState", bound=SelfReleasingState)


class SelfReleasingFrame(NotchedFrame[OwnState]):
    @abstractmethod
    def is_done_with(self, leg: Leg) -> bool:
        """Whether a locked leg should go without being cancelled."""

    def set_or_cancel(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        """A cancellation that must wait is remembered, until the route is asked for again."""
        leg, cancelled = self.leg_of(lever), self.state.cancelled
        if leg and leg.id in cancelled:
            cancelled.remove(leg.id)
        refusal = super().move(lever, sense, notch)
        if leg and refusal and notch == "neutral":
            cancelled.append(leg.id)
        return refusal

    def listeners(self) -> Listeners:
        heard = super().listeners()
        return heard | {kind: (*heard.get(kind, ()), self.look_soon) for kind in _MAY_FREE_A_ROUTE}

    def timers(self) -> dict[Timer, Callable[[str], None]]:
        return {Timer.FRAME: self.release_spent}

    def release_spent(self, _: str) -> None:
        for leg in self.box.held_legs():
            done_with = self.is_done_with(leg) or leg.id in self.state.cancelled
            if done_with and not (self.why_held(leg) or self.collar_on(leg.lever) or self.stuck(leg.lever)):
                self.set_or_cancel(self.station.levers[leg.lever], None, "neutral")
