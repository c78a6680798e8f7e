"""The railway as the log has told it so far: trains, movements, routes and signals."""

from dataclasses import dataclass, field

from app.kernel.events import MOVEMENT_ENDS, Event, Happened
from app.layout.model import Aspect, Leg
from app.simulation.state import State
from app.training.assessment.geography import Geography, Way
from app.world.traffic.movements import Stage

_BY_THEMSELVES = (Happened.SECTION_OCCUPIED, Happened.FAULT_BEGAN, Happened.TRAIN_PASSED)


@dataclass(slots=True, eq=False)
class Train:
    id: str
    sections: list[str] = field(default_factory=list)  # from tail to head
    x: float | None = None  # of its head, on the diagram
    running: bool = False
    held: bool = False
    wrecked: bool = False
    next_signal: str = ""
    road: Way = field(default_factory=lambda: Way(()))  # what was set beyond the last signal that it passed
    ahead: list[str] = field(default_factory=list)  # the circuits of that road still to come
    passed_ms: int = 0


@dataclass(slots=True, eq=False)
class Movement:
    id: str
    train: str
    at: str
    to: str  # empty if it may go anywhere
    stage: str
    joins: str = ""

    @property
    def is_due(self) -> bool:
        return self.stage in (Stage.READY, Stage.MOVING)


@dataclass(frozen=True, slots=True)
class Setting:
    by: str
    time_ms: int


class Scene:
    def __init__(self, geography: Geography, state: State) -> None:
        self.geography = geography
        self.station = station = geography.station
        self.now_ms = state.agenda.now_ms
        self.hand = ""  # who has just worked a control, if what follows is its doing
        self.locks = {id: Setting("", self.now_ms) for id in state.box.locks}
        self.roads = {id: self.road_from(id) for id, a in state.box.commanded.items() if a is not Aspect.STOP}
        self.detected = dict(state.box.detected)
        self.wound: dict[str, str] = {}
        self.barred: dict[str, str] = {}  # by place: who holds the signals towards it
        self.awaiting_consent: set[str] = set()  # places
        self.movements = {
            m.id: Movement(m.id, m.train, m.at, m.to or "", m.stage, m.booking.joins or "")
            for m in state.world.traffic.movements.values()
        }
        self.trains: dict[str, Train] = {}
        for id, real in state.world.trains.items():
            steps = [station.steps[span.step] for span in real.spans]
            sections = list(dict.fromkeys(step.piece.section for step in steps))
            x = steps[-1].end[0] if steps else None
            self.trains[id] = Train(
                id, sections, x, not real.standing, real.held, real.wrecked, real.awaits or ""
            )
            if real.standing and sections and sections[-1] in geography.platform_of:
                self._stand_at(self.trains[id], geography.platform_of[sections[-1]])
        self._author = ""
        self._uncoupled: dict[str, Train] = {}  # by the number that the front portion has just given up

    def begin_moment(self, time_ms: int, events: tuple[Event, ...]) -> None:
        self.now_ms, self.hand = time_ms, ""
        self._author = next((event.by for event in events if event.by), "")
        self._uncoupled.clear()

    def road_from(self, signal: str) -> Way:
        """The locked legs beyond a signal, as far as the next one."""
        legs: list[Leg] = []
        choices = self.station.signals[signal].legs
        while leg := next((leg for leg in choices if leg.id in self.locks and leg not in legs), None):
            legs.append(leg)
            choices = () if leg.next_signal else leg.onward
        return Way(legs)

    def movement_of(self, train: str) -> Movement | None:
        return next(
            (m for m in self.movements.values() if m.train == train and m.stage != Stage.EXPECTED), None
        )

    def trains_on(self, sections: tuple[str, ...]) -> list[Train]:
        return [train for train in self.trains.values() if any(s in sections for s in train.sections)]

    def signals_before(self, train: Train, movement: Movement | None) -> list[str]:
        """Those that it may obey next. A train that stands in a sas has one at each end."""
        if not train.sections or not (train.running or (movement and movement.is_due)):
            return []
        if movement and movement.stage == Stage.READY:
            return [train.next_signal, *self.geography.signals_from(movement.at)]
        return [train.next_signal]

    def train_before(self, signal: str) -> Train | None:
        found = (t for t in self.trains.values() if signal in self.signals_before(t, self.movement_of(t.id)))
        return next(found, None)

    def hear(self, event: Event) -> None:
        kind, subject, detail = event.kind, event.subject, event.detail
        if event.by:
            self.hand = event.by
        elif kind in _BY_THEMSELVES:
            self.hand = ""
        if kind.startswith(("train_", "movement_")):
            self._hear_of_traffic(event)
        elif kind is Happened.ROUTE_LOCKED:
            self.locks[subject] = Setting(self._author, self.now_ms)
        elif kind is Happened.ROUTE_RELEASED:
            self.locks.pop(subject, None)
        elif kind is Happened.SIGNAL_COMMANDED and detail == Aspect.STOP:
            self.roads.pop(subject, None)
        elif kind is Happened.SIGNAL_COMMANDED:
            self.roads[subject] = self.road_from(subject)
        elif kind in (Happened.POINTS_DETECTED, Happened.DETECTION_LOST):
            self.detected[subject] = detail or None
        elif kind is Happened.ROAD_BARRED:
            self.barred[subject] = event.by
        elif kind is Happened.ROAD_UNBARRED:
            self.barred.pop(subject, None)
        elif kind is Happened.CONTROL_WORKED and detail.startswith("consent_"):
            asked = self.awaiting_consent
            self.awaiting_consent = asked | {subject} if detail == "consent_asked" else asked - {subject}
            if detail == "consent_lifted":
                self.awaiting_consent = set()
        elif kind is Happened.PLANE_SET:
            self.wound.pop(subject, None)
        elif kind is Happened.CALL_MADE and (facts := dict(event.facts)).get("code") == "wound":
            self.wound[facts["id"]] = facts["lie"]

    def _hear_of_traffic(self, event: Event) -> None:
        kind, subject, detail = event.kind, event.subject, event.detail
        if kind is Happened.MOVEMENT_CHANGED and (facts := dict(event.facts)):
            id = facts["movement"]
            movement = self.movements.setdefault(
                id, Movement(id, subject, "", "", "", facts.get("joins", ""))
            )
            movement.at, movement.to, movement.stage = facts["from"], facts["to"], detail
        elif kind in MOVEMENT_ENDS:
            self.movements.pop(dict(event.facts).get("movement", ""), None)
        elif kind is Happened.TRAIN_APPEARED:
            front = self._uncoupled.get(subject)
            self.trains[subject] = Train(subject, list(front.sections), front.x) if front else Train(subject)
        elif kind in (Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED):
            self.trains.pop(subject, None)
        elif kind is Happened.TRAIN_CHANGED:
            self._change(subject, detail, dict(event.facts))
        elif train := self.trains.get(subject):
            self._move(train, kind, detail)

    def _change(self, id: str, how: str, facts: dict[str, str]) -> None:
        if how == "renumbered" and facts.get("was") in self.trains:
            self.trains[id] = self._uncoupled[facts["was"]] = self.trains.pop(facts["was"])
            self.trains[id].id = id
        train = self.trains.get(id)
        if train is None:
            return
        if how == "placed" and "place" in facts:
            self._stand_at(train, facts["place"])
            train.sections = list(self.station.places[facts["place"]].sections)
        elif how == "running":
            train.running = True
        elif how in ("held", "let_go"):
            train.held = how == "held"
        elif how == "wrecked":
            train.wrecked, train.running = True, False
        elif how == "drawn_back" and train.next_signal:
            train.sections, train.ahead = list(self.station.signals[train.next_signal].approach[:1]), []

    def _move(self, train: Train, kind: Happened, detail: str) -> None:
        if kind is Happened.TRAIN_ENTERED:
            self._enter(train, detail)
        elif kind is Happened.TRAIN_VACATED and detail in train.sections:
            if detail == train.sections[-1]:
                train.sections.reverse()  # it has changed ends
            del train.sections[: train.sections.index(detail) + 1]
        elif kind is Happened.TRAIN_STARTED:
            train.running = True
        elif kind is Happened.TRAIN_STOPPED:
            train.running = False
            if detail:
                train.next_signal, train.x = detail, self.station.signals[detail].at[0]
        elif kind is Happened.TRAIN_PASSED:
            train.road, train.passed_ms = self.road_from(detail), self.now_ms
            train.ahead = [section for section in train.road.sections if section not in train.sections]
            beyond = train.road.legs[-1].next_signal if train.road.legs else None
            train.next_signal = beyond.id if beyond else ""
        elif kind is Happened.TRAIN_ARRIVED:
            self._stand_at(train, detail)
        elif kind is Happened.TRAIN_DIVIDED and (rear := self.trains.get(detail)):
            rear.sections, rear.x = train.sections[:1], train.x

    def _stand_at(self, train: Train, platform: str) -> None:
        """The log does not say how far along. It faces out, so its head is taken to be near the signal."""
        train.running, train.ahead = False, []
        train.next_signal = next(iter(self.geography.signals_from(platform)), "")
        place = self.station.places[platform]
        signal = self.station.signals.get(train.next_signal, place)
        if not place.is_through:
            train.x = (place.at[0] + 2 * signal.at[0]) / 3
        elif train.x is None or not place.is_divided:  # there, its last joint says more
            train.x = (place.steps[0].start[0] + place.steps[-1].end[0]) / 2

    def _enter(self, train: Train, section: str) -> None:
        sections, joint = train.sections, self.geography.joint
        if section in sections:
            del sections[sections.index(section) :]
        elif sections and not joint(sections[-1], section):
            sections.reverse()
        if spot := sections and joint(sections[-1], section):
            train.x = spot[0]
        elif not sections and (line := self.geography.line_of.get(section)):
            train.x = line.at[0]
            train.next_signal = next(iter(self.geography.signals_from(line.id)), "")
        sections.append(section)
        if section in train.ahead:
            del train.ahead[: train.ahead.index(section) + 1]
