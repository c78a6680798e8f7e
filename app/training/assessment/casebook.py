"""Each fault from its first symptom to its end: who noticed it, how soon, and what they did about it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto

from app.kernel.events import Event, Happened
from app.kernel.faults import Fault, Thing
from app.layout.model import Aspect
from app.training.assessment.geography import Item
from app.training.assessment.results import Finding, Kind, Post
from app.training.assessment.scene import Scene
from app.training.assessment.staffing import Staffing
from app.world.mischief import Plan

GRACE_MS = 120_000  # from a symptom, to do something about it
RECOVERY_MS = 60_000  # from a repair, to set the routes again


class Act(StrEnum):
    """The words for a missing one are under `debrief.act.<act>`."""

    REPORT = auto()
    ANSWER = auto()
    COLLAR = auto()
    FLAG = auto()
    WIND = auto()
    RESET = auto()
    FUSE = auto()
    SEAL = auto()
    ORDER = auto()
    PERMIT = auto()


# Any one act out of each step. The first is the one that is asked for when the step is missing.
_PROCEDURES: dict[Fault, tuple[tuple[Act, ...], ...]] = {
    Fault.POINTS_GAPING: ((Act.REPORT, Act.WIND),),
    Fault.POINTS_BREAKER: ((Act.RESET, Act.REPORT),),
    Fault.POINTS_FUSE: ((Act.FUSE, Act.REPORT),),
    Fault.SECTION_BLIND: ((Act.COLLAR,), (Act.REPORT,)),
    Fault.SIGNAL_STUCK: ((Act.FLAG,), (Act.REPORT,)),
    Fault.LINE_BLOCKED: ((Act.COLLAR,),),
    Fault.TRAIN_PASSES_RED: ((Act.REPORT, Act.ORDER),),
    Fault.TRAIN_TOO_LONG: (),
}
_USUAL_PROCEDURE = ((Act.REPORT,),)

# The event that first shows a fault on its own thing. The rest show at once, or by telephone.
_SHOWN_BY_SUBJECT = {
    Fault.POINTS_JAMMED: Happened.PLANE_SET,
    Fault.POINTS_SLOW: Happened.PLANE_SET,
    Fault.SECTION_FLICKERING: Happened.SECTION_OCCUPIED,
    Fault.SECTION_OCCUPIED: Happened.SECTION_OCCUPIED,
    Fault.TRAIN_DIVIDED: Happened.TRAIN_DIVIDED,
    Fault.TRAIN_TOO_LONG: Happened.TRAIN_ARRIVED,
    Fault.TRAIN_PASSES_RED: Happened.INCIDENT,
}
_SHOWN_AT_ONCE = frozenset(
    {
        Fault.POINTS_GAPING,
        Fault.POINTS_UNDETECTED,
        Fault.POINTS_BREAKER,
        Fault.POINTS_FUSE,
        Fault.POINTS_CROSSED_WIRES,
        Fault.SIGNAL_FILAMENT,
        Fault.SIGNAL_DARK,
        Fault.LINE_BLOCKED,
        Fault.TRAIN_RUNAWAY,
        Fault.BOX_SUPPLY,
    }
)
_SYMPTOM_OF = {Fault.POINTS_BREAKER: Fault.POINTS_JAMMED, Fault.POINTS_FUSE: Fault.POINTS_CROSSED_WIRES}
_STOPS_NO_TRAIN = frozenset({Fault.SECTION_LAMP, Fault.SIGNAL_FILAMENT, Fault.BOX_BUZZER, Fault.BOX_SUPPLY})
_ACTS = {
    Happened.FLAG_POSTED: (Act.FLAG, Thing.SIGNAL),
    Happened.BREAKER_RESET: (Act.RESET, Thing.POINTS),
}


@dataclass(slots=True, eq=False)
class Case:
    fault: Fault
    id: str
    began_ms: int
    items: set[Item]  # its thing; for a train, each number that it or a portion of it has had
    shown_ms: int | None = None
    ended_ms: int | None = None
    answerable: dict[Post, int] = field(default_factory=dict)  # and since when
    relieved: list[tuple[Post, int, int]] = field(default_factory=list)  # those who were, from and until
    noticed: tuple[int, Post] | None = None
    acts: set[Act] = field(default_factory=set)
    calls: set[str] = field(default_factory=set)
    breached_by: set[str] = field(default_factory=set)  # those who did something unsafe about it
    lingers: bool = False  # it has ended, but has left a train to be dealt with

    @property
    def procedure(self) -> tuple[tuple[Act, ...], ...]:
        return _PROCEDURES.get(self.fault, _USUAL_PROCEDURE)

    @property
    def missing(self) -> list[Act]:
        return [step[0] for step in self.procedure if self.acts.isdisjoint(step)]

    @property
    def in_charge(self) -> Post:
        """Once it has shown."""
        return self.noticed[1] if self.noticed else next(iter(self.answerable))

    @property
    def neglected_from_ms(self) -> int | None:
        """When it stops being an excuse, unless someone sets about it first."""
        waits_for_a_hand = self.missing and self.ended_ms is None and not self.acts - {Act.ANSWER}
        return min(self.answerable.values()) + GRACE_MS if waits_for_a_hand and self.answerable else None


class Casebook:
    def __init__(self, scene: Scene, staffing: Staffing, standing: list[tuple[Fault, str]]) -> None:
        self._scene = scene
        self._staffing = staffing
        self._cases: list[Case] = []
        self._open: list[Case] = []
        self._recent: list[Case] = []  # open, or only just ended
        self._no_supply = False
        for fault, id in standing:
            self._begin(fault, id)

    def standing_on(self, items: Collection[Item]) -> list[Case]:
        return [case for case in self._open if any(item in items for item in case.items)]

    def hindering(self, items: Collection[Item], now_ms: int) -> Case | None:
        """A fault that has shown itself, and that a train over these things may fairly wait for."""
        for case in self._recent:
            if case.shown_ms is None or (case.ended_ms is not None and now_ms >= case.ended_ms + RECOVERY_MS):
                continue
            if case.fault is Fault.BOX_SUPPLY and self._no_supply:
                return case
            if case.fault not in _STOPS_NO_TRAIN and any(item in items for item in case.items):
                return case
        return None

    def breach(self, items: Collection[Item], name: str) -> None:
        for case in self.standing_on(items):
            case.breached_by.add(name)

    def change_watch(self, now_ms: int) -> None:
        """Whoever takes over a position has their own time to notice what is wrong there."""
        for case in self._open:
            if case.shown_ms is not None and not case.noticed:
                before, posts = case.answerable, self._staffing.holders(self._positions(case))
                since_ms = {post.name: ms for post, ms in before.items()}
                case.answerable = {post: since_ms.get(post.name, now_ms) for post in posts}
                gone = since_ms.keys() - {post.name for post in posts}
                case.relieved += [
                    (post, ms, now_ms)
                    for post, ms in before.items()
                    if post.name in gone and now_ms - ms >= GRACE_MS
                ]

    def hear(self, event: Event) -> None:
        if event.kind is Happened.FAULT_BEGAN:
            self._begin(Fault(event.detail), event.subject)
        elif event.kind is Happened.FAULT_ENDED:
            self._end(Fault(event.detail), event.subject)
        elif event.kind is Happened.SUPPLY_CHANGED:
            self._no_supply = event.subject == "none"
        elif event.kind is Happened.ROBOT_POSTED:
            self.change_watch(self._scene.now_ms)
        elif self._open:
            facts = dict(event.facts)
            for case in list(self._open):
                self._follow(case, event, facts)

    def _begin(self, fault: Fault, id: str) -> None:
        scene, item = self._scene, (fault.strikes.value, id)
        if any(case.fault is _SYMPTOM_OF.get(fault) for case in self.standing_on([item])):
            return
        case = Case(fault, id, scene.now_ms, {item})
        self._cases.append(case)
        self._open.append(case)
        long_ago_ms = scene.now_ms - RECOVERY_MS
        self._recent = [c for c in (*self._recent, case) if c.ended_ms is None or c.ended_ms > long_ago_ms]
        if fault in _SHOWN_AT_ONCE or (fault is Fault.SIGNAL_WONT_CLEAR and id in scene.roads):
            self._show(case)

    def _end(self, fault: Fault, id: str) -> None:
        for case in self.standing_on([(fault.strikes, id)]):
            if case.fault is fault and not case.lingers:
                case.lingers = fault is Fault.TRAIN_PASSES_RED and case.shown_ms is not None
                if not case.lingers:
                    self._close(case)

    def _close(self, case: Case) -> None:
        case.ended_ms = self._scene.now_ms
        self._open.remove(case)

    def _show(self, case: Case) -> None:
        case.shown_ms = self._scene.now_ms
        case.answerable = dict.fromkeys(self._staffing.holders(self._positions(case)), case.shown_ms)

    def _positions(self, case: Case) -> list[str]:
        return self._scene.geography.positions_over((case.fault.strikes, case.id))

    def _follow(self, case: Case, event: Event, facts: dict[str, str]) -> None:
        kind, is_its_train = event.kind, (Thing.TRAIN, event.subject) in case.items
        if (Thing.TRAIN, facts.get("was")) in case.items:
            case.items = {(Thing.TRAIN, event.subject)}
        elif kind is Happened.TRAIN_DIVIDED and is_its_train:
            case.items.add((Thing.TRAIN, event.detail))
        elif kind is Happened.CALL_MADE and facts and not event.by and self._is_about(case, facts):
            case.calls.add(facts["call"])
        if case.shown_ms is None and self._shows(case, event, facts):
            self._show(case)
        if event.by and (act := self._act(case, event, facts)):
            # A seal or a collar may have nothing to do with a fault that nobody can yet have seen.
            if case.shown_ms is None and act is Act.REPORT:
                self._show(case)
            if case.shown_ms is not None:
                case.acts.add(act)
                post = self._staffing.post_of(event.by, self._positions(case))
                if not case.noticed:
                    self._stand_in(case, post)
                    case.noticed = (self._scene.now_ms, post)
        gone_on = kind in (Happened.TRAIN_STARTED, Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED)
        if case.lingers and is_its_train and (gone_on or event.detail == "drawn_back"):
            self._close(case)

    def _stand_in(self, case: Case, post: Post) -> None:
        """Those who share a position are as one: the fault was as much this person's business."""
        for other in [other for other in case.answerable if other.position == post.position]:
            if self._staffing.share_a_position(other.name, post.name):
                case.answerable[post] = case.answerable.pop(other)

    def _is_about(self, case: Case, facts: dict[str, str]) -> bool:
        by_train = (Thing.TRAIN, facts.get("train")) in case.items and facts["code"] != "waiting"
        return by_train or (Thing.LINE, facts.get("place")) in case.items

    def _shows(self, case: Case, event: Event, facts: dict[str, str]) -> bool:
        kind, its_own = event.kind, (case.fault.strikes, event.subject) in case.items
        match case.fault:
            case Fault.SECTION_OCCUPIED if kind is Happened.TRAIN_VACATED:
                return event.detail == case.id
            case Fault.SECTION_BLIND | Fault.SECTION_LAMP:
                return kind is Happened.TRAIN_ENTERED and event.detail == case.id
            case Fault.SIGNAL_WONT_CLEAR | Fault.SIGNAL_STUCK:
                closes, stuck = event.detail == Aspect.STOP, case.fault is Fault.SIGNAL_STUCK
                return kind is Happened.SIGNAL_COMMANDED and its_own and closes == stuck
            case Fault.LEVER_LOCK:
                return kind is Happened.REFUSED and (its_own or facts.get("lever") == case.id)
            case Fault.LINE_ANNOUNCEMENT:
                return kind is Happened.MOVEMENT_CHANGED and (event.detail, facts.get("from")) == (
                    "ready",
                    case.id,
                )
            case Fault.TRAIN_FAILED:
                return bool(case.calls)
            case Fault.BOX_BUZZER:
                return kind is Happened.DETECTION_LOST
        return its_own and kind is _SHOWN_BY_SUBJECT.get(case.fault)

    def _act(self, case: Case, event: Event, facts: dict[str, str]) -> Act | None:
        kind, subject, scene = event.kind, event.subject, self._scene
        if kind is Happened.CALL_MADE and (facts.get("thing"), facts.get("id")) in case.items:
            return Act.WIND if facts["code"] == "please_wind" else Act.REPORT
        if kind is Happened.CALL_ANSWERED and subject in case.calls:
            return Act.ANSWER
        if kind in _ACTS and (_ACTS[kind][1], subject) in case.items:
            return _ACTS[kind][0]
        if kind is Happened.COLLAR_PUT and subject in scene.geography.levers_over(
            (case.fault.strikes, case.id)
        ):
            return Act.COLLAR
        if event.detail == "fuse_replaced" and (kind, subject) == (Happened.CONTROL_WORKED, case.id):
            return Act.FUSE
        if kind is Happened.PERMIT_GIVEN and case.fault is Fault.TRAIN_TOO_LONG:
            return Act.PERMIT
        if kind is Happened.SEAL_BROKEN and not case.items.isdisjoint(released_by(scene, event)):
            return Act.SEAL
        if kind is Happened.ORDER_CHANGED and "signal" in facts:
            over = {(Thing.TRAIN, subject), (Thing.SIGNAL, facts["signal"])}
            return None if case.items.isdisjoint(over | scene.road_from(facts["signal"]).items) else Act.ORDER
        return None

    def causes(self, incidents_ms: Collection[int]) -> list[Plan]:
        """The faults so far, but for blades that a train strained by running through them."""
        return [
            Plan(case.fault, case.id, case.began_ms)
            for case in self._cases
            if not (case.fault is Fault.POINTS_GAPING and case.began_ms in incidents_ms)
        ]

    def findings(self, now_ms: int) -> Iterator[Finding]:
        """For whoever noticed each fault, and for all who should have and did not."""
        for case in self._cases:
            facts = {"fault": case.fault.value, "thing": case.fault.strikes.value, "id": case.id}
            if case.shown_ms is None:
                for post in self._staffing.holders(self._positions(case)):
                    yield Finding(Kind.FAULT, "never_showed", case.began_ms, post, False, facts)
                continue
            for post, verdict, from_ms, unnoticed_ms in _verdicts(case, case.ended_ms or now_ms):
                steps = case.missing if verdict != "unnoticed" else [step[0] for step in case.procedure]
                told = facts | {"act": steps[0].value} if steps else facts
                seconds = None if unnoticed_ms is None else round(unnoticed_ms / 1000)
                counts = verdict in ("unsafe", "incomplete", "unnoticed")
                yield Finding(Kind.FAULT, verdict, from_ms, post, counts, told, seconds)


def _verdicts(case: Case, end_ms: int) -> Iterator[tuple[Post, str, int, int | None]]:
    """Who, the verdict, when the fault became their business, and how long it then went unnoticed."""
    noticed_ms, noticer = case.noticed or (end_ms, None)
    watches = [*case.relieved, *((post, since_ms, noticed_ms) for post, since_ms in case.answerable.items())]
    for post, from_ms, until_ms in watches:
        unnoticed_ms = until_ms - from_ms
        if noticer and (post.name, until_ms) == (noticer.name, noticed_ms):
            late = "incomplete" if end_ms - from_ms >= GRACE_MS else "under_way"
            verdict = "unsafe" if post.name in case.breached_by else late if case.missing else "followed"
            yield noticer, verdict, from_ms, unnoticed_ms
        elif post.name in case.breached_by:
            yield post, "unsafe", from_ms, None
        elif unnoticed_ms >= GRACE_MS and case.procedure:
            yield post, "unnoticed", from_ms, unnoticed_ms
        elif not noticer:
            yield post, "too_soon" if case.procedure else "nothing_to_do", from_ms, None
    if noticer and all(post.name != noticer.name for post in case.answerable):
        yield noticer, "unsafe" if noticer.name in case.breached_by else "helped", noticed_ms, None


def released_by(scene: Scene, seal: Event) -> frozenset[Item]:
    """The things whose failure a broken seal can get round."""
    thing, id = dict(seal.facts).get("thing"), seal.subject
    if thing == Thing.SIGNAL:
        return scene.road_from(id).items | {(Thing.SIGNAL, id)}
    if thing == Thing.SECTION:
        return frozenset({(Thing.SECTION, id)})
    if points := dict(seal.facts).get("points"):  # moved by force
        sections = scene.station.points[points].sections
        return frozenset({(Thing.POINTS, points), *((Thing.SECTION, section) for section in sections)})
    return frozenset()
