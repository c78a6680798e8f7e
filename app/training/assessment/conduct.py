"""What the signallers did: signals put back, wrong routes, seals, orders, and what came of them."""

from dataclasses import dataclass

from app.kernel.events import MOVEMENT_ENDS, Event, Happened
from app.kernel.faults import Fault, Thing
from app.layout.model import Aspect, Leg
from app.training.assessment.casebook import GRACE_MS, Act, Case, Casebook, released_by
from app.training.assessment.geography import Item, Way
from app.training.assessment.results import Finding, Findings, Flare, Kind, Post
from app.training.assessment.scene import Movement, Scene, Train
from app.training.assessment.staffing import Staffing
from app.training.assessment.tracing import Tracing

WARNING_MS = 30_000  # from the foreman's call, to stop a train that has its signal

_PROTECTION = {Fault.SIGNAL_STUCK: Act.FLAG, Fault.SECTION_BLIND: Act.COLLAR}
_AT_REST = (Happened.TRAIN_STOPPED, Happened.TRAIN_ARRIVED, Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED)
_FALSE_OCCUPATION = (Fault.SECTION_OCCUPIED, Fault.SECTION_FLICKERING)


@dataclass(frozen=True, slots=True)
class Blame:
    verdict: str
    post: Post
    counts: bool = True


class Conduct:
    def __init__(self, scene: Scene, staffing: Staffing, casebook: Casebook, tracing: Tracing) -> None:
        self._scene = scene
        self._geography = scene.geography
        self._staffing = staffing
        self._casebook = casebook
        self._tracing = tracing
        self.findings = Findings()
        self.incidents: list[Flare] = []
        self.at_risk: dict[Train, Blame] = {}  # until it is safe again
        self.misrouted: dict[str, Post | None] = {}  # by movement; None where there was a good reason
        self._wrong_seals: dict[str, Post] = {}  # still in force
        self._signalled_by: dict[Train, Post] = {}
        self._just_passed: list[Train] = []
        self._in_incidents: set[Train] = set()
        self._suspected: dict[str, Finding] = {}  # wrong routes, by movement

    def hear(self, event: Event) -> None:
        """Before the scene does."""
        kind, scene = event.kind, self._scene
        if kind is Happened.SIGNAL_COMMANDED and event.detail == Aspect.STOP and scene.hand:
            self._signal_closed(event.subject)
        elif kind is Happened.TRAIN_PASSED and (train := scene.trains.get(event.subject)):
            self._signal_passed(train, event.detail)
        elif kind is Happened.SEAL_BROKEN:
            self._seal_broken(event)
        elif kind is Happened.RESEALED:
            self._wrong_seals.pop(event.subject, None)
        elif kind is Happened.ORDER_CHANGED and event.detail == "confirmed" and event.facts:
            self._order_given(event, dict(event.facts)["signal"])
        elif kind is Happened.INCIDENT:
            self._incident(event, dict(event.facts))
        elif kind in MOVEMENT_ENDS:
            self._movement_ended(event)
        elif _comes_to_rest(event) and (train := scene.trains.get(event.subject)):
            self._come_to_rest(train, event)

    def end_moment(self) -> None:
        """Only now is it known where each train that has passed a signal was meant to go."""
        for train in self._just_passed:
            movement = self._scene.movement_of(train.id)
            if movement and movement.to and movement.id not in self.misrouted:
                self._check_road(train, movement)
        self._just_passed.clear()

    def setter_of(self, leg: Leg) -> Post:
        setting, position = self._scene.locks.get(leg.id), self._geography.position_of(leg)
        if setting and setting.by:
            return self._staffing.post_of(setting.by, [position])
        return self._staffing.holder(position)

    def _find(self, kind: Kind, blame: Blame, /, **facts: str) -> None:
        self.findings.add(Finding(kind, blame.verdict, self._scene.now_ms, blame.post, blame.counts, facts))

    def _post(self, name: str, item: Item) -> Post:
        return self._staffing.post_of(name, self._geography.positions_over(item))

    def _signal_closed(self, signal: str) -> None:
        scene = self._scene
        road, train = scene.roads.get(signal), scene.train_before(signal)
        if not (road and road.legs and train):
            return
        post = self._post(scene.hand, (Thing.SIGNAL, signal))
        astray = any(other is not train and other.running for other in self.at_risk)
        stricken = self._casebook.hindering(road.items | {(Thing.TRAIN, train.id)}, scene.now_ms)
        runaway = any(
            case.fault is Fault.TRAIN_RUNAWAY
            for case in self._casebook.standing_on([(Thing.TRAIN, id) for id in scene.trains])
        )
        barred = any(leg.destination.id in scene.barred for leg in road.legs)
        counts = not (stricken or runaway or barred or train.held or astray)
        verdict = "to_protect" if not counts else "running" if train.running else "standing"
        self._find(Kind.PUT_BACK, Blame(verdict, post, counts), signal=signal, train=train.id)
        if train.running:
            self.at_risk[train] = Blame("put_back" if counts else "unavoidable", post, counts)

    def _signal_passed(self, train: Train, signal: str) -> None:
        scene, road = self._scene, self._scene.road_from(signal)
        if road.legs:
            self._signalled_by[train] = self.setter_of(road.legs[0])
            self._just_passed.append(train)
        if signal in scene.roads:
            self.at_risk.pop(train, None)
            self._in_incidents.discard(train)
        sealed = (self._wrong_seals.get(id) for id in (signal, *road.sections))
        if post := next(filter(None, sealed), None):
            self.at_risk[train] = Blame("seal", post)

    def _check_road(self, train: Train, movement: Movement) -> None:
        scene, geography = self._scene, self._geography
        leg = next((leg for leg in train.road.legs if not geography.leads_to(leg, movement.to)), None)
        if leg is None or train.road.legs[0].origin.id == movement.to:
            return
        set_ms = scene.locks[leg.id].time_ms if leg.id in scene.locks else scene.now_ms
        booked = geography.ways(train.road.legs[0].origin.id, movement.to)
        post, to = self.setter_of(leg), movement.to
        if not booked:
            blame = Blame("no_way", post, False)
        elif self._casebook.hindering(booked[0].items | {(Thing.TRAIN, train.id)}, set_ms) or (
            self._casebook.standing_on([(Thing.TRAIN, train.id)])
        ):
            blame = Blame("round_a_fault", post, False)
        elif not movement.joins and self._tracing.was_taken(to, set_ms, train.id):
            blame = Blame("platform_taken", post, False)
        else:
            blame = Blame("wrong", post)
        facts = {"train": train.id, "booked": to, "towards": self._end_of(leg), "lever": leg.lever}
        finding = Finding(Kind.WRONG_ROUTE, blame.verdict, set_ms, post, blame.counts, facts)
        if scene.station.directional:
            self._suspected.setdefault(movement.id, finding)
        else:
            self._confirm(movement.id, finding)

    def _confirm(self, movement_id: str, finding: Finding) -> None:
        self.misrouted[movement_id] = finding.post if finding.counts else None
        self.findings.add(finding)

    def _movement_ended(self, event: Event) -> None:
        """In a network a route runs on past platforms, so only the outcome shows that it was wrong."""
        id = dict(event.facts).get("movement", "")
        finding = self._suspected.pop(id, None)
        if finding and event.kind is Happened.MOVEMENT_DIVERTED:
            self._confirm(id, finding)

    def _come_to_rest(self, train: Train, event: Event) -> None:
        """One that has stopped with no incident, or has been rescued, is no longer in anyone's debt."""
        gone = event.kind in (Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED)
        if event.kind is not Happened.TRAIN_STOPPED or train not in self._in_incidents:
            self.at_risk.pop(train, None)
            self._in_incidents.discard(train)
        if gone:
            self._signalled_by.pop(train, None)

    def _end_of(self, leg: Leg) -> str:
        seen = [leg]
        while onward := next(
            (o for o in seen[-1].onward if o.id in self._scene.locks and o not in seen), None
        ):
            seen.append(onward)
        return seen[-1].destination.id

    def _unsafe_points(self, road: Way) -> str | None:
        """Points that are neither detected nor clamped the way that the road needs."""
        scene = self._scene
        lies = ((id, lie) for leg in road.legs for id, lie in leg.lies.items())
        return next(
            (id for id, lie in lies if lie not in (scene.detected.get(id), scene.wound.get(id))), None
        )

    def _seal_broken(self, event: Event) -> None:
        scene, id = self._scene, event.subject
        thing, items = dict(event.facts).get("thing", ""), released_by(scene, event)
        faults = [case.fault for case in self._casebook.standing_on(items)]
        road = scene.road_from(id) if thing == Thing.SIGNAL else Way(())
        own = scene.train_before(id) if thing == Thing.SIGNAL else None
        sections = tuple(section for kind, section in items if kind == Thing.SECTION)
        if not items:  # it lifts a rule of the frame's own, for a reason that only a person can weigh
            verdict = "unjudged"
        elif any(train is not own for train in scene.trains_on(sections)):
            verdict = "train_there"
        elif self._unsafe_points(road):
            verdict = "points_unsafe"
        elif not any(thing != Thing.SECTION or fault in _FALSE_OCCUPATION for fault in faults):
            verdict = "no_fault"
        else:
            verdict = "right"
        blame = Blame(verdict, self._post(event.by, (thing, id)), verdict not in ("right", "unjudged"))
        id = dict(event.facts).get("points", id)
        self._find(Kind.SEAL, blame, thing=thing, id=id, reason=event.detail)
        if blame.counts and thing in (Thing.SIGNAL, Thing.SECTION):
            self._wrong_seals[id] = blame.post
        elif blame.counts:  # its harm is done at once
            self.at_risk |= dict.fromkeys(scene.trains_on(sections), Blame("seal", blame.post))
        if verdict in ("train_there", "points_unsafe"):
            self._casebook.breach(items, event.by)

    def _order_given(self, event: Event, signal: str) -> None:
        scene, road = self._scene, self._scene.road_from(signal)
        last, points = road.legs[-1] if road.legs else None, self._unsafe_points(road)
        if scene.station.signals[signal].legs and not (
            last and (last.next_signal or last.destination.ends_routes)
        ):
            verdict = "no_route"
        else:
            verdict = "points_unsafe" if points else "safe"
        blame = Blame(verdict, self._post(event.by, (Thing.SIGNAL, signal)), verdict != "safe")
        self._find(Kind.ORDER, blame, train=event.subject, signal=signal, points=points or "")
        if train := scene.trains.get(event.subject):
            self.at_risk.pop(train, None)
            if blame.counts:
                self.at_risk[train] = Blame("order", blame.post)
                self._casebook.breach(
                    road.items | {(Thing.SIGNAL, signal), (Thing.TRAIN, train.id)}, event.by
                )

    def _incident(self, event: Event, facts: dict[str, str]) -> None:
        scene = self._scene
        trains = [scene.trains[id] for id in (event.subject, facts.get("other")) if id in scene.trains]
        thing = Thing.LINE.value if facts.get("thing") == "place" else facts.get("thing", "")
        at = (thing, facts.get("id", ""))
        blame = self._blame(trains, at)
        self.at_risk |= dict.fromkeys(trains, blame)  # what follows from it is judged the same
        self._in_incidents.update(trains)
        x = trains[0].x if trains else None
        self.incidents.append(Flare(scene.now_ms, event.detail, event.subject, x))
        self._find(Kind.INCIDENT, blame, incident=event.detail, train=event.subject, thing=thing, id=at[1])

    def _blame(self, trains: list[Train], at: Item) -> Blame:
        """An unsafe act comes first, then a fault, and last whoever gave the train its signal."""
        if risks := [self.at_risk[train] for train in trains if train in self.at_risk]:
            return max(risks, key=lambda blame: blame.counts)
        sealed = (self._wrong_seals.get(id) for train in trains for id in (at[1], *train.sections))
        if post := next(filter(None, sealed), None):
            return Blame("seal", post)
        signalled = (self._signalled_by[train] for train in trains if train in self._signalled_by)
        post = next(signalled, None) or self._staffing.holders(self._geography.positions_over(at))[0]
        near = {at, *(item for train in trains for item in (*train.road.items, (Thing.TRAIN, train.id)))}
        if at[0] == Thing.SIGNAL:  # a fault beyond it may have closed it in the driver's face
            near |= self._scene.road_from(at[1]).items
        cases = self._casebook.standing_on(near)
        blames = (self._blame_despite(case, trains[0], at) for case in cases if trains)
        if blame := next(filter(None, blames), None):
            return blame
        if at[0] == Thing.SIGNAL and self._casebook.hindering(near, self._scene.now_ms):
            return Blame("unavoidable", post, False)
        unsafe = any(not case.fault.fails_safe or case.fault is Fault.POINTS_GAPING for case in cases)
        # A hump's points move seconds ahead of a wheel, so no fault in them is safe.
        unsafe |= bool(self._scene.station.hump) and any(case.fault.strikes is Thing.POINTS for case in cases)
        return Blame("unavoidable", post, False) if unsafe else Blame("signalled", post)

    def _blame_despite(self, case: Case, train: Train, at: Item) -> Blame | None:
        """There was time to protect against this fault, and it was not done."""
        if case.shown_ms is None:
            return None
        warned = case.shown_ms + WARNING_MS <= train.passed_ms
        if case.fault is Fault.LINE_BLOCKED and at in case.items and warned and train.road.legs:
            post = self.setter_of(train.road.legs[-1])
            case.breached_by.add(post.name)
            return Blame("signalled", post)
        unprotected = case.fault in _PROTECTION and _PROTECTION[case.fault] not in case.acts
        if unprotected and self._scene.now_ms >= case.shown_ms + GRACE_MS:
            return Blame("unprotected", case.in_charge)
        return None


def _comes_to_rest(event: Event) -> bool:
    return event.kind in _AT_REST or (event.kind, event.detail) == (Happened.TRAIN_CHANGED, "drawn_back")
