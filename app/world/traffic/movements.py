"""A booking is a row of the timetable. A movement is that row being worked."""

import math
from dataclasses import dataclass, field
from enum import StrEnum, auto

from app.layout.model import Place, PlaceKind, Route, Trip
from app.layout.station import Station
from app.world.trains.cut import Cut, humping_ms
from app.world.trains.driver import BUFFER_GAP_M, ON_SIGHT_MPS, SIGNAL_GAP_M
from app.world.trains.train import SERVICE_BRAKE

SHORT_MOVE_M = 140  # PN-13
START_OR_STOP_S = 10  # what a train loses against running the whole way at the speed limit
REVERSING_S = 60
UNBOOKED_MS = 120_000  # allowed for a movement with no destination, or no way there


@dataclass(frozen=True, slots=True)
class Booking:
    """`time_ms` is when it stops at its platform if it comes from a line, and otherwise when it starts."""

    train: str
    time_ms: int
    origin: str
    destination: str | None
    length_m: float
    kind: str
    label: str = ""
    stock: str | None = None  # the train at a platform from which it is formed
    leaves_m: float = 0  # how much of that stock stays behind
    joins: str | None = None  # the train onto which it couples
    serves: str | None = None  # the departure that it is brought in for
    after: tuple[int, ...] = ()  # rows that must be done first, since they use the same vehicles
    needed_by: int = -1  # the last row that waits for this one, if any
    cuts: tuple[Cut, ...] = ()  # of a train for the hump, whose time is when the last should be over


class Stage(StrEnum):
    EXPECTED = auto()
    FORMED = auto()  # its train exists: outside, or at its platform ahead of time
    READY = auto()  # it wants its route
    MOVING = auto()


@dataclass(slots=True)
class Movement:
    id: str
    booking: Booking
    at: str  # where it next needs a route from
    to: str | None  # as booked, unless the train that it joins has been put elsewhere
    start_ms: int  # when it comes onto the diagram, or may leave its platform
    finish_ms: int  # when it should be done, for measuring delay
    stage: Stage = Stage.EXPECTED
    announced: int = 0  # PN-19
    withdrawn: bool = False  # cancelled before it was formed: its vehicles go when it would have been

    @property
    def train(self) -> str:
        return self.booking.train

    @property
    def is_extra(self) -> bool:
        """It is not in the timetable, whose movements have their row's number for an id."""
        return not self.id.isdigit()


@dataclass(slots=True)
class TrafficState:
    opened: int = 0  # rows of the timetable that have become movements
    extras: int = 0
    movements: dict[str, Movement] = field(default_factory=dict)
    rests_until_ms: dict[str, int] = field(default_factory=dict)  # trains that are turning round
    claimed_lines: list[str] = field(default_factory=list)
    described: dict[str, str] = field(default_factory=dict)


def ways(station: Station, origin: str, destination: str) -> tuple[Route, ...]:
    """The routes for a move. To a platform with no direct one, those to a sas in which it can reverse."""
    direct = station.moves.get((origin, destination))
    is_inside = station.places[origin].kind in (PlaceKind.PLATFORM, PlaceKind.SAS)
    if direct or not is_inside or origin == destination:
        return direct or ()
    return tuple(
        route
        for sas in station.places_of(PlaceKind.SAS)
        if station.places[destination].kind is PlaceKind.PLATFORM and (sas.id, destination) in station.moves
        for route in station.moves.get((origin, sas.id), ())
    )


def can_reverse_in(sas: Place, length_m: float) -> bool:
    return length_m <= sas.length_m - SIGNAL_GAP_M - BUFFER_GAP_M


def _trip_ms(trip: Trip) -> int:
    """Lines are fast enough for starting and stopping to cost more than a fixed time."""
    steps = trip.steps if trip.origin.kind is PlaceKind.LINE else trip.steps[1:] or trip.steps
    seconds = sum(step.piece.length_m / step.piece.speed_mps for step in steps)
    mean_mps = sum(step.piece.length_m for step in steps) / seconds
    halts = sum(place.kind is PlaceKind.PLATFORM for place in (trip.origin, trip.destination))
    return round(seconds + halts * mean_mps / (2 * SERVICE_BRAKE) + START_OR_STOP_S) * 1000


def running_ms(station: Station, booking: Booking) -> int:
    """The time that a movement takes with nothing in its way."""
    if booking.cuts:
        return humping_ms(station.places[booking.origin], booking.cuts)
    routes = ways(station, booking.origin, booking.destination) if booking.destination else ()
    if not routes:
        return UNBOOKED_MS
    route = routes[0]
    if isinstance(route, Trip):
        return _trip_ms(route)
    top_mps = ON_SIGHT_MPS if booking.joins else math.inf
    steps = [step for leg in route.legs for step in leg.steps]
    steps += [step for leg in route.legs[:-1] for step in leg.destination.steps]
    platform = route.origin
    if route.origin.kind is PlaceKind.LINE:
        steps += route.origin.steps
        platform = route.destination
    seconds = sum(step.piece.length_m / min(step.piece.speed_mps, top_mps) for step in steps)
    if platform.kind is PlaceKind.PLATFORM and not booking.joins:
        standing_m = 0 if platform is route.destination else booking.length_m + booking.leaves_m
        seconds += (platform.length_m - standing_m) / platform.steps[0].piece.speed_mps
    if route.destination.kind is PlaceKind.SAS:
        seconds += max(REVERSING_S, _setting_back_s(station, route.destination, booking.destination or ""))
    return round(seconds + START_OR_STOP_S) * 1000


def _setting_back_s(station: Station, sas: Place, platform_id: str) -> float:
    """Through the sas and back to a platform, at shunting speed. It counts where the sas is far out."""
    back = station.moves.get((sas.id, platform_id))
    return (2 * sas.length_m + back[0].length_m) / ON_SIGHT_MPS + START_OR_STOP_S if back else 0
