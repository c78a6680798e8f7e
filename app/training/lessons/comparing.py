"""Where a trainee's copy of the frame differs from the robot's."""

from typing import Any

from app.frames.advice import advise_on
from app.frames.frame import AnyFrame
from app.layout.conflicts import in_conflict
from app.layout.model import Leg, Route
from app.simulation.simulation import Simulation
from app.simulation.tuition import DryRunState, Move, Remark
from app.training.lessons.cues import routes_onward
from app.world.traffic.movements import Stage, ways

VERDICTS = ("same", "other", "late", "missed", "wrong")
IN_TIME_MS = 30_000  # after the robot's signal has opened
AS_DIRECT = 1.1  # times the length of the robot's route
SOON_MS = 180_000  # a route may be set this long before its train wants it
KEPT_REMARKS = 20


class Examiner:
    def __init__(self, live: Simulation, copy: AnyFrame, state: DryRunState) -> None:
        self._live = live
        self._box = live.frame.box
        self._copy = copy
        self._state = state
        self._new: list[Remark] = []

    def spend_levers(self) -> bool:
        """No train runs over the copy, so its levers are marked as used once the real one has gone by."""
        spent = False
        for move in self._state.moves.values():
            robots = [leg for leg in self._route(move.legs).legs if not self._is_behind(leg, move)]
            same = move.shadow == move.legs
            for leg in self._route(move.shadow).legs:
                lock = self._copy.box.state.locks.get(leg.id)
                if lock and leg.id not in move.spent and (leg not in robots if same else not robots):
                    lock.used = lock.put_back = spent = True
                    move.spent.append(leg.id)
        return spent

    def compare(self) -> list[Remark]:
        """The remarks that are new."""
        self._new = []
        for key, move in list(self._state.moves.items()):
            if all(self._is_behind(leg, move) for leg in self._route(move.legs).legs):
                del self._state.moves[key]
                if not move.judged:
                    self._miss(move)
        self._watch_robot()
        for move in self._state.moves.values():
            if move.judged:
                self._look_for_haste(move)
            else:
                self._judge(move)
        self._look_for_strays()
        self._mark_cuts()
        return self._new

    def unrepeated(self) -> list[dict[str, Any]]:
        return [
            self._facts(move) | {"levers": self._levers(move.legs), "until_ms": move.set_ms + IN_TIME_MS}
            for move in self._state.moves.values()
            if not move.judged
        ]

    def _is_behind(self, leg: Leg, move: Move) -> bool:
        """Whether the move's train has done with a lever of the robot's, which may be set again at once."""
        frame = self._live.frame
        if leg.id not in move.behind and (not self._box.held([leg]) or frame.is_spent(leg)):
            move.behind.append(leg.id)
        return leg.id in move.behind

    def _watch_robot(self) -> None:
        movements = self._live.world.traffic.schedule.movements
        for id, legs in self._live.state.robot.plans.items():
            route = self._route(legs)
            key, signal = f"{id} {route.origin.id}", route.legs[0].signal
            is_new = id in movements and key not in self._state.moves and signal and self._box.is_open(signal)
            if is_new and not advise_on(self._live.frame, route).strokes:
                self._state.moves[key] = Move(movements[id].train, list(legs), self._live.now_ms)

    def _judge(self, move: Move) -> None:
        robots = self._route(move.legs)
        routes = ways(self._live.station, robots.origin.id, robots.destination.id)
        route = next(filter(self._is_set_afresh, (robots, *routes)), None)
        if route is None:
            return
        move.judged, move.shadow = True, [leg.id for leg in route.legs]
        seconds = (self._live.now_ms - move.set_ms) // 1000
        facts = self._facts(move) | {"yours": self._levers(move.shadow), "robots": self._levers(move.legs)}
        if route != robots and (hindered := self._hindered_by(route, move)):
            self._remark("wrong", "in_the_way", facts | {"other": hindered})
        elif route.length_m > robots.length_m * AS_DIRECT:
            self._remark("wrong", "roundabout", facts)
        elif seconds * 1000 > IN_TIME_MS:
            self._remark("late", "late", facts | {"seconds": str(seconds)})
        else:
            verdict = "same" if route == robots else "other"
            self._remark(verdict, verdict, facts)

    def _is_set_afresh(self, route: Route) -> bool:
        locks = self._copy.box.state.locks
        if any(leg.id not in locks for leg in route.legs) or route.legs[0].id in self._taken():
            return False
        return not locks[route.legs[0].id].used and not advise_on(self._copy, route).strokes

    def _taken(self) -> list[str]:
        """Legs of the copy that stand for a move which is still going on."""
        return [id for move in self._state.moves.values() for id in move.shadow if id not in move.spent]

    def _hindered_by(self, route: Route, move: Move) -> str | None:
        """The train of another of the robot's moves, that this route would have shut out."""
        for other in self._state.moves.values():
            held = [leg for leg in self._route(other.legs).legs if leg.id not in other.behind]
            if other is not move and any(a is b or in_conflict(a, b) for a in route.legs for b in held):
                return other.train
        return None

    def _miss(self, move: Move) -> None:
        self._remark("missed", "missed", self._facts(move) | {"robots": self._levers(move.legs)})
        route = self._route(move.legs)
        begun = routes_onward(self._live.station, route.origin.id, route.destination.id)
        # What the trainee had begun is marked once, as missed, and not again as a wrong lever.
        self._state.astray += [leg.id for leg in self._unused() if any(leg in each.legs for each in begun)]

    def _look_for_haste(self, move: Move) -> None:
        gone = [id for id in move.shadow if id not in move.spent and id not in self._copy.box.state.locks]
        if gone:
            self._remark("wrong", "too_soon", self._facts(move) | {"lever": self._levers(gone[:1])})
            move.spent += gone

    def _unused(self) -> list[Leg]:
        box, taken = self._copy.box, self._taken()
        return [leg for leg in box.held_legs() if not box.lock_of(leg).used and leg.id not in taken]

    def _look_for_strays(self) -> None:
        """The levers of one wrong route count once."""
        unused = self._unused()
        known = [leg for leg in unused if leg.id in self._state.astray]
        wanted = self._wanted() if len(known) < len(unused) else set()
        new = [leg for leg in unused if leg not in known and leg not in wanted]
        self._state.astray = [leg.id for leg in known + new]
        for leg in new:
            if self._copy.instruction(leg) and not any(each in leg.onward for each in known + new):
                facts = {"lever": leg.lever, "from": leg.origin.id, "to": leg.destination.id}
                self._remark("wrong", "unwanted", facts)

    def _wanted(self) -> set[Leg]:
        station, soon_ms = self._live.station, self._live.now_ms + SOON_MS
        moves = [self._route(move.legs) for move in self._state.moves.values() if not move.judged]
        ends = [(route.origin.id, route.destination.id) for route in moves] + [
            (movement.at, movement.to)
            for movement in self._live.world.traffic.schedule.movements.values()
            if movement.to and movement.start_ms <= soon_ms and movement.stage is not Stage.MOVING
        ]
        return {leg for end in ends for route in routes_onward(station, *end) for leg in route.legs}

    def _mark_cuts(self) -> None:
        """At a hump: as each cut reaches the first points, the copy's must lie for its road."""
        hump, foreman = self._live.station.hump, self._live.world.foreman
        if not (hump and foreman):
            return
        running = {f"{cut.train} {cut.number}": cut for cut in foreman.cuts_in_hand()[0]}
        for key, cut in running.items():
            if key not in self._state.cuts:
                is_set = hump.roads[cut.road].lies.items() <= self._copy.box.state.planes.items()
                verdict = "same" if is_set else "missed"
                self._remark(
                    verdict, f"cut_{verdict}", {"train": cut.train, "cut": str(cut.number), "to": cut.road}
                )
        self._state.cuts = list(running)

    def _remark(self, verdict: str, code: str, facts: dict[str, str]) -> None:
        remark = Remark(self._live.now_ms, verdict, code, facts)
        self._state.tally[verdict] = self._state.tally.get(verdict, 0) + 1
        self._state.remarks = [*self._state.remarks, remark][-KEPT_REMARKS:]
        self._new.append(remark)

    def _route(self, ids: list[str]) -> Route:
        return Route(tuple(self._live.station.legs[id] for id in ids))

    def _levers(self, ids: list[str]) -> str:
        """In the order of working."""
        return "·".join(self._live.station.levers_on(self._route(ids))[::-1])

    def _facts(self, move: Move) -> dict[str, str]:
        route = self._route(move.legs)
        return {"train": move.train, "from": route.origin.id, "to": route.destination.id}
