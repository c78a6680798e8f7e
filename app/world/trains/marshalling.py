"""Putting trains on the track and taking them off; reversing, splitting and joining them."""

import math
from itertools import takewhile

from app.kernel.agenda import Timer
from app.kernel.events import Happened
from app.kernel.faults import Fault, Thing
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Place, PlaceKind, Signal, Trip
from app.world.context import Context
from app.world.trains import motion
from app.world.trains.driver import BUFFER_GAP_M, SIGNAL_GAP_M, Driver
from app.world.trains.motion import EPSILON
from app.world.trains.track import Track
from app.world.trains.train import MIN_LENGTH_M, Span, Train

COUPLING_REACH_M = 5.0
KEPT_OF_NUMBER = 36  # so that a rear portion's number still fits in a command


class Marshalling:
    def __init__(self, context: Context, track: Track, driver: Driver) -> None:
        self._context = context
        self._track = track
        self._driver = driver

    def add(self, train: Train) -> None:
        """It waits outside until it is stood at a platform or run in."""
        self._track.trains[train.id] = train
        self._context.bus.emit(Happened.TRAIN_APPEARED, train.id)

    def why_no_room(self, platform: Place, length_m: float) -> Refusal | None:
        if length_m > platform.length_m:
            return refuse("platform_too_short", place=platform.id, metres=f"{platform.length_m:g}")
        for other in self._track.trains.values():
            if any(section in platform.sections for section in self._track.sections_under(other)):
                return refuse("platform_taken", place=platform.id, train=other.id)
            if self._driver.may_reach(other, platform.sections):
                return refuse("platform_promised", place=platform.id, train=other.id)
        return None

    def stand_at(self, train: Train, platform: Place) -> None:
        """Against the buffer stop, facing out."""
        head_m = min(BUFFER_GAP_M + train.length_m, platform.length_m)
        spans, start_m = [], 0.0
        for step in platform.steps:
            spans.append(Span(step.id, start_m))
            start_m += step.piece.length_m
        self.set_down(train, spans, head_m)
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "placed", place=platform.id)

    def set_down(self, train: Train, spans: list[Span], head_m: float) -> None:
        """At rest on whichever of these spans it covers, waiting for its signal."""
        self._track.lay((train, self._halt(train, spans, head_m)))
        self._await_start(train)

    def run_in(self, train: Train, line: Place) -> None:
        """Over the edge of the diagram, no faster than lets it stop at the entry signal or its platform."""
        first = line.steps[0]
        clear = takewhile(lambda step: step.piece.section not in train.calls_at, line.steps)
        room_m = max(1.0, round(sum(step.piece.length_m for step in clear), 3) - SIGNAL_GAP_M)
        speed_mps = min(first.piece.speed_mps, math.sqrt(2 * train.effort.brake * room_m))
        train.head_m = train.mark_m = 0
        train.phase = motion.Phase(self._context.agenda.now_ms, 0, speed_mps, 0, room_m, speed_mps)
        self._track.extend(train, Span(first.id, 0))
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "running")

    def remove(self, train: Train, how: Happened = Happened.TRAIN_REMOVED) -> None:
        self._track.lay((train, []))
        del self._track.trains[train.id]
        self._context.agenda.cancel(Timer.TRAIN, train.id)
        self._context.bus.emit(how, train.id)
        for fault, id in list(self._context.faults):
            # A divided train's fault stays with the portion that it left behind.
            is_its_own = id == train.id and not (fault is Fault.TRAIN_DIVIDED and self._portions_of(id))
            left_it_behind = id == train.part_of and fault is Fault.TRAIN_DIVIDED
            if fault.strikes is Thing.TRAIN and (is_its_own or left_it_behind):
                self._context.end(fault, id)

    def reverse(self, train: Train) -> None:
        """The driver changes ends, and the odometer changes sign."""
        steps = self._track.steps_under(train)
        spans = [
            Span(step.reverse.id, -(span.start_m + step.piece.length_m))
            for step, span in zip(steps[::-1], train.spans[::-1], strict=True)
        ]
        train.spans = spans
        self._halt(train, spans, train.length_m - train.head_m)
        self._await_start(train)

    def face(self, train: Train, signals: list[Signal | None]) -> None:
        """At a drawn station's through platform: it turns round if only that brings it to one of these."""
        if signals and self._driver.starting_signal(train) not in signals:
            self.reverse(train)
        else:
            self._await_start(train)

    def send_off(self, train: Train, trip: Trip | None) -> None:
        """In a network: it faces the way that it has to go, and waits only for its platform's own signal."""
        at_its_platform = trip and self._track.head_step(train).piece.section == trip.origin.id
        if trip and at_its_platform and all(step is not trip.lead[0] for step, _ in self._track.ahead(train)):
            self.reverse(train)
        signal = self._driver.starting_signal(train)
        if signal is None or (
            signal is self._driver.next_signal(train) and self._driver.is_first_at(train, signal)
        ):
            is_starter = signal and any(leg.origin.kind is PlaceKind.PLATFORM for leg in signal.legs)
            needs_it = not trip or (trip.legs and is_starter and trip.legs[0].origin is trip.origin)
            train.awaits, train.on_sight = signal.id if signal and needs_it else None, False

    def rename(self, train: Train, id: str) -> None:
        faults, was = self._context.faults, train.id
        faults[:] = [(f, id if f.strikes is Thing.TRAIN and on == was else on) for f, on in faults]
        for portion in self._portions_of(was):
            portion.part_of = id
        train.id = id
        self._track.trains[id] = self._track.trains.pop(was)
        self._context.agenda.cancel(Timer.TRAIN, was)
        self._context.bus.emit(Happened.TRAIN_CHANGED, id, "renumbered", was=was)

    def _portions_of(self, train_id: str) -> list[Train]:
        return [other for other in self._track.trains.values() if other.part_of == train_id]

    def split(self, train: Train, rear_id: str, rear_m: float) -> Train:
        """`train` keeps the front. The rear portion stands where it is."""
        spans = train.spans
        rear = Train(rear_id, rear_m, train.kind, ready=train.ready, on_sight=True)
        rear_spans = self._halt(rear, spans, train.head_m - train.length_m + rear_m)
        train.length_m -= rear_m
        self.add(rear)
        self._track.lay((rear, rear_spans), (train, self._from_tail(spans, train)))
        return rear

    def cast_off(self, train: Train, front: Train, loses_m: float, speed_mps: float) -> None:
        """Under way: `front` takes the head of the train, and both go on at this speed until they think."""
        spans, head_m, now_ms = train.spans, train.head_m, self._context.agenda.now_ms
        train.length_m -= loses_m
        self.add(front)
        self._track.lay(
            (front, self._halt(front, spans, head_m)), (train, self._halt(train, spans, head_m - loses_m))
        )
        for each in (front, train):
            each.phase = motion.Phase(now_ms, each.head_m, speed_mps, 0, each.head_m, speed_mps)

    def uncouple(self, train: Train, front_id: str, rear_m: float) -> None:
        """At a platform: the front takes a new number, and the rear keeps the old one."""
        was = train.id
        self.rename(train, front_id)
        self._await_start(self.split(train, was, rear_m))

    def divide(self, train: Train) -> bool:
        """A coupling breaks under way. The rear portion's brakes go on, and the driver notices nothing."""
        rear_id = f"{train.id[:KEPT_OF_NUMBER]} bis"
        wholly_inside = train.head_m - train.length_m >= train.spans[0].start_m
        if rear_id in self._track.trains or train.length_m < 2 * MIN_LENGTH_M or not wholly_inside:
            return False
        if self._track.head_step(train).leaves_by or self._portions_of(train.id) or train.cuts:
            return False
        rear = self.split(train, rear_id, train.length_m / 2)
        rear.part_of = train.id
        self._context.bus.emit(Happened.TRAIN_DIVIDED, train.id, rear_id)
        return True

    def turn_towards(self, train: Train, behind: Train) -> None:
        """At a through platform, another may have drawn up to either end of it."""
        tail = self._track.tail_step(train)
        if train.standing and any(step is tail for step, _ in self._track.ahead(behind)):
            self.reverse(train)

    def couple(self, train: Train, onto: Train) -> bool:
        """Both stand at a platform, facing out, and `train` has just stopped against `onto`."""
        if not (onto.spans and onto.standing):
            return False
        spans = list(onto.spans[:-1])
        for step, start_m in self._track.ahead(onto):
            spans.append(Span(step.id, start_m))
            if start_m + step.piece.length_m > onto.head_m + COUPLING_REACH_M + train.length_m:
                break
        steps = self._context.station.steps
        ahead = (
            self._track.obstacle(onto, steps[span.step], span.start_m)
            for span in spans[len(onto.spans) - 1 :]
        )
        nearest = next(filter(None, ahead), None)
        if not nearest or nearest.train is not train or nearest.at_m - onto.head_m > COUPLING_REACH_M:
            return False
        onto.length_m += train.length_m
        self._track.lay((onto, self._halt(onto, spans, onto.head_m + train.length_m)), (train, []))
        self.remove(train)
        self._await_start(onto)
        self._context.bus.emit(Happened.TRAIN_CHANGED, onto.id, "coupled")
        return True

    def _halt(self, train: Train, spans: list[Span], head_m: float) -> list[Span]:
        train.head_m = train.mark_m = head_m
        train.phase = motion.rest(self._context.agenda.now_ms, head_m)
        return [span for span in self._from_tail(spans, train) if span.start_m < head_m - EPSILON]

    def _from_tail(self, spans: list[Span], train: Train) -> list[Span]:
        steps, tail_m = self._context.station.steps, train.head_m - train.length_m
        return [span for span in spans if span.start_m + steps[span.step].piece.length_m > tail_m + EPSILON]

    def _await_start(self, train: Train) -> None:
        signal = self._driver.starting_signal(train)
        train.awaits = signal.id if signal else None
        train.watching = [signal.id] if signal else []
        train.on_sight = True
