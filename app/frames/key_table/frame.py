"""The keys, and the door to all that stands around them.

A key turned to the left (odd) opens its row's signal, and turned upright (even) its column's. It has the
notches of any `NotchedFrame`. Where its road has a set-back signal, the route is two legs with a sas between
them: C is the key's own leg, as far as the sas or from it, and the extra stroke D adds the outer one (AS-2).
"""

from collections.abc import Callable, Collection
from typing import Any, get_args

from app.frames.frame import Collar, Goal, Listeners, MoveLever, Stroke
from app.frames.key_table import commands as do
from app.frames.key_table.correspondence import Correspondence
from app.frames.key_table.grid import ControlsEntry, fittings_of, grid_of
from app.frames.key_table.individual import IndividualLevers
from app.frames.key_table.orders import OrderBoard
from app.frames.key_table.state import KeyTableState
from app.frames.notched import NotchedFrame
from app.interlocking.box import Call
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg, Lever, LeverRole, Route
from app.layout.station import Station


class KeyTable(NotchedFrame[KeyTableState]):
    commands = (MoveLever, Collar, *get_args(do.KeyTableCommand))
    controls_entry = ControlsEntry
    permissions = ()
    describes = False

    def assemble(self) -> None:
        interlocking, state, bus = self.interlocking, self.state, self.bus
        self._grid = grid_of(self.station)
        self._levers = IndividualLevers(interlocking, bus)
        self._next_box = Correspondence(interlocking, self._grid, state, self.agenda, bus)
        self._orders = OrderBoard(self.box, self._grid, state.orders, bus)

    @staticmethod
    def at_rest(station: Station) -> KeyTableState:
        keys = grid_of(station).cells
        return KeyTableState(withdrawn=[id for id in keys if station.levers[id].role is LeverRole.SPARE])

    @staticmethod
    def full_stroke(leg: Leg) -> str:
        return (
            NotchedFrame.full_stroke(leg) if leg.origin.ends_routes and leg.destination.ends_routes else "D"
        )

    @staticmethod
    def look(station: Station) -> str:
        return grid_of(station).look

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        return fittings_of(station)

    # The door

    def check(self, command: Command) -> None:
        id, known = str(getattr(command, "id", "")), self._ids_for(command)
        if not known:
            raise InputError("not_in_this_box", id=command.do)
        if isinstance(command, MoveLever | Collar) and id not in known:
            raise InputError("unknown_thing", thing="lever", id=id)
        if id not in known:
            raise InputError("not_on_the_table", id=id, known=", ".join(known))
        super().check(command)

    def _ids_for(self, command: Command) -> Collection[str]:
        grid, yard = self._grid, self.station.yard
        ids: dict[type[Command], Collection[str]] = {
            do.MovePointsLever: self.station.points,
            do.MoveSignalLever: self._levers.signals,
            do.WorkDistant: self._levers.distants,
            do.HoldSiding: yard.forks if yard else (),
            do.Accept: grid.shared_roads,
            do.Disengage: grid.shared_roads,
            do.OrderRoute: grid.cells if grid.stationmaster else (),
        }
        return ids.get(type(command), grid.cells)

    def positions_for(self, command: Command) -> frozenset[str]:
        grid = self._grid
        others = {do.Accept: grid.next_box, do.Disengage: grid.next_box, do.OrderRoute: grid.stationmaster}
        return frozenset({others.get(type(command)) or grid.signaller})

    def act(self, command: Command) -> Refusal | None:
        levers, signals = self.station.levers, self.station.signals
        refusal = None
        match command:
            case do.FitKey(id=id, fitted=fitted):
                refusal = self._fit(levers[id], fitted)
            case do.MovePointsLever(id=id, lie=lie):
                refusal = self._levers.move_points(id, lie)
            case do.MoveSignalLever(id=id, on=True):
                refusal = self._levers.call_signal(signals[id])
            case do.MoveSignalLever(id=id):
                self._levers.restore_signal(signals[id])
            case do.WorkDistant(id=id, on=on):
                self._levers.work_distant(id, on)
            case do.HoldSiding(id=id, lie=lie):
                self.bus.sign(Happened.SIDING_HELD, id, lie or "neutral")
            case do.Accept(id=id):
                refusal = self._next_box.accept(id)
            case do.Disengage(id=id, on=on):
                self._next_box.disengage(id, on)
            case do.OrderRoute(id=id, sense=sense) if sense:
                refusal = self._missing(id) or self._orders.give(levers[id].legs[sense])
            case do.OrderRoute(id=id):
                self._orders.take_back(levers[id])
            case _:
                refusal = super().act(command)
        return refusal

    def _fit(self, key: Lever, fitted: bool) -> Refusal | None:
        """AS-12: the cams come and go with their key, so the other keys lock each other as before."""
        withdrawn = self.state.withdrawn
        if fitted == (key.id not in withdrawn):
            return None
        if refusal := refuse("key_turned", lever=key.id) if self.leg_of(key) else self.collar_on(key.id):
            return refusal
        (withdrawn.remove if fitted else withdrawn.append)(key.id)
        self._orders.take_back(key)
        self.bus.sign(Happened.CONTROL_WORKED, key.id, "key_fitted" if fitted else "key_withdrawn")
        return None

    def _missing(self, key_id: str) -> Refusal | None:
        return refuse("key_missing", lever=key_id) if key_id in self.state.withdrawn else None

    # A key's stroke

    def why_barred(self, leg: Leg) -> Refusal | None:
        if leg.lever not in self._grid.cells:
            return None
        in_the_way = (self._levers.why_in_the_way(each) for each in (leg, self._grid.outer.get(leg, leg)))
        return self._missing(leg.lever) or super().why_barred(leg) or next(filter(None, in_the_way), None)

    def tied(self, leg: Leg) -> tuple[Leg, ...]:
        key = self.box.held(self._grid.keys_over(leg)) or leg
        outer = self._grid.outer.get(key)
        return (key, outer) if outer and self.box.held([outer]) else (key,)

    def why_held(self, leg: Leg) -> Refusal | None:
        refusal = super().why_held(leg)
        return refusal and refuse(refusal.code, **refusal.facts | {"subject": self.tied(leg)[0].lever})

    def _call(self, leg: Leg, call: Call) -> None:
        if outer := self._grid.outer.get(leg):
            self._stroke_outer(outer, Call.FULL if call is Call.FULL else Call.NONE)
        if call > self.box.lock_of(leg).call:
            self._orders.key_turned(leg)
        super()._call(leg, call)

    def _stroke_outer(self, outer: Leg, call: Call) -> None:
        """Once locked, it stays so until the key is at neutral."""
        if call and not self.box.held([outer]):
            self.interlocking.lock(outer)  # never refused: it is plain track, which only this key now reaches
        if self.box.held([outer]) and self.box.lock_of(outer).call is not call:
            self.interlocking.call(outer, call)

    def _reverse(self, leg: Leg) -> Refusal | None:
        refusal = super()._reverse(leg)
        if not refusal:
            self._orders.key_turned(leg)
        return refusal

    # For those who think in routes

    def _key_for(self, outer: Leg) -> Leg:
        """The key that is turned over an outer leg, or else the one that would move the fewest points."""
        keys, planes = self._grid.keys_over(outer), self.box.state.planes

        def trouble(key: Leg) -> tuple[bool, int]:
            return bool(self.why_barred(key)), len(key.lies.items() - planes.items())

        return self.box.held(keys) or min(keys, key=trouble)

    def commands_for(self, stroke: Stroke) -> list[Command]:
        leg, goal = stroke
        if leg.lever not in self._grid.cells:
            key = self._key_for(leg)
            is_over = goal is Goal.OPEN or self.box.held([leg])
            return super().commands_for(Stroke(key, goal)) if is_over else []
        if goal is Goal.OPEN and leg in self._grid.outer:
            is_open = self.box.held([leg]) and self.box.lock_of(leg).call
            return [] if is_open else [MoveLever(id=leg.lever, sense=leg.sense, notch="C")]
        return super().commands_for(stroke)

    def arrange(self, route: Route, strokes: list[Stroke]) -> list[Stroke]:
        """The extra stroke is the key's, so the key is chosen before it."""
        key = route.legs[0]
        if key in self._grid.outer and len(route.legs) > 1 and Stroke(key, Goal.OPEN) in strokes:
            restoring = [each for each in strokes if each.goal is Goal.RELEASED]
            return [*restoring, Stroke(key, Goal.LOCKED), *(s for s in strokes if s.goal is Goal.OPEN)]
        return strokes

    def instruction(self, leg: Leg) -> dict[str, Any] | None:
        return super().instruction(leg) if leg.lever in self._grid.cells else None

    def instructions(self, route: Route) -> list[dict[str, Any]]:
        own = [leg for leg in route.legs if leg.lever in self._grid.cells]
        key = own[0] if own else self._key_for(route.legs[0])
        stops_short = key in self._grid.outer and self._grid.outer[key] not in route.legs
        if len(own) > 1:  # it crosses two chained tables
            return super().instructions(route)
        return [{"id": key.lever, "sense": key.sense, "notch": "C" if stops_short else self.full_stroke(key)}]

    def preliminaries(self, leg: Leg) -> list[Command]:
        return self._orders.still_to_order(leg)

    def invited(self) -> list[Leg]:
        return self._orders.legs()

    def chores(self) -> list[Command]:
        return [*self._levers.chores(), *self._next_box.chores(), *self._orders.chores()]

    # Wiring and view

    def listeners(self) -> Listeners:
        return {
            **super().listeners(),
            Happened.ROUTE_LOCKED: (self._next_box.on_route_locked,),
            Happened.ROUTE_RELEASED: (self._next_box.on_route_released,),
            Happened.LINE_OFFERED: (self._next_box.on_train_sent,),
            Happened.SECTION_CLEARED: (self._next_box.on_section_cleared,),
        }

    def tables(self) -> dict[str, Keyed | Whole]:
        state, keys, worked = self.state, self._grid.cells, (Happened.CONTROL_WORKED,)
        called = self.box.state.called_distants

        def key_rows() -> dict[str, Row]:
            delivered = [lever.id for lever in self.station.fitted_levers]
            return {id: self.lever_row(id) for id in keys if id in delivered or id not in state.withdrawn}

        def signal_lever(id: str) -> Row:
            return {"on": self._levers.path_of(self.station.signals[id]) is not None}

        def rows(ids: Collection[str], row: Callable[[str], Row]) -> Whole:
            return Whole(lambda: {id: row(id) for id in ids}, worked)

        return {
            **super().tables(),
            "levers": Whole(key_rows, (Happened.LEVER_MOVED, *worked)),
            "keys": rows(keys, lambda id: {"fitted": id not in state.withdrawn}),
            "distants": rows(self._levers.distants, lambda id: {"on": id in called}),
            "signal_levers": rows(self._levers.signals, signal_lever),
            "correspondence": rows(self._grid.shared_roads, lambda id: {"lamp": state.lamps.get(id)}),
            "route_orders": rows(state.orders, lambda id: {"sense": state.orders[id].value}),
        }
