"""Where a movement may be sent: where it is booked, or else somewhere that will do."""

from dataclasses import dataclass

from app.layout.model import Place, PlaceKind
from app.training.robot.admitting import MARGIN_M, may_follow_in
from app.training.robot.post import Post
from app.world.traffic.movements import Booking, Movement, Stage, ways
from app.world.trains.train import Train

ABOUT_TO_LEAVE_MS = 45_000
REPLATFORM_AFTER_MS = 120_000
DIVERT_AFTER_MS = 8 * 60_000  # long enough for the lineman; and so no two trains wait for each other for ever


@dataclass(frozen=True, slots=True)
class Job:
    """A movement that wants a route."""

    movement: Movement
    train: Train
    waited_ms: int


class Destinations:
    def __init__(self, post: Post) -> None:
        self._post = post
        self._station = post.station
        self._schedule = post.schedule

    def can_take(self, job: Job, place: Place) -> bool:
        """Whether the train could be sent there now."""
        box = self._post.box
        if place.kind is PlaceKind.LINE:
            return place.id not in (*self._post.mind.closed_lines, *box.state.barred)
        if place.kind is not PlaceKind.PLATFORM or not box.first_occupied(place.sections):
            return True
        if self._is_joining(job):
            return place.id == job.movement.to
        if place.is_divided:
            return place.id == job.movement.to and may_follow_in(self._post, job.movement, place)
        in_a_sas = self._station.places[job.movement.at].kind is PlaceKind.SAS
        return in_a_sas and job.waited_ms > REPLATFORM_AFTER_MS and self._room_m(place) > job.train.length_m

    def may_go_elsewhere(self, job: Job, booked_is_cut_off: bool) -> bool:
        """`booked_is_cut_off`: no route leads there, or every one has a failure on it."""
        booked = self._station.places.get(job.movement.to or "")
        if booked is None or not ways(self._station, job.movement.at, booked.id):
            return True
        if booked.kind is PlaceKind.LINE or self._is_joining(job):
            return booked.id in self._post.mind.closed_lines or job.waited_ms > DIVERT_AFTER_MS
        taken = self._post.box.first_occupied(booked.sections) and not self._is_clearing(booked)
        return bool(taken) or booked_is_cut_off or job.waited_ms > REPLATFORM_AFTER_MS

    def others(self, job: Job) -> list[Place]:
        """The best first."""
        movement = job.movement
        places = [
            place
            for place in self._station.places.values()
            if place.ends_routes
            and place.id != movement.to
            and (movement.at, place.id) in self._station.moves
        ]
        desperate = job.waited_ms > DIVERT_AFTER_MS
        lines = [place for place in places if place.kind is PlaceKind.LINE]
        if job.train.kind in ("express", "suburban") and not desperate:
            lines = [line for line in lines if not line.inbound] or lines  # passengers are not sent to a yard
        if self._is_changing_platforms(movement) and not desperate:
            lines = []  # out on a line it would be lost to the train that waits for it
        lines.sort(key=lambda line: (line.depot != (job.train.kind == "engine"), line.inbound))
        later = self._later_workings(movement.booking)
        need_m = max([movement.booking.length_m, *(b.length_m + b.leaves_m for b in later)]) + MARGIN_M
        longest_m = max((place.length_m for place in places if place.kind is PlaceKind.PLATFORM), default=0)
        least_m = movement.booking.length_m + MARGIN_M
        if self._station.rules.flexible_transit:  # without it, a tail that overhangs holds its lever for good
            least_m = min(least_m, longest_m)
        platforms = [
            place
            for place in places
            if place.kind is PlaceKind.PLATFORM
            and place.length_m >= (least_m if desperate else need_m)
            and (desperate or self._serves(place, later))
        ]
        platforms.sort(
            key=lambda place: (place.length_m < need_m, -self._next_wanted_ms(place, movement, later))
        )
        if not self._is_leaving(movement):
            return platforms + lines
        # From one through platform to another, it would shuttle for ever unless that brings it to its line.
        is_cut_off = movement.to and (movement.at, movement.to) not in self._station.moves
        onward = [
            place for place in platforms if is_cut_off and (place.id, movement.to) in self._station.moves
        ]
        return onward + lines + [place for place in platforms if place not in onward]

    def _is_leaving(self, movement: Movement) -> bool:
        """It is at a platform, and is booked to no other."""
        here, booked = self._station.places[movement.at], self._station.places.get(movement.to or "")
        return here.kind is PlaceKind.PLATFORM and (booked is None or booked.kind is PlaceKind.LINE)

    def _is_changing_platforms(self, movement: Movement) -> bool:
        booked = self._station.places.get(movement.to or "")
        if not booked or booked.kind is not PlaceKind.PLATFORM or self._schedule.is_inbound(movement):
            return False
        return bool(ways(self._station, movement.at, booked.id))

    def _is_joining(self, job: Job) -> bool:
        return job.movement.booking.joins in self._post.world.state.trains

    def _standing_at(self, platform: Place) -> list[Train]:
        world = self._post.world
        return [
            t for t in world.state.trains.values() if world.traffic.platforms.platform_under(t) == platform.id
        ]

    def _room_m(self, platform: Place) -> float:
        return platform.length_m - sum(train.length_m + MARGIN_M for train in self._standing_at(platform))

    def _is_clearing(self, platform: Place) -> bool:
        soon_ms = self._post.now_ms + ABOUT_TO_LEAVE_MS
        leaving = [self._schedule.under_way(train.id) for train in self._standing_at(platform)]
        return bool(leaving) and all(
            m and not self._schedule.is_inbound(m) and m.start_ms < soon_ms for m in leaving
        )

    def _later_workings(self, booking: Booking) -> list[Booking]:
        later = []
        while booking.needed_by >= 0:
            booking = self._schedule.timetable.bookings[booking.needed_by]
            later.append(booking)
        return later

    def _serves(self, platform: Place, later: list[Booking]) -> bool:
        station = self._station
        return all(
            ways(station, platform.id, b.destination or "")
            if b.stock
            else ways(station, b.origin, platform.id)
            for b in later
        )

    def _next_wanted_ms(self, platform: Place, movement: Movement, later: list[Booking]) -> int:
        """When another train is booked into a platform; all the same, once this one would have left it."""
        free_again_ms = max(b.time_ms for b in (movement.booking, *later)) + REPLATFORM_AFTER_MS
        wanted_ms = [
            other.booking.time_ms
            for other in self._schedule.movements.values()
            if platform.id in (other.to, other.at) and other.stage is not Stage.MOVING
        ]
        return min([free_again_ms, *wanted_ms])
