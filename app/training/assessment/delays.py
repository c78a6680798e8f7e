"""Shares out each movement's delay, by asking at each moment what a train that is due is waiting for."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.kernel.events import MOVEMENT_ENDS, Event, Happened
from app.kernel.faults import Thing
from app.layout.model import PlaceKind
from app.simulation.state import State
from app.training.assessment.casebook import RECOVERY_MS, Case, Casebook
from app.training.assessment.conduct import Conduct
from app.training.assessment.geography import Way
from app.training.assessment.results import Cause, Finding, Journey, Kind, Post, Source, Wait
from app.training.assessment.scene import Movement, Scene, Train
from app.training.assessment.staffing import Staffing
from app.world.traffic.movements import Booking, Stage, running_ms

RESTART_MS = 30_000  # the most that braking and starting again add to a wait
KNOCK_ON_MS = 30_000  # a train that is later than this passes its cause on to those that it holds up
PATIENCE_MS = 180_000  # behind a train that is not due to move; then another platform should have been found
WORTH_A_FINDING_MS = 20_000

OUTSIDE, INSTRUCTOR = Cause(Source.OUTSIDE), Cause(Source.INSTRUCTOR)
FAULT, TRAFFIC, RUNNING = Cause(Source.FAULT), Cause(Source.TRAFFIC), Cause(Source.RUNNING)


@dataclass(slots=True)
class Account:
    train: str
    start_ms: int  # as booked
    after: tuple[str, ...] = ()  # the movements that bring its vehicles
    stock: str = ""
    delayed_until_ms: int = 0
    waits: list[Wait] = field(default_factory=list)
    waited_ms: Counter[Cause] = field(default_factory=Counter)
    posts: set[Post] = field(default_factory=set)
    blocked_since_ms: int | None = None  # by a train that is not due to move

    @property
    def main_cause(self) -> Cause:
        return self.waited_ms.most_common(1)[0][0] if self.waited_ms.total() > KNOCK_ON_MS else TRAFFIC


def _is_booked(movement_id: str) -> bool:
    """Its id is then its place in the timetable."""
    return movement_id.isdigit()


class Delays:
    def __init__(
        self,
        scene: Scene,
        staffing: Staffing,
        casebook: Casebook,
        conduct: Conduct,
        bookings: tuple[Booking, ...],
        state: State,
    ) -> None:
        self._scene = scene
        self._geography = scene.geography
        self._staffing = staffing
        self._casebook = casebook
        self._conduct = conduct
        self._bookings = bookings
        self._journeys: list[Journey] = []
        self._passed_on: dict[str, Cause] = {}  # by finished movement
        traffic = state.world.traffic
        self._accounts = {id: self._open(id, m.train) for id, m in traffic.movements.items()}
        self.movements_left = len(bookings) - traffic.opened + sum(map(_is_booked, traffic.movements))
        self._now_ms = self._until_ms = scene.now_ms
        self._causes: dict[str, Cause | None] = {}
        self._asking: set[str] = set()
        self._under_way: dict[str, Movement] = {}  # by train
        self._claims: dict[str, list[Train]] | None = None

    def _open(self, id: str, train: str) -> Account:
        if not _is_booked(id):
            return Account(train, self._scene.now_ms)
        booking, station = self._bookings[int(id)], self._scene.station
        inbound = station.places[booking.origin].kind is PlaceKind.LINE
        start_ms = booking.time_ms - (running_ms(station, booking) if inbound else 0)
        return Account(train, start_ms, tuple(map(str, booking.after)), booking.stock or "")

    def hear(self, event: Event) -> None:
        """Before the scene does."""
        kind, scene = event.kind, self._scene
        if kind is Happened.TRAIN_PASSED:
            if (movement := scene.movement_of(event.subject)) and movement.id in self._accounts:
                # A hump signal opens over no locked route.
                legs = scene.road_from(event.detail).legs or scene.station.signals[event.detail].legs[:1]
                posts = self._accounts[movement.id].posts
                posts.update(
                    map(self._conduct.setter_of, legs), map(self._staffing.holder, self._geography.leverless)
                )
        elif id := event.facts and dict(event.facts).get("movement"):
            if kind is Happened.MOVEMENT_CHANGED and id not in self._accounts:
                self._accounts[id] = self._open(id, event.subject)
            elif kind is Happened.TRAIN_CHANGED and id in self._accounts:
                self._accounts[id].delayed_until_ms = int(dict(event.facts)["until_ms"])
            elif kind in MOVEMENT_ENDS and id in self._accounts:
                late_ms = None if kind is Happened.MOVEMENT_CANCELLED else int(event.detail) * 1000
                account = self._accounts.pop(id)
                self.movements_left -= _is_booked(id)
                self._passed_on[id] = account.main_cause
                self._settle(id, account, late_ms)

    def elapse(self, to_ms: int) -> None:
        """Nothing has happened since the last moment, but a grace may have run out."""
        scene = self._scene
        while self._now_ms < to_ms:
            self._until_ms, self._causes, self._claims = to_ms, {}, None
            self._under_way = {m.train: m for m in scene.movements.values() if m.stage != Stage.EXPECTED}
            waiting = [(m, cause) for m in scene.movements.values() if (cause := self._cause_of(m))]
            for movement, cause in waiting:
                self._charge(movement, cause)
            self._now_ms = self._until_ms

    def _has_come(self, time_ms: int) -> bool:
        """If it has not, the causes are looked at again when it does."""
        if time_ms > self._now_ms:
            self._until_ms = min(self._until_ms, time_ms)
        return time_ms <= self._now_ms

    def _charge(self, movement: Movement, cause: Cause) -> None:
        account = self._accounts[movement.id]
        account.waited_ms[cause] += self._until_ms - self._now_ms
        last = account.waits[-1] if account.waits else None
        train = self._scene.trains.get(movement.train) if movement.stage != Stage.EXPECTED else None
        x = train.x if train else None
        if last and (last.to_ms, last.cause, last.x) == (self._now_ms, cause, x):
            last.to_ms = self._until_ms
        else:
            account.waits.append(Wait(self._now_ms, self._until_ms, cause, x))

    # Why a movement is waiting

    def _cause_of(self, movement: Movement) -> Cause | None:
        if movement.id not in self._causes:
            self._causes[movement.id] = None  # so that two which wait for each other do not recurse
            account = self._accounts[movement.id]
            if self._has_come(account.start_ms):
                self._asking.add(movement.id)
                self._causes[movement.id] = self._why_waiting(movement, account)
                self._asking.remove(movement.id)
        return self._causes[movement.id]

    def _why_waiting(self, movement: Movement, account: Account) -> Cause | None:
        scene = self._scene
        train = scene.trains.get(movement.train) if movement.stage != Stage.EXPECTED else None
        if train and train.running:
            account.blocked_since_ms = None
            return None
        if not self._has_come(account.delayed_until_ms):
            return INSTRUCTOR
        if train is None:
            return self._why_unformed(movement, account)
        if cause := self._own_trouble(train):
            return cause
        if not train.sections:
            return self._why_outside(movement)
        return self._why_at_signal(train, movement, account) if movement.is_due else account.main_cause

    def _own_trouble(self, train: Train) -> Cause | None:
        blame = self._conduct.at_risk.get(train)
        if train.held:
            return INSTRUCTOR
        if blame and blame.counts:
            return Cause(Source.SIGNALLER, blame.post)
        if case := self._casebook.hindering([(Thing.TRAIN, train.id)], self._now_ms):
            return self._fault(case)
        return (
            FAULT if blame or train.wrecked or self._casebook.standing_on([(Thing.TRAIN, train.id)]) else None
        )

    def _fault(self, case: Case) -> Cause:
        if case.ended_ms is not None:
            self._has_come(case.ended_ms + RECOVERY_MS)
        neglected_ms = case.neglected_from_ms
        if neglected_ms is not None and self._has_come(neglected_ms):
            return Cause(Source.SIGNALLER, case.in_charge)
        return FAULT

    def _why_unformed(self, movement: Movement, account: Account) -> Cause:
        scene, place = self._scene, self._scene.station.places[movement.at]
        for id in account.after:
            if earlier := scene.movements.get(id):
                return self._cause_of(earlier) or self._accounts[id].main_cause
        stock = scene.trains.get(account.stock)
        if cause := stock and self._own_trouble(stock):
            return cause
        if place.kind is PlaceKind.LINE:
            return OUTSIDE
        if account.after:
            return next(
                (c for id in account.after if (c := self._passed_on.get(id, TRAFFIC)) != TRAFFIC), TRAFFIC
            )
        return next((self._behind(other) for other in scene.trains_on(place.sections)), TRAFFIC)

    def _why_outside(self, movement: Movement) -> Cause:
        scene, line = self._scene, self._scene.station.places[movement.at]
        if case := self._casebook.hindering([(Thing.LINE, line.id)], self._now_ms):
            return self._fault(case)
        if others := [other for section in line.sections for other in self._claimants(section)]:
            return self._behind(others[0])
        if leg := next((leg for leg in line.arrivals if leg.id in scene.locks), None):
            return Cause(Source.SIGNALLER, self._staffing.holder(self._geography.position_of(leg)))
        return TRAFFIC

    def _why_at_signal(self, train: Train, movement: Movement, account: Account) -> Cause:
        scene = self._scene
        ways = self._geography.ways(movement.at, movement.to) or self._geography.ways(movement.at, "")
        signals = [signal for signal in scene.signals_before(train, movement) if signal]
        if blocks := [
            id for id in signals[:1] if not scene.station.signals[id].legs and id not in scene.roads
        ]:
            return self._why_at_block(train, blocks[0])
        begun = [road for signal in signals if (road := scene.road_from(signal)).legs]
        for way in (*begun, *ways[:1]):
            if case := self._casebook.hindering(way.items, self._now_ms):
                return self._fault(case)
        if not ways or movement.stage == Stage.MOVING or any(signal in scene.roads for signal in signals):
            return account.main_cause if account.waits else RUNNING  # it has its signal
        obstacles = [self._in_the_way(way, train, movement) for way in ways]
        free = [way for way, other in zip(ways, obstacles, strict=True) if other is None]
        if not free and (other := obstacles[0]) and not self._has_waited_enough(account, other):
            theirs = self._under_way.get(other.id)
            if not (theirs and theirs.id in self._asking):  # or else each waits for the other
                return self._behind(other)
        way = max(free or ways[:1], key=lambda way: sum(leg.id in scene.locks for leg in way.legs))
        return Cause(Source.SIGNALLER, self._whose_turn(way))

    def _why_at_block(self, train: Train, signal: str) -> Cause:
        """No lever works this signal, so nobody in the box can open it."""
        sections = self._scene.station.signals[signal].block
        items = [(Thing.SIGNAL, signal), *((Thing.SECTION, section) for section in sections)]
        if case := self._casebook.hindering(items, self._now_ms):
            return self._fault(case)
        others = (other for section in sections for other in self._claimants(section) if other is not train)
        return next(map(self._behind, others), TRAFFIC)

    def _whose_turn(self, way: Way) -> Post:
        """A post that withholds its leave, or else the farthest lever not yet set, or else the signal's."""
        scene, leverless = self._scene, self._geography.leverless
        for leg in way.legs:
            if name := scene.barred.get(leg.destination.id):
                return self._staffing.post_of(name, leverless)
            if leg.destination.id in scene.awaiting_consent and leverless:
                return self._staffing.holder(leverless[0])
        leg = next((leg for leg in reversed(way.legs) if leg.id not in scene.locks), way.legs[0])
        return self._staffing.holder(self._geography.position_of(leg))

    def _has_waited_enough(self, account: Account, other: Train) -> bool:
        movement = self._under_way.get(other.id)
        if other.running or (movement and movement.is_due) or self._own_trouble(other):
            return False
        account.blocked_since_ms = account.blocked_since_ms or self._now_ms
        return self._has_come(account.blocked_since_ms + PATIENCE_MS)

    def _in_the_way(self, way: Way, train: Train, movement: Movement) -> Train | None:
        others = (other for section in way.sections for other in self._claimants(section))
        return next((other for other in others if other is not train and other.id != movement.joins), None)

    def _claimants(self, section: str) -> list[Train]:
        """The trains that stand on a circuit, or have been given a road over it."""
        if self._claims is None:
            scene, self._claims = self._scene, {}
            for train in scene.trains.values():
                signals = scene.signals_before(train, self._under_way.get(train.id))
                offered = (
                    s for signal in signals if signal in scene.roads for s in scene.roads[signal].sections
                )
                for claimed in (*train.sections, *train.ahead, *offered):
                    self._claims.setdefault(claimed, []).append(train)
        return self._claims.get(section, [])

    def _behind(self, other: Train) -> Cause:
        """A train that is late hands on its own cause. One that is on time is just traffic."""
        movement = self._under_way.get(other.id)
        if movement is None:
            return (None if other.running else self._own_trouble(other)) or TRAFFIC
        return self._cause_of(movement) or self._accounts[movement.id].main_cause

    # Results

    def _settle(self, id: str, account: Account, late_ms: int | None) -> None:
        """Time that a train makes up comes off every cause alike. Without an end, its waits are its delay."""
        waited_ms = account.waited_ms.total()
        if late_ms is None and not waited_ms:
            return
        total_ms = waited_ms if late_ms is None else late_ms
        stops = sum(wait.x is not None for wait in account.waits)
        explained_ms = min(total_ms, waited_ms + min(waited_ms, RESTART_MS * stops))
        shares = Counter({cause: ms * explained_ms // waited_ms for cause, ms in account.waited_ms.items()})
        misrouted_by = self._conduct.misrouted.get(id)
        shares[Cause(Source.SIGNALLER, misrouted_by) if misrouted_by else RUNNING] += (
            total_ms - shares.total()
        )
        posts = account.posts | {cause.post for cause in shares if cause.post}
        if not posts and (movement := self._scene.movements.get(id)):
            legs = self._scene.station.places[movement.at].departures[:1]
            posts = {self._staffing.holder(self._geography.position_of(leg)) for leg in legs}
        done, delay_ms = late_ms is not None, dict(+shares)
        self._journeys.append(
            Journey(account.train, account.start_ms, done, delay_ms, frozenset(posts), account.waits)
        )

    def close(self) -> list[Journey]:
        for id, account in self._accounts.items():
            self._settle(id, account, None)
        self._accounts.clear()
        return self._journeys


def delay_findings(journeys: list[Journey], start_ms: int) -> Iterator[Finding]:
    for journey in journeys:
        for cause, caused_ms in journey.delay_ms.items():
            if cause.post and caused_ms >= WORTH_A_FINDING_MS:
                waits = [wait for wait in journey.waits if wait.cause == cause] or journey.waits
                longest = max(waits, key=lambda wait: wait.to_ms - wait.from_ms, default=None)
                yield Finding(
                    Kind.DELAY,
                    "late" if journey.done else "waiting",
                    longest.from_ms if longest else max(journey.start_ms, start_ms),
                    cause.post,
                    True,
                    {"train": journey.train},
                    round(caused_ms / 1000),
                )
