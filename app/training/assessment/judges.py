"""Kinds of finding that need only the events and the scene. `docs/debrief.md` says how to add one."""

from abc import ABC, abstractmethod
from typing import ClassVar

from app.kernel.events import Event, Happened
from app.kernel.faults import Thing
from app.layout.station import Station
from app.training.assessment.casebook import Casebook
from app.training.assessment.geography import Item, Way
from app.training.assessment.results import Finding, Findings, Kind, Post
from app.training.assessment.scene import Scene
from app.training.assessment.staffing import Staffing

_NOT_AT_THE_FRAME = ("order", "confirm", "lineman", "wind", "permit")


class Judge(ABC):
    kind: ClassVar[Kind]

    def __init__(self, scene: Scene, staffing: Staffing, casebook: Casebook, findings: Findings) -> None:
        self.scene = scene
        self.staffing = staffing
        self.casebook = casebook
        self._findings = findings

    @classmethod
    def sits_at(cls, _station: Station) -> bool:
        """Where it does not, its figure is left out of the debrief."""
        return True

    @abstractmethod
    def hear(self, event: Event) -> None:
        """Before the scene does."""

    def find(self, verdict: str, post: Post, counts: bool, facts: dict[str, str], weight: int = 1) -> None:
        self._findings.add(Finding(self.kind, verdict, self.scene.now_ms, post, counts, facts, weight=weight))


class Refusals(Judge):
    """A control that would not go. It is excused where a fault stood in its way."""

    kind = Kind.REFUSAL

    def hear(self, event: Event) -> None:
        if event.kind is not Happened.REFUSED or (facts := dict(event.facts)).get("do") in _NOT_AT_THE_FRAME:
            return
        lever = self.scene.station.levers.get(event.subject)
        # Where another lever is in the way, a fault on the points that they share is beside the point.
        named = [(Thing.LEVER.value, facts["lever"])] if "lever" in facts else facts.items()
        in_the_way: set[Item] = {(Thing.LEVER, event.subject), *named}
        if lever and event.detail == "unexplained":
            in_the_way |= Way(lever.legs.values()).items
        excused = bool(self.casebook.hindering(in_the_way, self.scene.now_ms))
        worked = (Thing.LEVER, event.subject if lever else facts.get("lever", ""))
        post = self.staffing.post_of(event.by, self.scene.geography.positions_over(worked))
        told = facts | {"what": event.subject, "code": event.detail}
        self.find("by_a_fault" if excused else "refused", post, not excused, told)


class Missorts(Judge):
    """US-5: a cut in the wrong road counts for each wagon, unless a fault lay on the way to its own."""

    kind = Kind.MISSORT

    @classmethod
    def sits_at(cls, station: Station) -> bool:
        return station.hump is not None

    def hear(self, event: Event) -> None:
        hump = self.scene.station.hump
        if event.kind is not Happened.CUT_SORTED or not hump:
            return
        facts = dict(event.facts) | {"road": event.detail}
        if facts["booked"] != facts["road"]:
            leg = hump.roads[facts["booked"]]
            excused = bool(self.casebook.hindering(Way([leg]).items, self.scene.now_ms))
            post = self.staffing.holder(self.scene.geography.position_of(leg))
            self.find("by_a_fault" if excused else "wrong", post, not excused, facts, int(facts["wagons"]))


JUDGES: tuple[type[Judge], ...] = (Refusals, Missorts)


def unjudged_at(station: Station) -> frozenset[Kind]:
    return frozenset(judge.kind for judge in JUDGES if not judge.sits_at(station))


def judges_at(scene: Scene, staffing: Staffing, casebook: Casebook, findings: Findings) -> list[Judge]:
    return [judge(scene, staffing, casebook, findings) for judge in JUDGES if judge.sits_at(scene.station)]
