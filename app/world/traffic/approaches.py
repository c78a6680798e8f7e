"""Inbound trains: announced (PN-19), queued outside, and let onto their line one at a time."""

from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.layout.model import Place, PlaceKind
from app.world.context import Context
from app.world.traffic.calling import stops_for
from app.world.traffic.movements import Movement, Stage, ways
from app.world.traffic.schedule import Schedule
from app.world.trains.cut import Humping
from app.world.trains.driver import BUFFER_GAP_M
from app.world.trains.marshalling import Marshalling
from app.world.trains.track import Track
from app.world.trains.train import Train

# How long before a train comes onto the diagram the far, second and approach announcements are sent.
ANNOUNCED_BEFORE_MS = (180_000, 120_000, 60_000)
NEAR = 4  # the train itself gives the last one
OVERHANG_M = 30
RETRY_MS = 15_000


class Approaches:
    def __init__(self, context: Context, schedule: Schedule, track: Track, marshalling: Marshalling) -> None:
        self._context = context
        self._schedule = schedule
        self._track = track
        self._marshalling = marshalling
        self._lines = [line for line in context.station.places_of(PlaceKind.LINE) if line.inbound]
        self._line_of = {section: line for line in self._lines for section in line.sections}

    def advance(self, movement: Movement) -> None:
        now_ms, booking = self._context.agenda.now_ms, movement.booking
        times_ms = [movement.start_ms - before for before in (*ANNOUNCED_BEFORE_MS, 0)]
        announced = sum(time_ms <= now_ms for time_ms in times_ms[:-1])
        if announced != movement.announced:
            movement.announced = announced
            self._context.bus.emit(Happened.TRAIN_ANNOUNCED, movement.train, str(announced))
        if now_ms < movement.start_ms:
            self._schedule.wake(movement, times_ms[announced])
            return
        if movement.stage is Stage.EXPECTED and self._schedule.is_unblocked(movement):
            if booking.joins and not self._can_join(movement, booking.joins):
                self._schedule.close(movement, "cancelled")
            elif movement.train in self._track.trains:
                self._schedule.wake(movement, now_ms + RETRY_MS)  # it is still on its way out
            else:
                train = Train(booking.train, booking.length_m, booking.kind, booking.label)
                train.cuts, train.humping = list(booking.cuts), Humping.COMING if booking.cuts else None
                self._marshalling.add(train)
                self._schedule.set_stage(movement, Stage.FORMED)
        self.admit(self._context.station.places[booking.origin])

    def _can_join(self, movement: Movement, train_id: str) -> bool:
        """Nothing is sent for a train that has gone, or that has been put where there is no getting at it."""
        station, onto = self._context.station, self._track.trains.get(train_id)
        if onto is None or movement.to is None or not ways(station, movement.at, movement.to):
            return False
        return onto.length_m + movement.booking.length_m + BUFFER_GAP_M < station.places[movement.to].length_m

    def coming(self, line_id: str) -> list[Movement]:
        """What has been announced on a line and has not yet passed its entry signal, the nearest first."""
        announced = [m for m in self._schedule.movements.values() if m.announced and m.at == line_id]
        return sorted(
            (movement for movement in announced if movement.stage is not Stage.MOVING),
            key=lambda m: (m.stage is not Stage.READY, m.stage is not Stage.FORMED, m.start_ms),
        )

    def admit(self, line: Place) -> None:
        context = self._context
        if line.id in self._schedule.state.claimed_lines or context.has(Fault.LINE_BLOCKED, line.id):
            return
        coming = self.coming(line.id)
        if not (coming and self._track.is_clear(line.sections)) or self._is_a_way_out(line, coming[0]):
            return
        for movement in coming:
            train = self._track.trains.get(movement.train)
            if not train or movement.stage is not Stage.FORMED or movement.start_ms > context.agenda.now_ms:
                continue
            if not (train.held or context.has(Fault.TRAIN_FAILED, train.id)):
                self.lengthen(train, movement)
                train.calls_at = stops_for(context.station, line.id, movement.to)
                self._marshalling.run_in(train, line)
                movement.announced = NEAR
                if not context.has(Fault.LINE_ANNOUNCEMENT, line.id):
                    context.bus.emit(Happened.LINE_OFFERED, line.id)
                self._schedule.set_stage(movement, Stage.READY)
                return

    def _is_a_way_out(self, line: Place, arrival: Movement) -> bool:
        """Two trains that each stood on the other's way out would stand there for ever."""
        inside = self._schedule.at_stage(Stage.READY, Stage.MOVING)
        return any(movement.to == line.id and self._is_in_the_way(movement, arrival) for movement in inside)

    def _is_in_the_way(self, leaving: Movement, arrival: Movement) -> bool:
        """A through train is. So is one that leaves a network signal by signal, as it can get halfway."""
        station = self._context.station
        if self._schedule.is_inbound(leaving) or station.places[leaving.at].kind is PlaceKind.NODAL:
            return True
        return station.directional and leaving.at == arrival.to

    def lengthen(self, train: Train, movement: Movement) -> None:
        """One that is too long has more vehicles than the timetable says: enough to overhang."""
        if self._context.has(Fault.TRAIN_TOO_LONG, train.id):
            station, booked = self._context.station, movement.booking.destination
            platforms = [station.places[booked]] if booked else station.places_of(PlaceKind.PLATFORM)
            train.length_m = max([train.length_m, *(place.length_m + OVERHANG_M for place in platforms)])

    def on_line_claim(self, event: Event) -> None:
        """The far end sends nothing while a lever is set towards it."""
        claimed = self._schedule.state.claimed_lines
        if event.kind is Happened.LINE_CLAIMED:
            claimed.append(event.subject)
        else:
            claimed.remove(event.subject)
            self.admit_all()

    def on_train_vacated(self, event: Event) -> None:
        if line := self._line_of.get(event.detail):
            self.admit(line)

    def on_any_change(self, _: Event) -> None:
        self.admit_all()

    def admit_all(self) -> None:
        for line in self._lines:
            self.admit(line)
