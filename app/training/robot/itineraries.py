"""In a network: how far each train's road is set, and what track it will need after that."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from app.layout.model import Leg, Place, PlaceKind, Signal, Step, Trip
from app.layout.network.lineside import is_main
from app.training.robot.deadlock import Itinerary, Stretch
from app.training.robot.post import Post
from app.world.traffic.calling import way_out
from app.world.traffic.movements import Booking
from app.world.trains.driver import SIGNAL_GAP_M
from app.world.trains.train import Train

HOPS_AHEAD = 12
GONE = Stretch(0, 0)


@dataclass(frozen=True, slots=True)
class Road:
    """What a train has been given."""

    steps: tuple[Step, ...]  # from its tail to `signal`
    head: int  # the one that its head is on
    legs: tuple[Leg, ...]  # set, and still to be entered
    signal: Signal | None  # the first that is not set for it; none where the track ends

    @property
    def ahead(self) -> tuple[Step, ...]:
        return self.steps[self.head :]

    def then(self, leg: Leg) -> "Road":
        signal = leg.next_signal if is_main(leg.next_signal) else None
        return Road((*self.steps, *leg.steps), self.head, (*self.legs, leg), signal)


class Itineraries:
    def __init__(self, post: Post) -> None:
        self._post = post
        self._station = post.station
        self._schedule = post.schedule
        self._bits = {id: 1 << index for index, id in enumerate(post.station.sections)}

    def road_of(self, train: Train) -> Road:
        track, box = self._post.world.track, self._post.box
        steps = track.steps_under(train)
        head = len(steps) - 1
        signal = next(
            (step.signal for step in steps[1:] if step.signal and step.signal.id == train.awaits), None
        )
        for step, _ in () if signal else islice(track.ahead(train), 1, None):
            if is_main(step.signal):
                signal = step.signal
                break
            steps.append(step)
        road = Road(tuple(steps), head, (), signal)
        while road.signal and (leg := box.held(road.signal.legs)) and leg not in road.legs:
            if box.lock_of(leg).put_back or not box.lock_of(leg).call:
                break
            road = road.then(leg)
        return road

    def of(self, train: Train, road: Road, rest: Sequence[Leg], goal: Place | None) -> Itinerary:
        """`rest` takes it from the end of its road to `goal`, where its present movement is to end."""
        steps, legs = list(road.steps), [*self._legs_under(road), *road.legs]
        stretches = [Stretch(0, self._held(steps, legs, train.length_m))]
        later = list(self.later_hops(train, goal, (*road.ahead, *(s for leg in rest for s in leg.steps))))
        for lead, hop in ((None, rest), *((trip.lead, trip.legs) for trip in later)):
            if lead and lead[0] not in steps:  # it has turned round
                steps, legs = list(lead), []
            for leg in hop:
                steps += leg.steps
                legs.append(leg)
                stretches.append(Stretch(self._mask(leg), self._held(steps, legs, train.length_m)))
        last = later[-1].destination if later else goal
        leaves = len(later) == HOPS_AHEAD or (last is not None and last.kind is PlaceKind.LINE)
        return (*stretches, GONE) if leaves else tuple(stretches)

    def later_hops(self, train: Train, here: Place | None, steps: Sequence[Step]) -> Iterator[Trip]:
        for booking in islice(self.later_bookings(train), HOPS_AHEAD):
            if here is None or here.kind is not PlaceKind.PLATFORM or booking.destination is None:
                return
            facing = next((step for step in reversed(steps) if step in here.stops), None)
            trip = way_out(self._station, here, facing, booking.destination)
            if trip is None:
                return
            yield trip
            here, steps = trip.destination, trip.tail or trip.lead

    def later_bookings(self, train: Train) -> Iterator[Booking]:
        movement = self._schedule.under_way(train.id)
        if movement is None:
            movement = next((m for m in self._schedule.waiting_for(train.id) if m.booking.stock), None)
            if movement is None:
                return
            yield movement.booking
        booking = movement.booking
        while booking.needed_by >= 0:
            booking = self._schedule.timetable.bookings[booking.needed_by]
            yield booking

    def _legs_under(self, road: Road) -> list[Leg]:
        under = road.steps[: road.head + 1]
        return [leg for leg in self._post.box.held_legs() if any(step in leg.steps for step in under)]

    def _held(self, steps: list[Step], legs: list[Leg], length_m: float) -> int:
        """At the end of `steps`: the plain track before the signal, and any route that its tail is on."""
        signal = steps[-1].exits[0].onto.signal if steps[-1].exits else None
        sections, left_m = set(signal.approach if signal else ()), length_m + SIGNAL_GAP_M
        for step in reversed(steps):
            sections.add(step.piece.section)
            if (left_m := left_m - step.piece.length_m) <= 0:
                break
        held = self._bits_of(sections)
        for leg in legs[-4:]:
            if not sections.isdisjoint(leg.sections):
                held |= self._mask(leg)
        return held

    def _mask(self, leg: Leg) -> int:
        return self._bits_of((*leg.sections, *leg.berth))

    def _bits_of(self, sections: Iterable[str]) -> int:
        return sum(self._bits[section] for section in sections)
