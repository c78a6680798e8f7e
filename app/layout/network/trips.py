"""The ways from one place to another, found when they are first asked for: there are too many to list."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import count

from app.layout.model import Leg, Place, PlaceKind, Signal, Step, Trip
from app.layout.network.lineside import is_main, run_to_signal
from app.layout.track import plain_track

WAYS_KEPT = 3  # to each place, for each way out of the origin
MOST_LEGS = 40  # on one trip; a longer journey needs a stop on the way

Ends = tuple[str, str]


class Trips(Mapping[Ends, tuple[Trip, ...]]):
    """By origin and destination, the most direct first."""

    def __init__(self, places: dict[str, Place], signals: dict[str, Signal]) -> None:
        self._places = places
        self._signals = signals
        self._from: dict[str, dict[str, tuple[Trip, ...]]] = {}
        self._stops: dict[Step, Place] = {}  # the steps at whose end a trip may finish
        for place in places.values():
            self._stops.update(dict.fromkeys(place.stops, place))
            if place.steps and not place.steps[0].reverse.exits:
                self._stops[place.steps[0].reverse] = place

    def __getitem__(self, ends: Ends) -> tuple[Trip, ...]:
        return self._leaving(ends[0])[ends[1]]

    def __iter__(self) -> Iterator[Ends]:
        return ((origin, destination) for origin in self._places for destination in self._leaving(origin))

    def __len__(self) -> int:
        return sum(len(self._leaving(origin)) for origin in self._places)

    def _leaving(self, origin_id: str) -> dict[str, tuple[Trip, ...]]:
        if origin_id not in self._from:
            origin, found = self._places[origin_id], defaultdict(list)
            for lead, signal in self._ways_out(origin):
                kept: Counter[Place] = Counter()
                for trip in self._search(origin, lead, signal):
                    kept[trip.finish] += 1
                    if trip.finish is not origin and kept[trip.finish] <= WAYS_KEPT:
                        found[trip.finish.id].append(trip)
            self._from[origin_id] = {
                id: tuple(sorted(trips, key=lambda trip: trip.length_m)) for id, trips in found.items()
            }
        return self._from[origin_id]

    def _ways_out(self, origin: Place) -> Iterator[tuple[tuple[Step, ...], Signal | None]]:
        """The plain track that leads from a place to a main signal, and that signal."""
        if origin.kind is PlaceKind.NODAL:
            yield (), self._signals[origin.id]
            return
        leads = [(stop, *(run_to_signal(stop) or ())) for stop in origin.stops]
        for lead in [origin.steps] if origin.kind is PlaceKind.LINE and origin.inbound else leads:
            yield lead, lead[-1].exits[0].onto.signal if lead[-1].exits else None

    def _search(self, origin: Place, lead: tuple[Step, ...], first: Signal | None) -> Iterator[Trip]:
        """Shortest first, and through each signal only a few times."""
        for place, taken in self._ends_on(lead):
            yield Trip((), origin, place, lead[:taken], ())
        order, reached = count(), Counter[Signal]()
        queue: list[tuple[float, int, tuple[Leg, ...], Signal]] = [(0, 0, (), first)] if first else []
        while queue:
            length_m, _, legs, signal = heapq.heappop(queue)
            reached[signal] += 1
            if reached[signal] > WAYS_KEPT or len(legs) == MOST_LEGS:
                continue
            for leg in signal.legs:
                if any(leg is other or leg in other.opposing for other in legs):
                    continue
                run = run_of(leg)
                for place, taken in self._ends_on(run):
                    yield Trip((*legs, leg), origin, place, lead, run[:taken])
                if leg.next_signal:
                    yield Trip((*legs, leg), origin, self._places[leg.next_signal.id], lead, leg.steps)
                    heapq.heappush(
                        queue, (length_m + leg.length_m, next(order), (*legs, leg), leg.next_signal)
                    )

    def _ends_on(self, steps: tuple[Step, ...]) -> Iterator[tuple[Place, int]]:
        return ((self._stops[step], index + 1) for index, step in enumerate(steps) if step in self._stops)


def run_of(leg: Leg) -> tuple[Step, ...]:
    """Its track, and beyond a block signal the rest of the line."""
    if leg.next_signal and not is_main(leg.next_signal):
        return (*leg.steps, *plain_track(leg.next_signal.step))
    return leg.steps
