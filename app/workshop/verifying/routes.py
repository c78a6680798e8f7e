"""Each route is set, run over and released."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from app.frames.frame import Goal, Stroke
from app.kernel.events import Happened
from app.kernel.faults import Fault
from app.layout.model import Leg, LeverRole, PlaceKind, Route, Signal
from app.simulation.commands import AddTrain
from app.workshop.verifying.bench import Bench, Mark
from app.workshop.verifying.findings import Findings, Topic
from app.workshop.verifying.survey import Survey
from app.workshop.verifying.trials import Trials, facts_of
from app.world.trains.driver import SIGNAL_GAP_M
from app.world.trains.train import MIN_LENGTH_M

TRAIN = "1"
TRAIN_M = 100.0
MARGIN_M = 10  # so that it stands wholly inside the place at each end
RUN_MS, MAX_RUNS = 300_000, 24
# How long before its train a signal is put back, as shares of the time lock. Braking at most doubles that.
LAST_MOMENTS = (1, 0.8, 0.65, 0.55)


class RouteTrials(Trials):
    def __init__(self, bench: Bench, survey: Survey, findings: Findings) -> None:
        super().__init__(bench, survey, findings)
        self.runs: Counter[str] = Counter()

    def set(self, route: Route) -> Mark | None:
        """Gives the box with the route open, if it does open."""
        bench, expect = self.bench, self.findings.expect
        bench.rewind(bench.rest)
        refusal = self.open(route)
        is_set = not refusal and all(map(bench.holds, route.legs))
        if not expect(Topic.ROUTES, "not_set", is_set, refusal, **facts_of(route)):
            return None
        own = [block.signal for block in self.survey.blocks(route)]
        passed = [
            expect(Topic.ROUTES, "stays_closed", bench.is_open(signal), signal=signal.id, **facts_of(route))
            for signal in own
        ]
        for leg in route.legs:
            for id, lie in self.survey.bladed([leg]).items():
                lies_right = bench.lie_of(id) == lie
                passed.append(
                    expect(Topic.POINTS, "lie_wrong", lies_right, lever=leg.lever, points=id, lie=lie)
                )
        stray = self._open_signal(but=[*own, *(leg.signal for leg in self._worked_with(route))])
        expect(Topic.ROUTES, "stray_signal", not stray, signal=stray, **facts_of(route))
        return bench.mark() if all(passed) else None

    def run(self, route: Route, opened: Mark) -> None:
        bench, expect = self.bench, self.findings.expect
        bench.rewind(opened)
        self._release(route, "not_cancelled")
        bench.rewind(opened)
        self.runs["train" if self._takes_a_train(route) else "circuits"] += 1
        if not self._takes_a_train(route):
            self._shunt_circuits(route)
        elif not self._run_train(route):
            return
        still_open = self._open_signal()
        expect(Topic.ROUTES, "open_behind_train", not still_open, signal=still_open, **facts_of(route))
        if route.destination.kind is not PlaceKind.PLATFORM or self.station.directional:
            bench.clear_trains()  # at a signal, its tail may still be on the points
        bench.outwait_time_locks()
        self._release(route, "not_released")
        entry = route.legs[0].signal
        is_run_into = entry and route.origin.kind is PlaceKind.LINE and self._takes_a_train(route)
        if entry and is_run_into and self.station.rules.time_lock_ms and self.is_new(entry):
            self._put_back_late(route, opened, entry)

    def try_wrong_ways(self) -> None:
        for lever in self.station.fitted_levers:
            for leg in lever.legs.values():
                is_against = any(
                    place.kind is PlaceKind.LINE and not allows
                    for place, allows in (
                        (leg.origin, leg.origin.inbound or self.station.directional),
                        (leg.destination, leg.destination.outbound),
                    )
                )
                if is_against:
                    self._forbid_alone(leg, "against_line")
                elif self.survey.needs_way_on(leg):
                    self._forbid_alone(leg, "leads_nowhere")

    def _forbid_alone(self, leg: Leg, code: str) -> None:
        bench = self.bench
        bench.rewind(bench.rest)
        for command in bench.frame.commands_for(Stroke(leg, Goal.LOCKED)):
            if self.box_takes(command):
                bench.send(command, leg)
        bench.settle()
        is_alone = bench.holds(leg) and (code == "against_line" or not any(map(bench.holds, leg.onward)))
        ends = {"origin": leg.origin.id, "destination": leg.destination.id}
        self.findings.expect(Topic.ROUTES, code, not is_alone, lever=leg.lever, **ends)

    def _open_signal(self, but: Collection[Signal | None] = ()) -> str:
        worked = (signal for signal in self.station.signals.values() if signal.legs)
        return next((s.id for s in worked if self.bench.is_open(s) and s not in but), "")

    def _worked_with(self, route: Route) -> list[Leg]:
        """A last notch may also give the road beyond, where that has no lever of its own."""
        beyond = filter(self.bench.holds, route.legs[-1].onward)
        return [leg for leg in beyond if self.station.levers[leg.lever].role is LeverRole.AUXILIARY]

    def _release(self, route: Route, code: str) -> None:
        refusal = self.bench.release([*route.legs, *self._worked_with(route)])
        is_at_rest = not self.bench.state.box.locks and not self._open_signal()
        self.findings.expect(Topic.ROUTES, code, is_at_rest, refusal, **facts_of(route))

    def _takes_a_train(self, route: Route) -> bool:
        """Whether one can be put down at the first signal, and will not stop short of the last circuit."""
        origin, last = route.origin, route.legs[-1]
        ground = self.survey.ground[last]
        room_m = sum(
            step.piece.length_m for step in ground.steps if step.piece.section == ground.circuits[-1]
        )
        if room_m <= SIGNAL_GAP_M:
            return False
        is_cramped = origin.length_m < MIN_LENGTH_M + MARGIN_M
        if origin.is_through and (is_cramped or not self._is_the_only_way_out(route)):
            return False
        return origin.ends_routes and origin.inbound and bool(route.legs[0].signal)

    def _is_the_only_way_out(self, route: Route) -> bool:
        """At a through platform, only where it is bound for tells a train which way to face."""
        ways = self.station.moves.get((route.origin.id, route.destination.id), ())
        return route.destination.ends_routes and {way.legs[0].signal for way in ways} == {
            route.legs[0].signal
        }

    def _add_train(self, route: Route) -> None:
        ends = (place for place in (route.origin, route.destination) if place.kind is not PlaceKind.LINE)
        room_m = min([TRAIN_M, *(place.length_m - MARGIN_M for place in ends if place.length_m)])
        length_m = max(MIN_LENGTH_M, int(room_m))
        to = route.destination.id if route.origin.is_through else None
        self.bench.send(AddTrain(id=TRAIN, at=route.origin.id, length_m=length_m, to=to))

    def _run_train(self, route: Route) -> bool:
        bench, expect = self.bench, self.findings.expect
        self._add_train(route)
        for _ in range(MAX_RUNS):
            bench.wait(RUN_MS)
            train = bench.state.world.trains.get(TRAIN)
            if not train or train.standing:
                break
        incident = next((each.kind for each in bench.state.world.incidents), "")
        if not expect(Topic.ROUTES, "incident", not incident, incident=incident, **facts_of(route)):
            return False
        entered = (event.detail for event in bench.events if event.kind is Happened.TRAIN_ENTERED)
        missed = next((id for id in self.survey.circuits(route.legs) if id not in entered), "")
        return expect(Topic.ROUTES, "not_run", not missed, section=missed, **facts_of(route))

    def _shunt_circuits(self, route: Route) -> None:
        """As a train would, where none can be put down."""
        bench, circuits = self.bench, self.survey.circuits(route.legs)
        bench.fail(Fault.SECTION_OCCUPIED, circuits[0])
        for behind, ahead in pairwise(circuits):
            bench.fail(Fault.SECTION_OCCUPIED, ahead)
            bench.fail(Fault.SECTION_OCCUPIED, behind, on=False)
        bench.fail(Fault.SECTION_OCCUPIED, circuits[-1], on=False)
        bench.settle()

    def _put_back_late(self, route: Route, opened: Mark, signal: Signal) -> None:
        """US-2: the time lock must outlast a train that is too near to stop."""
        bench, lock_ms = self.bench, self.station.rules.time_lock_ms
        bench.rewind(opened)
        self._add_train(route)
        start_ms = bench.simulation.now_ms
        while not self.happened(Happened.TRAIN_PASSED, TRAIN) and bench.simulation.now_ms < start_ms + RUN_MS:
            bench.wait(1000)
        takes_ms = bench.simulation.now_ms - start_ms
        for share in LAST_MOMENTS:
            bench.rewind(opened)
            self._add_train(route)
            bench.wait(takes_ms - round(share * lock_ms) - 1000)
            bench.work(route.legs[0], Goal.LOCKED)
            bench.settle()
            bench.outwait_time_locks()
            if self.happened(Happened.TRAIN_PASSED, TRAIN):
                continue
            bench.release(route.legs[:1])
            is_free = not bench.holds(route.legs[0])
            bench.wait(RUN_MS)
            overruns = is_free and self.happened(Happened.TRAIN_PASSED, TRAIN)
            seconds = str(lock_ms // 1000)
            self.findings.expect(
                Topic.HOLDING, "time_lock_short", not overruns, signal=signal.id, seconds=seconds
            )
