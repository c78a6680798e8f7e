"""The levers (NA-1). Each stands for one end of a road, and leans the way that the train is to run.

The first of a pair only waits. The second names a route, which is what the interlocking locks, and from then
on the two stand at that route's notch and move as one. A command may also name the route, to turn both.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from app.frames.end_levers.commands import EndLeversCommand, HandToGround, ThrowOnGround
from app.frames.end_levers.controls import ControlsEntry, controls_of, fittings_of
from app.frames.end_levers.ground import GroundFrames
from app.frames.frame import Collar, MoveLever
from app.frames.self_releasing import SelfReleasingFrame, SelfReleasingState
from app.interlocking.box import Permission
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg, Sense, SignalKind
from app.layout.station import EndLever, Station


@dataclass(slots=True)
class EndLeversState(SelfReleasingState):
    frame: Literal["end_levers"] = "end_levers"
    waiting: dict[str, Sense] = field(default_factory=dict)  # levers turned alone: at most one in a zone
    handed: list[str] = field(default_factory=list)  # ground frames that have their points


class EndLevers(SelfReleasingFrame[EndLeversState]):
    commands = (MoveLever, Collar, *get_args(EndLeversCommand))
    controls_entry = ControlsEntry
    permissions = (Permission.SECOND_TRAIN, Permission.LONG_TRAIN)
    describes = False

    def assemble(self) -> None:
        self._ends = self.station.end_levers
        self._controls = controls_of(self.station)
        self._ground = GroundFrames(self.interlocking, self._controls, self.state.handed, self.bus)

    @staticmethod
    def at_rest(station: Station) -> EndLeversState:
        controls_of(station)
        return EndLeversState()

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        return fittings_of(station)

    # The door

    def check(self, command: Command) -> None:
        match command:
            case HandToGround(id=id) | ThrowOnGround(id=id):
                is_frame = isinstance(command, HandToGround)
                known = self._controls.ground_frames if is_frame else self._ground.frame_of
                if not known:
                    raise InputError("not_in_this_box", id=command.do)
                if id not in known:
                    raise InputError("not_on_the_table", id=id, known=", ".join(known))
            case MoveLever(id=id, notch=notch) if id in self._ends:
                self.check_notch(notch)
            case Collar(id=id) if id in self._ends:
                pass
            case _:
                super().check(command)

    def positions_for(self, command: Command) -> frozenset[str]:
        is_outside = isinstance(command, ThrowOnGround)
        return frozenset({self._controls.duty_manager if is_outside else self._controls.signaller})

    def platform_keeper(self) -> str:
        return self._controls.duty_manager

    def act(self, command: Command) -> Refusal | None:
        match command:
            case HandToGround(id=id, on=on):
                return self._ground.hand(id, on)
            case ThrowOnGround(id=id, lie=lie):
                return self._ground.throw(id, lie)
            case MoveLever(id=id, sense=sense, notch=notch) if id in self._ends:
                return self._turn(self._ends[id], sense, notch)
        return super().act(command)

    # A lever's stroke

    def _turn(self, end: EndLever, sense: Sense | None, notch: str) -> Refusal | None:
        """With no sense given, the first lever of a pair is where the train starts."""
        if leg := self._leg_at(end.id):
            if notch != "neutral" and sense not in (None, leg.sense):
                return refuse("end_in_use", subject=end.id, lever=leg.lever)
            return self.move(self.station.levers[leg.lever], leg.sense, notch)
        if notch == "neutral":
            self._put_back(end.id)
            return None
        if refusal := super().collar_on(end.id):
            return refusal
        first = next((id for id in self.state.waiting if self._ends[id].zone == end.zone), end.id)
        if first != end.id:
            return self._pair(first, end, sense or self.state.waiting[first], notch)
        return self._wait(end, sense or self.state.waiting.get(end.id, end.starts))

    def _wait(self, end: EndLever, sense: Sense) -> Refusal | None:
        if not any(route.legs[sense].usable for route in self._controls.routes_of[end.id]):
            return refuse("end_one_way", subject=end.id, place=end.road.id)
        if self.state.waiting.get(end.id) is not sense:
            self.state.waiting[end.id] = sense
            self.bus.sign(Happened.CONTROL_WORKED, end.id, f"end_{sense}")
        return None

    def _pair(self, first: str, end: EndLever, sense: Sense, notch: str) -> Refusal | None:
        """If the route is refused, the second lever does not move, and the first goes on waiting."""
        route = next((each for each in self._controls.routes_of[first] if end.id in each.worked_by), None)
        if self._ends[first].row == end.row:
            return refuse("end_same_row", subject=end.id, lever=first, zone=end.zone)
        if route is None:
            roads = {"place": self._ends[first].road.id, "other": end.road.id}
            return refuse("ends_not_joined", subject=end.id, lever=first, **roads)
        if sense is not self.state.waiting[first]:
            return refuse("ends_disagree", subject=end.id, lever=first)
        return self.move(route, sense, notch)

    def _put_back(self, id: str) -> None:
        if self.state.waiting.pop(id, None):
            self.bus.sign(Happened.CONTROL_WORKED, id, "end_neutral")

    def _leg_at(self, id: str) -> Leg | None:
        return self.box.held(leg for route in self._controls.routes_of[id] for leg in route.legs.values())

    def collar_on(self, lever_id: str) -> Refusal | None:
        collar_on = super().collar_on
        return next(filter(None, map(collar_on, (lever_id, *self.station.levers[lever_id].worked_by))), None)

    def why_barred(self, leg: Leg) -> Refusal | None:
        return super().why_barred(leg) or self._ground.why_in_the_way(leg)

    def moved(self, leg: Leg, notch: str) -> None:
        for id in self.station.levers[leg.lever].worked_by:
            self.state.waiting.pop(id, None)
        for id, signal in self.station.signals.items():
            if signal.kind is SignalKind.DISTANT and leg.signal and signal.announces is leg.signal:
                self.interlocking.call_distant(id, notch != "neutral")
        super().moved(leg, notch)

    def is_done_with(self, leg: Leg) -> bool:
        """NA-4: behind its train, the route of an automatic signal needs no hand."""
        lock = self.box.lock_of(leg)
        is_automatic = leg.signal is not None and leg.signal.id in self._controls.automatic
        return is_automatic and lock.used and lock.put_back and not self.box.first_occupied(leg.sections)

    # For those who think in routes, and the view

    def chores(self) -> list[Command]:
        return [
            *(MoveLever(id=id, notch="neutral") for id in self.state.waiting),
            *(HandToGround(id=id, on=False) for id in self.state.handed),
        ]

    def tables(self) -> dict[str, Keyed | Whole]:
        routes, state = self.station.levers, self.state

        def with_its_ends(event: Event) -> tuple[str, ...]:
            return (event.subject, *routes[event.subject].worked_by)

        def alone(event: Event) -> list[str]:
            return [event.subject] if event.subject in self._ends else []

        def ground_rows() -> dict[str, Row]:
            return {id: {"handed": id in state.handed} for id in self._controls.ground_frames}

        touched_by = {Happened.LEVER_MOVED: with_its_ends, Happened.CONTROL_WORKED: alone}
        return {
            **super().tables(),
            "levers": Keyed([*self._ends, *routes], self.lever_row, touched_by),
            "ground_frames": Whole(ground_rows, (Happened.CONTROL_WORKED,)),
        }

    def lever_row(self, id: str) -> Row:
        if id not in self._ends:
            return super().lever_row(id)
        if leg := self._leg_at(id):
            return super().lever_row(leg.lever) | {"route": leg.lever}
        sense = self.state.waiting.get(id)
        return {"sense": sense and sense.value, "notch": "A" if sense else "neutral", "route": None}
