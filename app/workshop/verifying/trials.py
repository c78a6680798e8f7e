"""What every kind of trial starts from."""

from collections.abc import Hashable
from functools import partial

from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.kernel.refusal import Refusal
from app.layout.model import Leg, Route, SignalKind
from app.simulation.commands import Permit
from app.workshop.ends import ends_of
from app.workshop.verifying.bench import Bench
from app.workshop.verifying.findings import Findings, Topic
from app.workshop.verifying.survey import Block, Survey


class Trials:
    def __init__(self, bench: Bench, survey: Survey, findings: Findings) -> None:
        self.bench = bench
        self.survey = survey
        self.findings = findings
        self.station = bench.station
        self._tried: set[Hashable] = set()

    def is_new(self, *trial: Hashable) -> bool:
        """For a trial that would be the same on every route that shares these legs."""
        is_new = trial not in self._tried
        self._tried.add(trial)
        return is_new

    def box_takes(self, command: Command) -> bool:
        try:
            self.bench.simulation.check(command)
        except InputError:
            return False
        return True

    def open(self, route: Route) -> Refusal | None:
        """PN-14: a ground signal needs its button to lead into a stabling road."""
        if route.destination.stabling and any(_has_ground_signal(leg) for leg in route.legs):
            button = Permit(kind="set_back", id=route.destination.id)
            if self.box_takes(button):
                self.bench.send(button)
        return self.bench.set(route)

    def forbid_open(
        self, topic: Topic, code: str, block: Block, about: tuple[Leg, ...] = (), **facts: str
    ) -> None:
        is_open = partial(self.bench.is_open, block.signal)
        self.findings.forbid(topic, code, is_open, about, signal=block.signal.id, **facts)

    def forbid_release(self, topic: Topic, code: str, leg: Leg, about: tuple[Leg, ...], **facts: str) -> None:
        is_released = partial(self.happened, Happened.ROUTE_RELEASED, leg.id)
        self.findings.forbid(topic, code, is_released, about, lever=leg.lever, **facts)

    def happened(self, kind: Happened, subject: str) -> bool:
        return any(event.kind is kind and event.subject == subject for event in self.bench.events)


def facts_of(route: Route) -> dict[str, str]:
    origin, destination = ends_of(route.legs)
    return {"origin": origin, "destination": destination, "levers": ", ".join(route.levers)}


def _has_ground_signal(leg: Leg) -> bool:
    return leg.signal is not None and leg.signal.kind is SignalKind.GROUND
