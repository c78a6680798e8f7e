"""Trains' journeys as the rows of a timetable: one for each hop from a stop to the next."""

import csv
import io
from dataclasses import dataclass

from app.layout.model import Leg, Place, PlaceKind, Trip
from app.layout.station import Station
from app.workshop.importing.report import Report
from app.workshop.importing.source import visible
from app.workshop.importing.writing import MAX_NAME, Names
from app.world.traffic.movements import Booking, running_ms
from app.world.trains.driver import BUFFER_GAP_M
from app.world.trains.train import MIN_LENGTH_M

MAX_HOPS = 5000
MAX_TRAIN_M = 1000
LATEST_MS = 30 * 86_400_000
DWELL_MS = 30_000

MADE_UP_TRAINS = 6
MADE_UP_LENGTH_M = 120
MADE_UP_START_MS = 8 * 3_600_000
MADE_UP_INTERVAL_MS = 180_000


@dataclass(slots=True)
class Hop:
    train: str
    time_ms: int
    origin: Place
    destination: Place
    label: str


class Sheet:
    def __init__(self, station: Station, report: Report) -> None:
        self.station = station
        self.numbers = Names(report)
        self._report = report
        self._rows: list[tuple[int, list[str | int]]] = []

    def running_ms(self, origin: Place, destination: Place) -> int:
        return running_ms(self.station, Booking("", 0, origin.id, destination.id, 0, ""))

    def add(self, hops: list[Hop], length_m: float) -> None:
        """All that one set of vehicles does, in order."""
        places = [place for hop in hops for place in (hop.origin, hop.destination)]
        room_m = [place.length_m - 2 * BUFFER_GAP_M for place in places if place.kind is PlaceKind.PLATFORM]
        fitting_m = int(min([length_m, MAX_TRAIN_M, *room_m]))
        if fitting_m < MIN_LENGTH_M or len(self._rows) + len(hops) > MAX_HOPS or hops[-1].time_ms > LATEST_MS:
            self._report.note("train_left_out", hops[0].train)
            return
        if fitting_m < int(length_m):
            self._report.note("train_shortened", hops[0].train)
        kind = "suburban" if room_m else "express"
        for before, hop in zip([None, *hops], hops, strict=False):
            stock = before.train if before and before.train != hop.train else ""
            label = visible(hop.label).lstrip("=+-@# ")[:MAX_NAME]
            ends = hop.origin.id, hop.destination.id
            row = [hop.train, _clock(hop.time_ms), *ends, "" if before else fitting_m, kind, label, stock]
            self._rows.append((hop.time_ms, row))

    def text(self) -> str:
        if not self._rows:
            return ""
        out = io.StringIO()
        writer = csv.writer(out, lineterminator="\n")
        writer.writerow(["train", "time", "from", "to", "length_m", "kind", "label", "stock"])
        writer.writerows(row for _, row in sorted(self._rows, key=lambda row: row[0]))
        return out.getvalue()


def make_up_traffic(sheet: Sheet) -> None:
    """For a layout with no trains of its own: a few that run from end to end and back, calling on the way."""
    station = sheet.station
    free = [place for place in station.places.values() if place.ends_routes and not place.is_through]
    trains = 0
    for home in list(free):
        may_start = home in free and trains < MADE_UP_TRAINS
        reached = [place for place in free if may_start and _is_simple(station, home, place)]
        if not reached:
            continue
        away = max(reached, key=lambda place: station.moves[home.id, place.id][0].length_m)
        free = [place for place in free if place not in (home, away)]
        trains += 1
        hops, time_ms = [], MADE_UP_START_MS + trains * MADE_UP_INTERVAL_MS
        turns = away.kind is PlaceKind.PLATFORM and _is_simple(station, away, home)
        for number, (here, goal) in enumerate(
            [(home, away), (away, home)][: 1 + turns], start=100 * trains + 1
        ):
            for stop in (*_calls(station, here, goal), goal):
                hops.append(Hop(str(number), time_ms, here, stop, goal.group or goal.id))
                time_ms += 2 * DWELL_MS + (0 if here.kind is PlaceKind.LINE else sheet.running_ms(here, stop))
                here = stop
        sheet.add(hops, MADE_UP_LENGTH_M)


def _is_simple(station: Station, origin: Place, destination: Place) -> bool:
    """There is a way, and on none could a train meet its own tail."""
    trips = station.moves.get((origin.id, destination.id), ())
    crossed = ([id for leg in trip.legs for id in _points_on(station, leg)] for trip in trips)
    return bool(trips) and all(len(set(ids)) == len(ids) for ids in crossed)


def _points_on(station: Station, leg: Leg) -> list[str]:
    return [id for section in leg.sections for id in station.sections[section].points]


def _calls(station: Station, origin: Place, destination: Place) -> list[Place]:
    trip = station.moves[origin.id, destination.id][0]
    steps = trip.steps if isinstance(trip, Trip) else ()
    passed = (station.places.get(step.piece.section) for step in steps)
    return [
        place
        for step, place in zip(steps, passed, strict=True)
        if place and place.is_through and step in place.stops and place.length_m > MADE_UP_LENGTH_M
    ]


def _clock(time_ms: int) -> str:
    minutes, seconds = divmod(time_ms // 1000, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
