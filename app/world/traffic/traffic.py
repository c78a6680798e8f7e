"""Follows each movement from its booking to its end, and lets an instructor add, delay, hold and cancel."""

from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Place, PlaceKind, Step
from app.world.context import Context
from app.world.traffic.approaches import Approaches
from app.world.traffic.calling import stops_for
from app.world.traffic.movements import Movement, Stage, TrafficState
from app.world.traffic.platforms import Platforms
from app.world.traffic.schedule import NEXT_ROWS, Schedule, Timetable
from app.world.trains.marshalling import Marshalling
from app.world.trains.track import Track
from app.world.trains.train import Train

MAX_TRAINS = 200


def _goal_on(line: Place, directional: bool) -> Step:
    """Where a departure is over. A network's lines may have platforms, so there it is the last circuit."""
    outer = [step for step in line.steps if step.piece.section == line.sections[0] or not directional]
    return outer[-1].reverse


class Traffic:
    def __init__(
        self,
        context: Context,
        state: TrafficState,
        timetable: Timetable,
        track: Track,
        marshalling: Marshalling,
    ) -> None:
        self.schedule = Schedule(context, state, timetable)
        self.approaches = Approaches(context, self.schedule, track, marshalling)
        self.platforms = Platforms(context, self.schedule, track, marshalling)
        self._context = context
        self._track = track
        self._marshalling = marshalling
        lines = context.station.places_of(PlaceKind.LINE)
        self._line_entered_by = {_goal_on(line, context.station.directional).id: line.id for line in lines}

    def advance(self, movement_id: str) -> None:
        if movement_id == NEXT_ROWS:
            self.schedule.open_due_rows()
            return
        movement = self.schedule.movements[movement_id]
        if self._context.station.places[movement.at].kind is PlaceKind.LINE:
            if movement.stage in (Stage.EXPECTED, Stage.FORMED):
                self.approaches.advance(movement)
        elif movement.stage is not Stage.MOVING or not self._track.trains[movement.train].ready:
            self.platforms.advance(movement)

    def on_train_passed(self, event: Event) -> None:
        movement, train = self.schedule.under_way(event.subject), self._track.trains.get(event.subject)
        if movement and train and not (train.standing and train.awaits):
            self.schedule.set_stage(movement, Stage.MOVING)

    def on_train_stopped(self, event: Event) -> None:
        signal = self._context.station.signals.get(event.detail)
        movement = self.schedule.under_way(event.subject)
        if movement and signal and signal.legs and self._track.trains[event.subject].ready:
            movement.at = signal.legs[0].origin.id
            self.schedule.set_stage(movement, Stage.READY)

    def on_train_entered(self, event: Event) -> None:
        train = self._track.trains.get(event.subject)
        line = train and train.spans and self._line_entered_by.get(train.spans[-1].step)
        if line and (movement := self.schedule.under_way(event.subject)):
            self.schedule.close_at(movement, line)

    def on_train_divided(self, event: Event) -> None:
        """The rear portion follows its train, and is coupled up again if that is bound for a platform."""
        rear, front = self._track.trains[event.detail], self.schedule.under_way(event.subject)
        if front is None:  # it is already out on its line, and the rear has only to follow
            return
        joins = event.subject if self.schedule.is_inbound(front) else None
        movement = self.platforms.send_on(rear, front.at, self._context.agenda.now_ms, front.to, joins)
        self.schedule.set_stage(movement, Stage.MOVING)

    def on_train_removed(self, event: Event) -> None:
        self.schedule.state.rests_until_ms.pop(event.subject, None)
        if movement := self.schedule.under_way(event.subject):
            self.schedule.close(movement, "cancelled")
        for waiting in list(self.schedule.waiting_for(event.subject)):
            self.schedule.wake(waiting)
        self.approaches.admit_all()

    def on_fault_began(self, event: Event) -> None:
        train, movement = self._track.trains.get(event.subject), self.schedule.under_way(event.subject)
        if event.detail == Fault.TRAIN_TOO_LONG and train and movement and self.can_lengthen(train):
            self.approaches.lengthen(train, movement)
            self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "lengthened")

    def can_lengthen(self, train: Train) -> bool:
        """Only while its tail is still off the diagram."""
        if not train.spans:
            return True
        return train.head_at(self._context.agenda.now_ms) - train.length_m < train.spans[0].start_m

    def add(self, train: Train, at: Place, destination: str | None) -> Refusal | None:
        if train.id in self._track.trains or self.schedule.is_booked(train.id):
            return refuse("number_taken", train=train.id)
        if len(self._track.trains) >= MAX_TRAINS:
            return refuse("too_many_trains", limit=str(MAX_TRAINS))
        at_platform = at.kind is PlaceKind.PLATFORM
        if at_platform and (refusal := self._marshalling.why_no_room(at, train.length_m)):
            return refusal
        self._marshalling.add(train)
        if at_platform:
            station = self._context.station
            if not station.directional and stops_for(station, at.id, destination):
                train.ready = False  # until it has been told where to stop, and faces that way
            self._marshalling.stand_at(train, at)
        self.platforms.send_on(train, at.id, self._context.agenda.now_ms, destination)
        return None

    def delay(self, train_id: str, delay_ms: int) -> Refusal | None:
        movement, train = self.schedule.next_of(train_id), self._track.trains.get(train_id)
        if movement is None:
            return refuse("nothing_booked", train=train_id)
        if movement.stage is not Stage.EXPECTED and train and train.spans:
            if not (train.standing and self.platforms.platform_under(train) == movement.at):
                return refuse("under_way", train=train_id)
            train.ready = False
        movement.start_ms = max(movement.start_ms, self._context.agenda.now_ms) + delay_ms
        self.schedule.wake(movement)
        self._context.bus.emit(
            Happened.TRAIN_CHANGED, train_id, "delayed", movement=movement.id, until_ms=str(movement.start_ms)
        )
        return None

    def hold(self, train_id: str, on: bool) -> Refusal | None:
        train = self._track.trains.get(train_id)
        if train is None:
            return refuse("not_here_yet", train=train_id)
        train.held = on
        self._context.bus.emit(Happened.TRAIN_CHANGED, train_id, "held" if on else "let_go")
        self.approaches.admit_all()
        return None

    def cancel(self, train_id: str) -> Refusal | None:
        if train := self._track.trains.get(train_id):
            self._marshalling.remove(train)
        elif movement := self.schedule.next_of(train_id):
            self._withdraw(movement)
        else:
            return refuse("nothing_booked", train=train_id)
        return None

    def _withdraw(self, movement: Movement) -> None:
        if movement.booking.stock:
            movement.withdrawn = True
            self._context.bus.emit(Happened.MOVEMENT_CHANGED, movement.train, "withdrawn")
        else:
            self.schedule.close(movement, "cancelled")

    def describe(self, line_id: str, kind: str) -> None:
        self.schedule.state.described[line_id] = kind
        self._context.bus.sign(Happened.LINE_DESCRIBED, line_id, kind)
