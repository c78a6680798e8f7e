"""The stroke of each lever. The table can refuse it, and then the interlocking can.

normal - catch     the locking is done, and a home signal's route is taken, before anything moves (US-1)
catch - reversed   the points go over, or the signal is asked for
going, returning   where a power lever waits for its indication (US-3)
"""

from app.descubes.locks import Lock, Position, term, terms
from app.descubes.table import Given
from app.frames.frame import Frame
from app.frames.tower.commands import Target
from app.frames.tower.controls import Controls, Function
from app.frames.tower.state import Stage, TowerState
from app.interlocking import locking
from app.interlocking.box import Call
from app.kernel.agenda import Timer
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Aspect, Leg

Positions = dict[str, Position]  # by function

_AT_REST = {Stage.NORMAL: Position.NORMAL, Stage.REVERSED: Position.REVERSED}
_END_OF = {Stage.GOING: Stage.REVERSED, Stage.RETURNING: Stage.NORMAL}


class Levers:
    def __init__(self, frame: Frame[TowerState], controls: Controls) -> None:
        self._frame = frame
        self._controls = controls
        self._box = frame.box
        self._state = frame.state

    def stage(self, function: Function) -> Stage:
        return self._state.stages.get(function.name, Stage.NORMAL)

    def in_use(self, lever: str) -> Function:
        """The side to which a lever is thrown, or else its first."""
        own = self._controls.levers[lever]
        return next((each for each in own if each.name in self._state.stages), own[0])

    # The table (US-1)

    def positions(self) -> Positions:
        """US-2: until its rack has fallen, a lever that is back holds all that it held."""
        return {
            name: Position.MOVING
            if self._state.until_ms.get(name)
            else _AT_REST.get(self.stage(function), Position.MOVING)
            for name, function in self._controls.functions.items()
        }

    def refusing(self, function: Function, positions: Positions) -> list[Given]:
        table, moved = self._controls.table, positions | {function.name: Position.MOVING}
        return table.forbidding(sum(term(index, moved[name]) for index, name in enumerate(table.levers)))

    def others_in(self, lock: Lock, function: Function) -> list[tuple[Function, Position]]:
        named = ((self._controls.table.levers[index], position) for index, position in terms(lock))
        return [(self._controls.functions[name], held) for name, held in named if name != function.name]

    def why_locked(self, function: Function, positions: Positions) -> Refusal | None:
        for given in self.refusing(function, positions):
            facts = {"subject": function.lever, "lock": self._controls.table.write(given.lock)}
            others = [other for other, _ in self.others_in(given.lock, function)] or [function]
            if racked := next((other for other in others if self._state.until_ms.get(other.name)), None):
                return refuse("rack_falling", lever=racked.lever, seconds=str(self._state.rack_s), **facts)
            other = others[-1]
            stands = positions[other.name].name.lower()
            where = {"points": other.lever} if other.works_points else {}
            return refuse(
                "table_lock", lever=other.lever, stands=stands, row=str(given.line), **facts, **where
            )
        return None

    # The interlocking

    def why_points_held(self, function: Function) -> Refusal | None:
        """US-4: by a route that is not yet released, or by a vehicle on their track circuit."""
        id = function.lever
        for leg in self._box.holders(id):
            held = self._frame.why_held(leg) or refuse("plane_in_use", points=id, lever=leg.lever)
            return Refusal(held.code, held.facts | {"subject": id})
        return locking.why_fixed(self._box, id, subject=id)

    def is_left_closed(self, function: Function) -> bool:
        """US-4: a derail whose signal is back at stop, and which is free to be opened again."""
        is_closed = function.name in self._state.left_closed and self.stage(function) is Stage.REVERSED
        return is_closed and not (
            any(self._box.holders(function.lever)) or self.why_locked(function, self.positions())
        )

    def is_indicated(self, function: Function) -> bool:
        """Whether its points are detected where it has sent them, or its signals are proved at stop."""
        box, id = self._box.state, function.lever
        if function.works_points:
            return box.powered and box.detected[id] == box.planes[id]
        signals = (
            [id] if function.kind == "distant" else [leg.signal.id for leg in function.legs if leg.signal]
        )
        open_for_others = {
            leg.signal.id for leg in self._box.held_legs() if leg.signal and leg not in function.legs
        }
        return box.powered and all(
            box.proved[each] is Aspect.STOP for each in signals if each not in open_for_others
        )

    def _select(self, function: Function) -> Leg | None:
        """US-3: the points choose the arm."""
        points, planes = self._box.station.points, self._box.state.planes
        for leg in function.legs:
            if all(planes[id] == lie for id, lie in leg.lies.items() if points[id].bladed):
                return leg
        return None

    def _take_route(self, function: Function) -> Refusal | None:
        leg = self._select(function)
        if leg is None:
            return refuse("no_arm_selected", subject=function.lever)
        held = self._frame.leg_of(self._box.station.levers[leg.lever])
        if held and held is not leg:
            return refuse("other_sense", lever=held.lever, sense=held.sense)
        return self._frame.stuck(leg.lever) or (None if held else self._frame.interlocking.lock(leg))

    # The stroke

    def throw(self, function: Function, to: Target) -> Refusal | None:
        """As far as it will go."""
        stage = self.stage(function)
        if stage == to:
            return None
        # Nothing, not even a collar, keeps a signaller from closing a signal.
        if (function.works_points or to == "reversed" or stage is Stage.NORMAL) and (
            function.lever in self._state.collars
        ):
            return refuse("collar", lever=function.lever)
        if refusal := self._why_not(function, stage, to):
            return refusal
        if to == "reversed":
            return self._reverse(function)
        if stage in (Stage.GOING, Stage.REVERSED):
            self._drive(function, over=False)
        if to == "catch":
            self._reach(function, Stage.CATCH)
            return None
        return self._complete(function, Stage.RETURNING)

    def _why_not(self, function: Function, stage: Stage, to: Target) -> Refusal | None:
        if stage in _AT_REST and (refusal := self.why_locked(function, self.positions())):
            return refusal
        is_over = stage in (Stage.GOING, Stage.REVERSED)
        if function.works_points and (stage in _AT_REST or is_over != (to == "reversed")):
            return self.why_points_held(function)
        return self._take_route(function) if function.kind == "home" and stage is Stage.NORMAL else None

    def _reverse(self, function: Function) -> Refusal | None:
        if self.stage(function) is not Stage.GOING:
            self._drive(function, over=True)
        if function.works_points:
            return self._complete(function, Stage.GOING)
        if function.kind == "home" and self._controls.machine == "saxby":
            self._state.until_ms[function.name] = None
            self._frame.agenda.cancel(Timer.FRAME, function.name)
        self._reach(function, Stage.REVERSED)
        return None

    def _drive(self, function: Function, over: bool) -> None:
        interlocking, id = self._frame.interlocking, function.lever
        if function.works_points:
            points = self._box.station.points[id]
            interlocking.planes.set(id, next(lie for lie in points.lies if (lie != points.at_rest) == over))
        elif function.kind == "distant":
            interlocking.call_distant(id, over)
        elif leg := self._box.held(function.legs):
            interlocking.call(leg, Call.FULL if over else Call.NONE)

    def _complete(self, function: Function, part_way: Stage) -> Refusal | None:
        if self._controls.machine == "saxby" or self.is_indicated(function):
            self._reach(function, _END_OF[part_way])
            return None
        self._reach(function, part_way)
        code = "stroke_completing" if self._controls.machine == "low_pressure" else "indication_awaited"
        if function.works_points:
            return refuse(code, subject=function.lever, points=function.lever)
        return refuse(code, subject=function.lever)

    def _reach(self, function: Function, stage: Stage) -> None:
        frame, name = self._frame, function.name
        if stage is self.stage(function):
            return
        self._state.stages[name] = stage
        if stage is Stage.NORMAL:
            del self._state.stages[name]
            self._let_rack_fall(name)
            if name in self._state.left_closed:
                self._state.left_closed.remove(name)
        if leg := self._box.held(function.legs) if function.kind == "home" else None:
            frame.state.moved_by[leg.lever] = frame.bus.author or frame.state.moved_by.get(leg.lever, "")
            frame.bus.sign(
                Happened.LEVER_MOVED, leg.lever, "neutral" if stage is Stage.NORMAL else f"tower_{stage}"
            )
            frame.look_soon()
        else:
            frame.bus.sign(Happened.CONTROL_WORKED, function.lever, f"tower_{stage}")
        frame.settle()

    # What happens with no hand on the frame

    def review(self) -> None:
        """The low-pressure machine completes its strokes, and a route goes once its lever is back."""
        for name, stage in list(self._state.stages.items()):
            function = self._controls.functions[name]
            if self._controls.machine == "low_pressure" and stage in _END_OF and self.is_indicated(function):
                self._reach(function, _END_OF[stage])
        for leg in self._box.held_legs():
            if self.stage(self._controls.home_of[leg]) is Stage.NORMAL:
                self._release(leg)
        if not self._box.state.time_lock_on:
            for name in [name for name, until_ms in self._state.until_ms.items() if until_ms]:
                self.rack_has_fallen(name)

    def _release(self, leg: Leg) -> None:
        if self._frame.interlocking.release(leg, points_stay=True):
            return  # it is held, and is tried again later
        functions, left_closed = self._controls.functions, self._state.left_closed
        derails = (id for id in leg.lies if id in functions and functions[id].kind == "derail")
        left_closed += [id for id in derails if id not in left_closed]

    def _let_rack_fall(self, name: str) -> None:
        frame, racks = self._frame, self._state.until_ms
        if name in racks and racks[name] is None:
            racks[name] = until_ms = frame.agenda.now_ms + self._state.rack_s * 1000
            frame.agenda.set(Timer.FRAME, name, until_ms)

    def rack_has_fallen(self, name: str) -> None:
        del self._state.until_ms[name]
        self._frame.agenda.cancel(Timer.FRAME, name)
        self._frame.bus.emit(
            Happened.CONTROL_WORKED, self._controls.functions[name].lever, "tower_rack_fallen"
        )
