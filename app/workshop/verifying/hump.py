"""A hump's own controls (US-5), beside the locked routes that the other trials cover."""

from functools import partial

from app.frames.frame import Goal
from app.frames.push_buttons.commands import PressPointsButton, TurnRoadManette, WorkHumpSignal
from app.kernel.events import Happened
from app.kernel.faults import Fault
from app.layout.model import Aspect, Leg
from app.layout.station import Hump
from app.workshop.verifying.findings import Topic
from app.workshop.verifying.trials import Trials

PUSH = WorkHumpSignal(pace="slow")


class HumpTrials(Trials):
    def try_all(self, hump: Hump) -> None:
        for id in self.station.points:
            self._press_under_wheel(id)
        for leg in hump.roads.values():
            self._turn_manette(leg)
            self._push_and_lock(hump, leg)

    def _press_under_wheel(self, points: str) -> None:
        bench, section = self.bench, self.station.points[points].sections[0]
        bench.rewind(bench.rest)
        bench.fail(Fault.SECTION_OCCUPIED, section)
        bench.send(PressPointsButton(id=points, lie="right" if bench.lie_of(points) == "left" else "left"))
        has_moved = partial(self.happened, Happened.BLADES_OPENED, points)
        self.findings.forbid(Topic.POINTS, "moved_under_train", has_moved, (), points=points, section=section)

    def _turn_manette(self, leg: Leg) -> None:
        bench = self.bench
        bench.rewind(bench.rest)
        bench.send(TurnRoadManette(road=leg.destination.id))
        bench.settle()
        for id, lie in self.survey.bladed([leg]).items():
            lies_right = bench.lie_of(id) == lie
            self.findings.expect(Topic.POINTS, "lie_wrong", lies_right, lever=leg.lever, points=id, lie=lie)

    def _push_and_lock(self, hump: Hump, leg: Leg) -> None:
        """In either order."""
        bench = self.bench
        lock, push = partial(bench.work, leg, Goal.LOCKED), partial(bench.send, PUSH)

        def is_both() -> bool:
            return bench.holds(leg) and bench.aspect(hump.signal) is Aspect.SHUNT

        for first, second in ((push, lock), (lock, push)):
            bench.rewind(bench.rest)
            first()
            second()
            facts = {"signal": hump.signal.id, "lever": leg.lever}
            self.findings.forbid(Topic.HOLDING, "pushing_over_route", is_both, (leg,), **facts)
