"""Traffic for a station that has no timetable: made up from its routes and a seed.

Each train is booked at the first moment when all the track that it needs is free, so the timetable can be
kept, and trains that need different track run side by side.
"""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise
from random import Random

from app.kernel.chance import chance
from app.kernel.errors import InputError
from app.layout.model import Place, PlaceKind, Route, Trip
from app.layout.station import Station
from app.training.timetables.clocktime import HOUR_MS, spell_time
from app.training.timetables.cutlist import generate_cut_lists
from app.training.timetables.workings import USUAL_LENGTH_M
from app.world.traffic.movements import Booking, running_ms
from app.world.trains.driver import BUFFER_GAP_M
from app.world.trains.train import MIN_LENGTH_M

GENERATED = "generated"  # the id of the exercise
EXERCISE_TEXT = """format = 1
order = 1000
name = { en = "Generated traffic", fr = "Trafic généré" }
about.en = "Half an hour of made-up trains. Each seed gives different ones."
about.fr = "Une demi-heure de trains imaginaires. Chaque graine en donne d’autres."
"""

START_MS = 9 * HOUR_MS
SPAN_MS = 30 * 60_000  # within which the trains set out
TRAINS = 16  # at most
TRIES = 3  # at finding a journey that there is room for
SHUTTLE_RETURNS = 3
GRAIN_MS = 30_000
MARGIN_MS = 45_000  # for the signaller, between two uses of the same track
DWELLS_MS = (60_000, 90_000, 120_000, 180_000)
KINDS = ("suburban", "suburban", "express")

Claim = tuple[str, int, int]  # a track circuit, from when, and until when


def generate_timetable(station: Station, seed: int) -> str:
    """The text of a timetable file. Raises `InputError` if no train can run."""
    if station.hump:
        return generate_cut_lists(station.hump, chance(seed, GENERATED), START_MS)
    diary, journeys = _Diary(station), _Journeys(station, chance(seed, GENERATED))
    for turn in range(TRAINS):
        for stops in islice(iter(journeys.draw, []), TRIES):
            if diary.book(journeys.bookings(stops, diary.next_number), START_MS + turn * SPAN_MS // TRAINS):
                break
    if not diary.bookings:
        raise InputError("no_traffic_possible")
    out = io.StringIO()
    rows = csv.writer(out, lineterminator="\n")
    rows.writerow(("train", "time", "from", "to", "length_m", "kind", "stock"))
    for b in sorted(diary.bookings, key=lambda booking: booking.time_ms):
        rows.writerow(
            (b.train, spell_time(b.time_ms), b.origin, b.destination, int(b.length_m), b.kind, b.stock)
        )
    return out.getvalue()


class _Journeys:
    """Where trains go. The places used least come first, so that the whole station sees traffic."""

    def __init__(self, station: Station, luck: Random) -> None:
        self._station = station
        self._luck = luck
        self._uses: Counter[Place] = Counter()
        ends = [place for place in station.places.values() if place.ends_routes]
        self._ends = [place for place in ends if _room_m(place) >= MIN_LENGTH_M]
        lines = [place for place in self._ends if _is_line(place) and place.inbound and self._onward(place)]
        # Trains that start at a platform appear there early, so they do so only where none arrives.
        self._origins = lines + [
            place
            for place in self._ends
            if not _is_line(place)
            and not any((line.id, place.id) in station.moves for line in lines)
            and self._onward(place)
        ]

    def draw(self) -> list[Place]:
        """From a line to a line if it can, with a call at a platform if it can."""
        if not self._origins:
            return []
        origin = self._least_used(self._origins)
        reached = self._onward(origin)
        leaving = [place for place in reached if _is_line(place) or self._ways_out(origin, place)]
        stops = [origin, self._least_used(leaving or reached)]
        if not _is_line(stops[1]) and (ways_out := self._ways_out(*stops)):
            stops.append(self._least_used(ways_out))
        elif not _is_line(origin) and not _is_line(stops[1]) and self._joins(stops[1], origin):
            return stops * SHUTTLE_RETURNS + [origin]  # with no way out, it runs to and fro
        return stops

    def bookings(self, stops: list[Place], number: int) -> list[Booking]:
        """With times counted from when the train sets out."""
        kind = self._luck.choice(KINDS)
        length_m = min(USUAL_LENGTH_M[kind], *map(_room_m, stops))
        bookings: list[Booking] = []
        now_ms = 0
        for hop, (origin, destination) in enumerate(pairwise(stops)):
            stock = bookings[-1].train if bookings else None
            booking = Booking(
                str(number + hop), now_ms, origin.id, destination.id, length_m, kind, stock=stock
            )
            now_ms += _whole_grains(running_ms(self._station, booking))
            bookings.append(replace(booking, time_ms=now_ms) if _is_line(origin) else booking)
            now_ms += self._luck.choice(DWELLS_MS)
        return bookings

    def _onward(self, origin: Place) -> list[Place]:
        return [place for place in self._ends if place is not origin and self._joins(origin, place)]

    def _joins(self, origin: Place, destination: Place) -> bool:
        routes = self._station.moves.get((origin.id, destination.id), ())
        return any(self._station.levers_on(route) for route in routes)

    def _ways_out(self, origin: Place, platform: Place) -> list[Place]:
        """Straight on from a through platform where that is possible, rather than back again."""
        lines = [place for place in self._onward(platform) if _is_line(place)]
        return [
            line for line in lines if (line.at[0] < platform.at[0]) != (origin.at[0] < platform.at[0])
        ] or lines

    def _least_used(self, places: list[Place]) -> Place:
        place = min(places, key=lambda place: self._uses[place] + 1.5 * self._luck.random())
        self._uses[place] += 1
        return place


class _Diary:
    """When each track circuit is spoken for."""

    def __init__(self, station: Station) -> None:
        self.bookings: list[Booking] = []
        self._station = station
        self._taken: dict[str, list[tuple[int, int]]] = defaultdict(list)

    @property
    def next_number(self) -> int:
        return 101 + len(self.bookings)

    def book(self, journey: list[Booking], earliest_ms: int) -> bool:
        """Whether there was room for it."""
        claims = list(self._claims(journey))
        for start_ms in range(_whole_grains(earliest_ms), START_MS + SPAN_MS, GRAIN_MS):
            moved = [(id, start_ms + from_ms, start_ms + until_ms) for id, from_ms, until_ms in claims]
            if all(map(self._is_free, moved)):
                for id, from_ms, until_ms in moved:
                    self._taken[id].append((from_ms, until_ms))
                self.bookings += [replace(booking, time_ms=start_ms + booking.time_ms) for booking in journey]
                return True
        return False

    def _is_free(self, claim: Claim) -> bool:
        id, from_ms, until_ms = claim
        return all(until_ms <= begins_ms or ends_ms <= from_ms for begins_ms, ends_ms in self._taken[id])

    def _claims(self, journey: list[Booking]) -> Iterator[Claim]:
        places, for_good_ms = self._station.places, 24 * HOUR_MS
        for booking, following in zip(journey, [*journey[1:], None], strict=True):
            route = self._station.moves[booking.origin, booking.destination or ""][0]
            takes_ms = running_ms(self._station, booking)
            from_ms = booking.time_ms - (takes_ms if _is_line(places[booking.origin]) else 0)
            yield from ((id, from_ms, from_ms + takes_ms + MARGIN_MS) for id in _circuits(route))
            if not _is_line(route.destination):
                until_ms = following.time_ms if following else for_good_ms
                yield from ((id, from_ms, until_ms) for id in route.destination.sections)


def _circuits(route: Route) -> set[str]:
    on_the_way = {step.piece.section for step in route.steps} if isinstance(route, Trip) else set()
    locked = (id for leg in route.legs for id in (*leg.sections, *leg.berth))
    return {*route.origin.sections, *on_the_way, *locked, *route.destination.sections}


def _is_line(place: Place) -> bool:
    return place.kind is PlaceKind.LINE


def _room_m(place: Place) -> float:
    return float("inf") if _is_line(place) else place.length_m - 2 * BUFFER_GAP_M


def _whole_grains(time_ms: int) -> int:
    return -(-time_ms // GRAIN_MS) * GRAIN_MS
