"""Route buttons: a route is asked for by its entrance and exit, and releases itself behind its train."""

from dataclasses import dataclass
from typing import Any, Literal

from app.frames.frame import MoveLever
from app.frames.self_releasing import SelfReleasingFrame, SelfReleasingState
from app.interlocking.box import Permission
from app.kernel.command import Command
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, PlaceKind, Sense
from app.layout.station import Station


@dataclass(slots=True)
class RouteButtonsState(SelfReleasingState):
    frame: Literal["route_buttons"] = "route_buttons"


class RouteButtons(SelfReleasingFrame[RouteButtonsState]):
    permissions = (Permission.LONG_TRAIN,)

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
        leg = lever.first_leg
        if notch != "neutral" and sense not in (None, leg.sense):
            return refuse("against_line", subject=lever.id, sense=str(sense))
        return self.set_or_cancel(lever, leg.sense, notch)

    def is_done_with(self, leg: Leg) -> bool:
        lock = self.box.lock_of(leg)
        return lock.used and lock.put_back


def _button(legs: tuple[Leg, ...]) -> dict[str, Any]:
    first, last = legs[0], legs[-1]
    return {
        "from": (first.signal or first.origin).id,
        "to": (last.next_signal or last.destination).id,
        "towards": last.destination.id,
        "levers": [leg.lever for leg in legs],
    }
