"""Route buttons: a route is asked for by its entrance and exit, and releases itself behind its train."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from app.frames.frame import FrameState, MoveLever
from app.frames.notched import NotchedFrame
from app.interlocking.box import Permission
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, PlaceKind, Sense, Station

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
class RouteButtonsState(FrameState):
    frame: Literal["route_buttons"] = "route_buttons"
    cancelled: list[str] = field(default_factory=list)  # legs that go as soon as nothing holds them


class RouteButtons(NotchedFrame[RouteButtonsState]):
    permissions: ClassVar[tuple[Permission, ...]] = (Permission.LONG_TRAIN,)

    @staticmethod
    def at_rest(station: Station) -> RouteButtonsState:
        return RouteButtonsState()

    @staticmethod
    def full_stroke(leg: Leg) -> str:
        return "D"

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        """A button for each leg that has a signal, and for each listed route of several legs."""
        chains: list[tuple[Leg, ...]] = [(leg,) for leg in station.legs.values() if leg.signal]
        chains += dict.fromkeys(route.legs for route in station.routes if len(route.legs) > 1)
        groups: dict[str, list[str]] = {}
        for platform in sorted(station.places_of(PlaceKind.PLATFORM), key=lambda place: place.at):
            groups.setdefault(platform.group, []).append(platform.id)
        stations = {
            id: platforms for id, platforms in groups.items() if platforms != [id]
        }  # not lone sidings
        return {
            "routes": [_button(legs) for legs in chains],
            "groups": [{"id": id, "platforms": platforms} for id, platforms in (stations or groups).items()],
        }

    def check(self, command: Command) -> None:
        """A route runs one way only, so its sense may be left out."""
        if isinstance(command, MoveLever) and not command.sense:
            command = command.model_copy(update={"sense": Sense.ODD})
        super().check(command)

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        leg, cancelled = lever.first_leg, self.state.cancelled
        if notch != "neutral" and sense not in (None, leg.sense):
            return refuse("against_line", subject=lever.id, sense=str(sense))
        cancelled[:] = [id for id in cancelled if id != leg.id]
        refusal = super().move(lever, leg.sense, notch)
        if refusal and notch == "neutral":
            cancelled.append(leg.id)
        return refusal

    def listeners(self) -> dict[Happened, tuple[Callable[[Event], None], ...]]:
        heard = super().listeners()
        return heard | {kind: (*heard.get(kind, ()), self._look_soon) for kind in _MAY_FREE_A_ROUTE}

    def alarms(self) -> dict[Timer, Callable[[str], None]]:
        return {Timer.FRAME: self._release_spent}

    def _look_soon(self, _: Event) -> None:
        """Within the instant, but only once the signals have answered."""
        self.agenda.set_in(Timer.FRAME, "", 0)

    def _release_spent(self, _: str) -> None:
        for leg in self.box.held_legs():
            lock = self.box.lock_of(leg)
            done_with = (lock.used and lock.put_back) or leg.id in self.state.cancelled
            if done_with and not (self.why_held(leg) or self.collar_on(leg.lever) or self.stuck(leg.lever)):
                self.move(self.station.levers[leg.lever], None, "neutral")


def _button(legs: tuple[Leg, ...]) -> dict[str, Any]:
    first, last = legs[0], legs[-1]
    return {
        "from": (first.signal or first.origin).id,
        "to": (last.next_signal or last.destination).id,
        "towards": last.destination.id,
        "levers": [leg.lever for leg in legs],
    }
