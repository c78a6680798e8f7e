"""The tower as the simulation reaches it.

Elsewhere in Cabine a *lever* sets a route. Here that is a signal arm, and the tower's own levers are apart.
"""

from collections.abc import Callable
from typing import Any, get_args

from app.frames.frame import Collar, Frame, Goal, Listeners, MoveLever, Stroke
from app.frames.tower import commands as do
from app.frames.tower.controls import Function, controls_of
from app.frames.tower.levers import Levers
from app.frames.tower.pulls import Pulls
from app.frames.tower.state import Stage, TowerState
from app.frames.tower.wire import Wire
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg, Lever, Route, Sense
from app.layout.station import Station

_MAY_FREE_SOMETHING = (
    Happened.POINTS_DETECTED,
    Happened.SECTION_CLEARED,
    Happened.SIGNAL_PROVED,
    Happened.TIME_LOCK_ENDED,
    Happened.TIME_LOCK_SWITCHED,
    Happened.SEAL_BROKEN,
    Happened.SUPPLY_CHANGED,
)
_WORKED = (Happened.LEVER_MOVED, Happened.CONTROL_WORKED, Happened.ROUTE_LOCKED, Happened.ROUTE_RELEASED)
_INDICATIONS = (
    Happened.POINTS_DETECTED,
    Happened.DETECTION_LOST,
    Happened.SIGNAL_PROVED,
    Happened.PROOF_LOST,
)


class Tower(Frame[TowerState]):
    commands = (MoveLever, Collar, *get_args(do.TowerCommand))
    permissions = ()
    describes = False
    signal_releases = False

    def assemble(self) -> None:
        self._controls = controls = controls_of(self.station)
        self._levers = Levers(self, controls)
        self._pulls = Pulls(self, controls, self._levers)
        self._wire = Wire(self, controls.next_box) if controls.next_box else None

    @staticmethod
    def at_rest(station: Station) -> TowerState:
        controls_of(station)
        return TowerState()

    @staticmethod
    def full_stroke(leg: Leg) -> str:
        return "D"

    @staticmethod
    def look(station: Station) -> str:
        return "semaphores"

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        controls = controls_of(station)
        return {
            "machine": controls.machine,
            "position": controls.position,
            "next_box": controls.next_box and controls.next_box.position,
            "codes": get_args(do.Code),
            "rack_s": [do.SHORTEST_RACK_S, do.LONGEST_RACK_S],
            "locking": controls.locking,
            "levers": [
                {
                    "id": id,
                    "kind": own[0].kind,
                    "sided": own[0].side is not None,
                    "routes": [
                        {"id": leg.lever, "sense": leg.sense, "side": each.side}
                        for each in own
                        for leg in each.legs
                    ],
                }
                for id, own in controls.levers.items()
            ],
        }

    def notch_of(self, lever: Lever) -> str:
        leg = self.leg_of(lever)
        return "neutral" if leg is None else "D" if self.box.lock_of(leg).call else "A"

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        """All the pulls of a route in turn, as far as the first that stops."""
        leg = lever.legs[sense] if sense and notch != "neutral" else self.leg_of(lever)
        if leg is None:
            return None
        if not leg.usable:
            return refuse("against_line", subject=lever.id, sense=leg.sense)
        goal = {"neutral": Goal.RELEASED, "A": Goal.LOCKED}.get(notch, Goal.OPEN)
        return next(filter(None, map(self.act, self.commands_for(Stroke(leg, goal)))), None)

    # The door

    def check(self, command: Command) -> None:
        match command:
            case do.Throw(id=id) | Collar(id=id) if id not in self._controls.levers:
                raise InputError("unknown_thing", thing="lever", id=id)
            case do.Throw(id=id, side=side, to=to):
                function = self._levers.in_use(id)
                if side and not function.side:
                    raise InputError("tower_lever_one_way", id=id)
                if function.side and not side and to != "normal" and function.name not in self.state.stages:
                    raise InputError("tower_side_needed", id=id)
            case do.SetPendulum() if self._controls.machine != "saxby":
                raise InputError("not_in_this_box", id=command.do)
            case do.RingBell() | do.WriteMessage() if not self._wire:
                raise InputError("not_in_this_box", id=command.do)
            case MoveLever():
                super().check(command)

    def positions_for(self, command: Command) -> frozenset[str]:
        next_box = self._controls.next_box
        if isinstance(command, do.RingBell | do.WriteMessage) and command.end == "next" and next_box:
            return frozenset({next_box.position})
        return frozenset({self._controls.position})

    def act(self, command: Command) -> Refusal | None:
        match command:
            case do.Throw():
                return self._throw(command)
            case do.SetPendulum(seconds=seconds):
                self.state.rack_s = seconds
                self.bus.sign(Happened.CONTROL_WORKED, str(seconds), "tower_pendulum")
            case do.RingBell(end=end, code=code) if self._wire:
                self._wire.ring(end, code)
            case do.WriteMessage(end=end, text=text) if self._wire:
                self._wire.write(end, text)
        return super().act(command)

    def _throw(self, command: do.Throw) -> Refusal | None:
        in_use = self._levers.in_use(command.id)
        if command.to == "normal" or command.side in (None, in_use.side):
            return self._levers.throw(in_use, command.to)
        if in_use.name in self.state.stages:
            return refuse("other_side", lever=command.id)
        wanted = next(each for each in self._controls.levers[command.id] if each.side == command.side)
        return self._levers.throw(wanted, command.to)

    def is_waiting(self, refusal: Refusal) -> bool:
        return refusal.code in ("indication_awaited", "stroke_completing", "lever_on_its_way")

    # For those who think in routes

    def commands_for(self, stroke: Stroke) -> list[Command]:
        leg, goal = stroke
        if not leg.usable:
            return []
        if goal is Goal.RELEASED:
            pulls = self._pulls.closing(leg, "normal")
        else:
            pulls = self._pulls.opening(leg, "catch" if goal is Goal.LOCKED else "reversed")
        return [pull.as_command() for pull in pulls]

    def chores(self) -> list[Command]:
        return [
            *(pull.as_command() for pull in self._pulls.tidying()),
            *(self._wire.chores() if self._wire else ()),
        ]

    def why_barred(self, leg: Leg) -> Refusal | None:
        return self.collar_on(leg.lever) or self._pulls.why_barred(leg)

    def collar_on(self, lever_id: str) -> Refusal | None:
        homes = (self._controls.home_of.get(leg) for leg in self.station.levers[lever_id].legs.values())
        return next(filter(None, (Frame.collar_on(self, home.lever) for home in homes if home)), None)

    def instructions(self, route: Route) -> list[dict[str, Any]]:
        """Each also has the `pulls` that are still needed, in order."""
        return [
            told
            | {
                "pulls": [
                    pull.model_dump(exclude={"do"}) for pull in self.commands_for(Stroke(leg, Goal.OPEN))
                ]
            }
            for leg, told in zip(route.legs[::-1], super().instructions(route), strict=True)
        ]

    # Wiring and view

    def listeners(self) -> Listeners:
        return {
            **super().listeners(),
            **dict.fromkeys(_MAY_FREE_SOMETHING, (self.look_soon,)),
            Happened.SECTION_OCCUPIED: (self._wire.on_section_occupied,) if self._wire else (),
        }

    def timers(self) -> dict[Timer, Callable[[str], None]]:
        return {
            Timer.FRAME: lambda name: self._levers.rack_has_fallen(name) if name else self._levers.review()
        }

    def tables(self) -> dict[str, Keyed | Whole]:
        def levers() -> dict[str, Row]:
            return {id: self._tower_row(self._levers.in_use(id)) for id in self._controls.levers}

        return super().tables() | {
            "levers": Whole(lambda: {id: self.lever_row(id) for id in self.station.levers}, _WORKED),
            "tower": Whole(levers, (*_WORKED, *_INDICATIONS, Happened.SUPPLY_CHANGED)),
            "pendulum": Whole(lambda: {"rack": {"seconds": self.state.rack_s}}, (Happened.CONTROL_WORKED,)),
            "dispatches": Whole(self._wire.rows if self._wire else list, (Happened.CONTROL_WORKED,)),
        }

    def _tower_row(self, function: Function) -> Row:
        stage = self._levers.stage(function)
        racks = (self.state.until_ms.get(each.name) for each in self._controls.levers[function.lever])
        until_ms = max(filter(None, racks), default=None)
        return {
            "stage": stage.value,
            "side": None if stage is Stage.NORMAL else function.side,
            "indicated": stage in (Stage.GOING, Stage.RETURNING) and self._levers.is_indicated(function),
            "timed": until_ms is not None,
            "until_ms": until_ms,
        }
