"""Two buttons and an indicator for each set of points, the manette, and the hump signal.

Its levers are the keys that lock a whole route for an engine, under the ordinary rules.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from app.frames.frame import Collar, FrameState, Listeners, MoveLever
from app.frames.notched import NotchedFrame
from app.frames.push_buttons.commands import (
    Pace,
    PressPointsButton,
    PushButtonsCommand,
    TurnRoadManette,
    WorkHumpSignal,
)
from app.frames.push_buttons.manette import Orders
from app.interlocking import humping
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg, Lever, Sense
from app.layout.station import Hump, Station

_MAY_FREE_POINTS = (Happened.POINTS_DETECTED, Happened.SUPPLY_CHANGED, Happened.SEAL_BROKEN)
_INDICATED = (
    *_MAY_FREE_POINTS,
    Happened.PLANE_SET,
    Happened.DETECTION_LOST,
    Happened.SECTION_OCCUPIED,
    Happened.SECTION_CLEARED,
    Happened.RESEALED,
)


@dataclass(slots=True)
class PushButtonsState(FrameState):
    frame: Literal["push_buttons"] = "push_buttons"
    pace: Pace = "stop"
    manette: str | None = None
    carried: dict[str, str] = field(default_factory=dict)


def _hump_of(station: Station) -> Hump:
    if station.hump is None:
        raise InputError("not_in_this_box", id="hump")
    return station.hump


class PushButtons(NotchedFrame[PushButtonsState]):
    commands = (MoveLever, Collar, *get_args(PushButtonsCommand))
    permissions = ()
    describes = False
    signal_releases = False

    def assemble(self) -> None:
        self._hump = _hump_of(self.station)
        self._orders = Orders(self.station, self._hump, self.state.carried)

    @staticmethod
    def at_rest(station: Station) -> PushButtonsState:
        return PushButtonsState()

    @staticmethod
    def look(station: Station) -> str:
        return "cinders"

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        hump = _hump_of(station)
        return {
            "signal": hump.signal.id,
            "roads": [
                {"id": id, "lever": leg.lever, "lies": leg.lies, "sections": leg.sections}
                for id, leg in hump.roads.items()
            ],
        }

    def check(self, command: Command) -> None:
        super().check(command)
        if isinstance(command, PressPointsButton) and command.id not in self.station.points:
            raise InputError("unknown_thing", thing="points", id=command.id)
        if isinstance(command, TurnRoadManette) and command.road not in (None, *self._hump.roads):
            raise InputError("unknown_place", id=command.road, known=", ".join(self._hump.roads))

    def positions_for(self, command: Command) -> frozenset[str]:
        if isinstance(command, PushButtonsCommand):
            return self.positions_with_levers()
        return super().positions_for(command)

    def act(self, command: Command) -> Refusal | None:
        if isinstance(command, PressPointsButton):
            return self._press(command.id, command.lie)
        if isinstance(command, TurnRoadManette):
            return self._turn(command.road)
        if isinstance(command, WorkHumpSignal):
            return self._signal(command.pace)
        return super().act(command)

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        refusal = super().move(lever, sense, notch)
        if self.leg_of(lever):
            self._take_from_manette()
        return refusal

    def _press(self, points: str, lie: str) -> Refusal | None:
        if self.box.state.planes[points] == lie:
            return None  # that button is already in
        refusal = humping.throw(self.interlocking, points, lie)
        if not refusal:
            self._take_from_manette()
            self.bus.sign(Happened.CONTROL_WORKED, points, f"hump_points_{lie}")
        return refusal

    def _take_from_manette(self) -> None:
        """Or it would throw the points straight back."""
        self.state.carried.clear()
        self._turn(None)

    def _turn(self, road: str | None) -> Refusal | None:
        if road == self.state.manette:
            return None
        if road and (refusal := self._why_not_to(self._hump.roads[road])):
            return refusal
        self.state.manette = road
        self.bus.sign(Happened.CONTROL_WORKED, road or "0", "hump_manette")
        self._follow_orders()
        return None

    def _why_not_to(self, leg: Leg) -> Refusal | None:
        return (
            self.collar_on(leg.lever)
            or self.stuck(leg.lever)
            or humping.why_routed(self.box, self._hump.signal)
        )

    def _signal(self, pace: Pace) -> Refusal | None:
        signal = self._hump.signal
        refusal = humping.call_to_push(self.interlocking, signal, pace != "stop")
        if not refusal and pace != self.state.pace:
            self.state.pace = pace
            self.bus.sign(Happened.CONTROL_WORKED, signal.id, f"hump_signal_{pace}")
            if pace != "stop":
                self.bus.emit(Happened.PACE_WHISTLED, signal.id, pace)
        return refusal

    def listeners(self) -> Listeners:
        return {
            **super().listeners(),
            **dict.fromkeys(_MAY_FREE_POINTS, (lambda _: self._follow_orders(),)),
            **dict.fromkeys((Happened.SECTION_OCCUPIED, Happened.SECTION_CLEARED), (self._on_circuit,)),
        }

    def _on_circuit(self, event: Event) -> None:
        if self.box.occupied(event.subject):
            self._orders.entered(event.subject, self.state.manette)
        else:
            self._orders.cleared(event.subject)
        self._follow_orders()

    def _follow_orders(self) -> None:
        """Points that are locked now are tried again when anything might have freed them."""
        for points, lie in self._orders.wanted(self.state.manette).items():
            if self.box.state.planes[points] != lie:
                humping.throw(self.interlocking, points, lie)

    def tables(self) -> dict[str, Keyed | Whole]:
        return super().tables() | {
            "indicators": Keyed(
                self.station.points, self._indicator, dict.fromkeys(_INDICATED, lambda _: self.station.points)
            ),
            "hump": Whole(
                lambda: {"signal": {"pace": self.state.pace}, "manette": {"road": self.state.manette}},
                (Happened.CONTROL_WORKED,),
            ),
        }

    def _indicator(self, points: str) -> Row:
        state = self.box.state
        lies = "normal" if state.detected[points] == "left" else "reversed"
        return {
            "shows": "occupied" if humping.why_locked(self.box, points) else lies,
            "pressed": state.planes[points],
        }
