"""The movements in hand: opened from the timetable a little ahead of their time, and closed when done."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from app.kernel.agenda import Timer
from app.kernel.chance import chance
from app.kernel.events import Happened
from app.layout.model import PlaceKind
from app.world.context import Context
from app.world.traffic.movements import Booking, Movement, Stage, TrafficState, running_ms

HORIZON_MS = 20 * 60_000
MIN_IN_HAND = 12
MOST_TIMES_LATE = 4  # of the mean lateness
NEXT_ROWS = "timetable"  # the subject of the timer that opens more of it

Ending = Literal["completed", "diverted", "cancelled"]


@dataclass(frozen=True, slots=True)
class Timetable:
    bookings: tuple[Booking, ...] = ()  # in order of time
    mean_lateness_s: float = 0  # of inbound trains, before they reach the box


class Schedule:
    def __init__(self, context: Context, state: TrafficState, timetable: Timetable) -> None:
        self._context = context
        self.state = state
        self.timetable = timetable
        self.movements = state.movements

    def open_due_rows(self) -> None:
        agenda, bookings, state = self._context.agenda, self.timetable.bookings, self.state
        while state.opened < len(bookings):
            opens_ms = bookings[state.opened].time_ms - HORIZON_MS
            if opens_ms > agenda.now_ms and len(self.movements) >= MIN_IN_HAND:
                agenda.set(Timer.MOVEMENT, NEXT_ROWS, opens_ms)
                return
            self.open_through(state.opened)

    def open_through(self, row: int) -> None:
        state = self.state
        while state.opened <= row:
            booking = self.timetable.bookings[state.opened]
            movement = self._open(str(state.opened), booking)
            if self.is_inbound(movement) and self.timetable.mean_lateness_s:
                draw = chance(self._context.seed, "lateness", movement.id)
                late_s = min(draw.expovariate(1), MOST_TIMES_LATE) * self.timetable.mean_lateness_s
                movement.start_ms += round(late_s) * 1000
            state.opened += 1

    def add_extra(self, booking: Booking) -> Movement:
        """A movement that the timetable does not have. It starts at its booking's time, even from a line."""
        self.state.extras += 1
        movement = self._open(f"x{self.state.extras}", booking)
        movement.finish_ms += booking.time_ms - movement.start_ms
        movement.start_ms = booking.time_ms
        return movement

    def _open(self, id: str, booking: Booking) -> Movement:
        movement = Movement(
            id, booking, booking.origin, booking.destination, booking.time_ms, booking.time_ms
        )
        if self.is_inbound(movement):
            movement.start_ms -= running_ms(self._context.station, booking)
        else:
            movement.finish_ms += running_ms(self._context.station, booking)
        self.movements[id] = movement
        self._tell_stage(movement)
        self.wake(movement)
        return movement

    def close(self, movement: Movement, ending: Ending) -> None:
        context = self._context
        del self.movements[movement.id]
        context.agenda.cancel(Timer.MOVEMENT, movement.id)
        late_s = max(0, context.agenda.now_ms - movement.finish_ms) // 1000
        context.bus.emit(Happened(f"movement_{ending}"), movement.train, str(late_s), movement=movement.id)
        self.open_due_rows()
        for other in self.movements.values():
            if other.booking.after and movement.id in map(str, other.booking.after):
                self.wake(other)

    def close_at(self, movement: Movement, place_id: str) -> None:
        self.close(movement, "completed" if movement.booking.destination in (None, place_id) else "diverted")

    def wake(self, movement: Movement, at_ms: int = 0) -> None:
        self._context.agenda.set(Timer.MOVEMENT, movement.id, at_ms)

    def set_stage(self, movement: Movement, stage: Stage) -> None:
        if movement.stage is not stage:
            movement.stage = stage
            self._tell_stage(movement)

    def _tell_stage(self, movement: Movement) -> None:
        facts = {"movement": movement.id, "from": movement.at, "to": movement.to or ""}
        if movement.booking.joins:
            facts["joins"] = movement.booking.joins
        self._context.bus.emit(Happened.MOVEMENT_CHANGED, movement.train, movement.stage, **facts)

    def is_inbound(self, movement: Movement) -> bool:
        return self._context.station.places[movement.booking.origin].kind is PlaceKind.LINE

    def is_unblocked(self, movement: Movement) -> bool:
        return not any(str(row) in self.movements for row in movement.booking.after)

    def under_way(self, train_id: str) -> Movement | None:
        """The movement that an existing train is working."""
        for movement in self.movements.values():
            if movement.booking.train == train_id and movement.stage is not Stage.EXPECTED:
                return movement
        return None

    def at_stage(self, *stages: Stage) -> list[Movement]:
        return [movement for movement in self.movements.values() if movement.stage in stages]

    def next_of(self, train_id: str) -> Movement | None:
        """Its present movement, or else the next one under that number, however far ahead."""
        if movement := self.under_way(train_id):
            return movement
        later = enumerate(self.timetable.bookings[self.state.opened :], start=self.state.opened)
        if not any(m.train == train_id for m in self.movements.values()):
            self.open_through(next((row for row, booking in later if booking.train == train_id), -1))
        return next((m for m in self.movements.values() if m.train == train_id and not m.withdrawn), None)

    def is_booked(self, train_id: str) -> bool:
        """Whether the timetable still has a train of this number to come."""
        to_come = (
            *(m.booking for m in self.movements.values()),
            *self.timetable.bookings[self.state.opened :],
        )
        return any(booking.train == train_id for booking in to_come)

    def waiting_for(self, train_id: str) -> Iterator[Movement]:
        """Movements that are still to be formed from a train, or to join it."""
        for movement in self.movements.values():
            booking = movement.booking
            to_form = booking.stock == train_id and movement.stage is Stage.EXPECTED
            if to_form or booking.joins == train_id:
                yield movement

    def follow(self, train_id: str, platform: str) -> None:
        """Whatever is booked to use a train does so where that train really stands."""
        for movement in self.waiting_for(train_id):
            if movement.booking.joins == train_id:
                movement.to = platform
            else:
                movement.at = platform
