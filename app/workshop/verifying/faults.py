"""On an open route, each set of points gapes, each circuit is occupied, and each hold is pulled against."""

from functools import partial

from app.frames.frame import Goal
from app.frames.key_table.commands import Disengage
from app.interlocking.indications import disagreeing_points
from app.kernel.events import Happened
from app.kernel.faults import SUPPLY, Fault
from app.layout.model import Leg, PlaceKind, Route
from app.workshop.verifying.bench import Mark
from app.workshop.verifying.findings import Topic
from app.workshop.verifying.survey import Block
from app.workshop.verifying.trials import Trials

BATTERIES_FLAT_MS = 3_600_000


class FaultTrials(Trials):
    def try_all(self, route: Route, opened: Mark) -> None:
        blocks = list(self.survey.blocks(route))
        for index, leg in enumerate(route.legs):
            over = [block for block in blocks if leg in block.legs]
            for points in self.survey.bladed([leg]):
                self._gape(opened, points, over)
                if self.is_new("points", leg, points):
                    self._gape_beforehand(route, points, over)
                    self._move_under_train(route, leg, points)
            for section in self.survey.ground[leg].circuits:
                self._occupy(opened, section, over, route.legs[index:])
                for block in over:
                    if self.is_new("circuit", block.signal, leg, section):
                        self._call_over_train(route, opened, section, block)
            if self.is_new("supply", leg):
                self._cut_supply(opened, leg)
        for block in blocks:
            if self.is_new(block):
                self._stick_signal(opened, block)
                self._put_back_before_train(opened, block)
                self._leave_lever_short(opened, block)
                self._bar_road(opened, block)

    def _gape(self, opened: Mark, points: str, over: list[Block]) -> None:
        """PN-5 and PN-18."""
        bench, expect = self.bench, self.findings.expect
        bench.rewind(opened)
        bench.fail(Fault.POINTS_GAPING, points)
        bench.settle()
        for block in over:
            self.forbid_open(Topic.POINTS, "open_over_gaping", block, points=points)
        expect(Topic.POINTS, "no_alarm", points in disagreeing_points(bench.frame.box), points=points)
        bench.fail(Fault.POINTS_GAPING, points, on=False)
        bench.settle()
        for block in over:
            is_open = bench.is_open(block.signal)
            expect(Topic.POINTS, "not_reopened", is_open, signal=block.signal.id, points=points)

    def _gape_beforehand(self, route: Route, points: str, over: list[Block]) -> None:
        self.bench.rewind(self.bench.rest)
        self.bench.fail(Fault.POINTS_GAPING, points)
        self.open(route)
        for block in over:
            self.forbid_open(Topic.POINTS, "open_over_gaping", block, points=points)

    def _move_under_train(self, route: Route, leg: Leg, points: str) -> None:
        """PN-10."""
        bench = self.bench
        if self.survey.bladed([leg])[points] == self.station.points[points].at_rest:
            return
        for section in dict.fromkeys(self.station.points[points].sections):
            bench.rewind(bench.rest)
            bench.fail(Fault.SECTION_OCCUPIED, section)
            bench.set(route, Goal.LOCKED)
            has_moved = partial(self.happened, Happened.BLADES_OPENED, points)
            self.findings.forbid(
                Topic.POINTS, "moved_under_train", has_moved, (), points=points, section=section
            )

    def _occupy(self, opened: Mark, section: str, over: list[Block], onward: tuple[Leg, ...]) -> None:
        """PN-11, then PN-7 and PN-8. `onward` starts with the leg that the circuit is on."""
        bench, own = self.bench, onward[0]
        bench.rewind(opened)
        bench.fail(Fault.SECTION_OCCUPIED, section)
        bench.settle()
        for block in over:
            self.forbid_open(Topic.CIRCUITS, "open_over_occupied", block, section=section)
        if section not in self.survey.ground[own].zone:
            return
        held = onward[1:] if self.survey.is_flexible(own) else onward
        bench.outwait_time_locks()
        # The farthest first, so that each is tried while all those before it are still as they were.
        for index, leg in reversed(list(enumerate(held, start=len(onward) - len(held)))):
            bench.release([leg])
            code = "released_under_train" if leg is own else "released_ahead_of_train"
            self.forbid_release(Topic.CIRCUITS, code, leg, onward[: index + 1], section=section)

    def _call_over_train(self, route: Route, opened: Mark, section: str, block: Block) -> None:
        """PN-11 and PN-12: it does not open again by itself, nor when asked while the circuit is occupied."""
        bench = self.bench
        bench.rewind(opened)
        bench.fail(Fault.SECTION_OCCUPIED, section)
        bench.fail(Fault.SECTION_OCCUPIED, section, on=False)
        bench.settle()
        self.forbid_open(Topic.CIRCUITS, "reopened_by_itself", block, section=section)
        to_platform = route.destination.kind is PlaceKind.PLATFORM and section in route.destination.sections
        if to_platform and any(leg.origin.depot for leg in route.legs):
            return  # an engine from the depot may run up to its train
        bench.rewind(opened)
        bench.work(block.legs[0], Goal.LOCKED)
        bench.fail(Fault.SECTION_OCCUPIED, section)
        bench.set(route)
        self.forbid_open(Topic.CIRCUITS, "open_over_occupied", block, section=section)

    def _cut_supply(self, opened: Mark, leg: Leg) -> None:
        """PN-21. The signals are put back first, so that it is not their lost proof which holds the lever."""
        bench = self.bench
        bench.rewind(opened)
        bench.release([each for each in bench.frame.box.back_from(leg) if each not in bench.frame.tied(leg)])
        if not bench.holds(leg):
            return
        bench.fail(Fault.BOX_SUPPLY, SUPPLY)
        bench.wait(BATTERIES_FLAT_MS)
        bench.release([leg])
        self.forbid_release(Topic.HOLDING, "released_without_current", leg, (leg,))

    def _stick_signal(self, opened: Mark, block: Block) -> None:
        """PN-6."""
        self.bench.rewind(opened)
        self.bench.fail(Fault.SIGNAL_STUCK, block.signal.id)
        self._pull_against(block, "released_signal_off")

    def _put_back_before_train(self, opened: Mark, block: Block) -> None:
        """US-2."""
        bench, lock_ms = self.bench, self.station.rules.time_lock_ms
        if not (lock_ms and block.signal.approach):
            return
        bench.rewind(opened)
        bench.fail(Fault.SECTION_OCCUPIED, block.signal.approach[0])
        ends_ms = bench.simulation.now_ms + lock_ms
        bench.work(block.legs[0], Goal.LOCKED)
        bench.settle()
        if (left_ms := ends_ms - bench.simulation.now_ms) > 1000:
            bench.wait(left_ms - 1000)
            self._pull_against(block, "released_too_soon")
        bench.fail(Fault.SECTION_OCCUPIED, block.signal.approach[0], on=False)
        bench.outwait_time_locks()
        refusal = bench.release([*reversed(list(bench.frame.box.back_from(block.legs[0]))), *block.legs])
        is_free = not any(map(bench.holds, block.legs))
        self.findings.expect(Topic.HOLDING, "held_for_ever", is_free, refusal, signal=block.signal.id)

    def _pull_against(self, block: Block, code: str) -> None:
        for leg in reversed(block.legs):
            self.bench.work(leg, Goal.RELEASED)
            self.forbid_release(Topic.HOLDING, code, leg, block.legs, signal=block.signal.id)

    def _leave_lever_short(self, opened: Mark, block: Block) -> None:
        """A signal needs every lever of its route."""
        bench = self.bench
        for leg in block.legs:
            bench.rewind(opened)
            bench.work(leg, Goal.LOCKED)
            bench.settle()
            self.forbid_open(Topic.HOLDING, "open_without_lever", block, block.legs, lever=leg.lever)

    def _bar_road(self, opened: Mark, block: Block) -> None:
        """AS-8, where the next box has a switch for that."""
        switch = Disengage(id=block.legs[-1].destination.id)
        if type(switch) in self.bench.frame.commands and self.box_takes(switch):
            self.bench.rewind(opened)
            self.bench.send(switch)
            self.bench.settle()
            self.forbid_open(Topic.HOLDING, "open_to_barred_road", block, place=switch.id)
