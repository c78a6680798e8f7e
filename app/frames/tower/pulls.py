"""The order in which levers are pulled for a route. It is read from the table, so any table will do."""

from typing import NamedTuple

from app.descubes.locks import Position, length
from app.frames.frame import AnyFrame
from app.frames.tower.commands import Target, Throw
from app.frames.tower.controls import Controls, Function
from app.frames.tower.levers import Levers, Positions
from app.frames.tower.state import Stage
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg


class Pull(NamedTuple):
    function: Function
    to: Target

    def as_command(self) -> Throw:
        return Throw(id=self.function.lever, to=self.to, side=self.function.side)


class Pulls:
    def __init__(self, frame: AnyFrame, controls: Controls, levers: Levers) -> None:
        self._frame = frame
        self._controls = controls
        self._levers = levers

    def _road(self, leg: Leg) -> list[Pull]:
        """Points first and derails last, each after whatever the table asks for."""
        return self._plan(self._wanted(leg), self._controls.home_of[leg], self._levers.positions())

    def closing(self, leg: Leg, to: Target) -> list[Pull]:
        home, stage = self._controls.home_of[leg], self._levers.stage
        if self._frame.box.held(home.legs) is not leg or stage(home) == to:
            return []
        distants = [each for each in self._controls.distants_of(leg) if stage(each) is not Stage.NORMAL]
        return [*(Pull(each, "normal") for each in distants), Pull(home, to)]

    def opening(self, leg: Leg, to: Target) -> list[Pull]:
        home, stage = self._controls.home_of[leg], self._levers.stage
        if not self._frame.box.held([leg]):
            pulls = [*self._road(leg), Pull(home, to)]
        elif to == "catch":
            return self.closing(leg, to)
        else:
            pulls = [] if stage(home) is Stage.REVERSED else [Pull(home, to)]
        distants = self._controls.distants_of(leg) if to == "reversed" else []
        return pulls + [Pull(each, to) for each in distants if stage(each) is not Stage.REVERSED]

    def why_barred(self, leg: Leg) -> Refusal | None:
        """What would stop one of its pulls, once the levers of spent routes were back."""
        levers, controls, box = self._levers, self._controls, self._frame.box
        home, positions = controls.home_of[leg], self._levers.positions()
        if box.held([leg]):
            return None
        for spent in filter(self._frame.is_spent, box.held_legs()):
            back = [controls.home_of[spent], *controls.distants_of(spent)]
            positions |= {each.name: Position.NORMAL for each in back}
        for function, to in (*self._plan(self._wanted(leg), home, dict(positions)), Pull(home, "reversed")):
            id, stage = function.lever, levers.stage(function)
            if id in self._frame.state.collars:
                return refuse("collar", lever=id)
            is_contrary = stage is (Stage.GOING if to == "normal" else Stage.RETURNING)
            if is_contrary and function.works_points and not levers.is_indicated(function):
                return refuse("lever_on_its_way", lever=id, points=id)
            if refusal := levers.why_locked(function, positions):
                return refusal
            positions[function.name] = Position[to.upper()]
        return None

    def tidying(self) -> list[Pull]:
        """Signals go back behind their trains; then idle derails are opened (US-4), and points put normal."""
        levers, box = self._levers, self._frame.box
        behind = [leg for leg in box.held_legs() if box.lock_of(leg).used and box.lock_of(leg).put_back]
        pulls = [pull for leg in behind for pull in self.closing(leg, "normal")]
        off = [each for each in self._controls.functions.values() if levers.stage(each) is not Stage.NORMAL]
        # While any points are on their way, a route may be half set.
        if all(levers.is_indicated(each) for each in off if each.works_points):
            pulls += [Pull(each, "normal") for each in off if self._is_idle(each)]
        positions = levers.positions()
        return [pull for pull in pulls if not levers.why_locked(pull.function, positions)]

    def _is_idle(self, function: Function) -> bool:
        """Whether a lever is off normal for no route, and is free to go back."""
        levers = self._levers
        if function.kind == "home" or levers.stage(function) is Stage.NORMAL:
            return False
        is_held = (
            levers.why_points_held(function) if function.works_points else self._frame.box.held(function.legs)
        )
        is_collared = function.lever in self._frame.state.collars
        return not (is_held or is_collared or levers.why_locked(function, levers.positions()))

    def _wanted(self, leg: Leg) -> Positions:
        over = [self._controls.functions[id] for id in leg.lies if self._frame.station.points[id].bladed]
        return {
            each.name: Position.REVERSED if leg in each.legs else Position.NORMAL
            for each in sorted(over, key=lambda each: each.kind == "derail")
        }

    def _plan(self, wanted: Positions, home: Function, positions: Positions) -> list[Pull]:
        pulls: list[Pull] = []

        def free(function: Function, waiting: tuple[Function, ...]) -> None:
            """Only points are moved out of the way: a signal lever is another route's business."""
            for given in self._levers.refusing(function, positions):
                others = self._levers.others_in(given.lock, function)
                if len(others) == length(given.lock):
                    continue  # it holds an earlier pull, which must wait for that signal or its time lock
                for other, held in others:
                    away = Position.REVERSED if held is Position.NORMAL else Position.NORMAL
                    away = wanted.get(other.name, away) if held is Position.MOVING else away
                    if other.works_points and other not in waiting and wanted.get(other.name, away) is away:
                        bring(other, away, waiting)
                        break

        def bring(function: Function, position: Position, waiting: tuple[Function, ...]) -> None:
            if positions[function.name] is not position:
                free(function, (*waiting, function))
                positions[function.name] = position
                pulls.append(Pull(function, "normal" if position is Position.NORMAL else "reversed"))

        for name, position in wanted.items():
            bring(self._controls.functions[name], position, ())
        free(home, ())
        return pulls
