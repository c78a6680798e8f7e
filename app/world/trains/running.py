"""Runs each train from one mark to the next, so that no joint or signal is skipped at any clock speed."""

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault, Thing
from app.layout.model import KMH, PlaceKind
from app.world.context import Context
from app.world.trains import motion
from app.world.trains.driver import Driver, Outlook
from app.world.trains.hazards import Hazards
from app.world.trains.marshalling import Marshalling
from app.world.trains.motion import EPSILON, Effort, Phase, Target
from app.world.trains.track import Track
from app.world.trains.train import Mark, Span, Train

TAIL_LAG_M = 0.01  # a circuit clears once the last wheel is past the joint, not on it
LOOK_AGAIN_MS = 2000  # on sight, other trains are not watched but looked for
RUNAWAY_M = 700.0
RUNAWAY_MPS = 15 * KMH
RUNAWAY_EFFORT = Effort(power=0.04, brake=0.05, emergency=0.05)


class Running:
    def __init__(
        self, context: Context, track: Track, driver: Driver, hazards: Hazards, marshalling: Marshalling
    ):
        self._context = context
        self._agenda = context.agenda
        self._track = track
        self._driver = driver
        self._hazards = hazards
        self._marshalling = marshalling
        self._platform_of = {
            step.reverse.id: place.id
            for place in context.station.places_of(PlaceKind.PLATFORM)
            for step in place.steps
            if not place.is_through
        }
        self._divided = {
            step.piece.id: place.id
            for place in context.station.places.values()
            if place.is_divided
            for step in place.steps
        }

    def on_lineside_change(self, event: Event) -> None:
        for train in list(self._track.trains.values()):
            if event.subject in train.watching:
                self.rethink(train)

    def on_train_changed(self, event: Event) -> None:
        if train := self._track.trains.get(event.subject):
            self.rethink(train)

    def on_train_removed(self, _: Event) -> None:
        for train in list(self._track.trains.values()):
            self.rethink(train)

    def on_fault(self, event: Event) -> None:
        if Fault(event.detail).strikes is Thing.TRAIN:
            for train in list(self._track.trains.values()):
                if event.subject in (train.id, train.part_of):
                    if train.part_of and not self._context.has(Fault.TRAIN_DIVIDED, train.part_of):
                        train.part_of = None  # mended, it is a train like any other
                    self.rethink(train)

    def reach_mark(self, train_id: str) -> None:
        train = self._track.trains[train_id]
        train.head_m = max(train.head_m, train.mark_m)
        if train.mark is Mark.HEAD:
            changed = self._head_moves_on(train)
        elif train.mark is Mark.TAIL:
            changed = self._tail_moves_on(train)
        else:
            changed = train.mark is Mark.THINK or self._hazards.check_contact(train)
        if not train.spans:
            self._marshalling.remove(train, Happened.TRAIN_LEFT)
        elif changed:
            self.rethink(train)
        else:
            self._schedule(train)

    def _head_moves_on(self, train: Train) -> bool:
        step = self._track.head_step(train)
        way = self._hazards.check_way_on(train, step)
        if way is None:
            return True
        self._track.extend(train, Span(way.onto.id, train.spans[-1].start_m + step.piece.length_m))
        if way.onto.signal:
            self._hazards.pass_signal(train, way.onto.signal)
        if way.onto.distant:
            self._driver.pass_distant(train, way.onto.distant)
        self._hazards.check_entry(train, way.onto)
        for other in self._track.others_on(way.onto.piece.id, train):
            self._schedule(other)
        return (
            train.wrecked
            or bool(way.onto.signal or way.onto.distant)
            or way.onto.piece.speed_mps != step.piece.speed_mps
        )

    def _tail_moves_on(self, train: Train) -> bool:
        left_mps = self._track.tail_step(train).piece.speed_mps
        vacated = self._track.shorten(train)
        if not train.spans:
            return True
        if vacated and self._context.has(Fault.TRAIN_DIVIDED, train.id) and self._marshalling.divide(train):
            return True
        return left_mps != self._track.tail_step(train).piece.speed_mps

    def rethink(self, train: Train) -> None:
        """Plan the train's next phase from where it is now."""
        if not train.spans:
            return
        was_standing = train.standing
        train.head_m = train.mark_m = train.head_at(self._agenda.now_ms)
        speed_mps = 0.0 if train.wrecked else train.phase.speed_at(train.head_m)
        if speed_mps == 0:
            train.phase = motion.rest(self._agenda.now_ms, train.head_m)
        self._consider_starting(train)
        outlook = self._driver.look(train)
        train.phase = self._plan(train, speed_mps, outlook)
        train.think_m = min(train.phase.end_m, outlook.sighting_m)
        train.watching = outlook.watching
        if train.standing:
            self._stand(train, outlook, was_standing)
        else:
            self._schedule(train)
            if was_standing:
                self._context.bus.emit(Happened.TRAIN_STARTED, train.id)
        if train.awaits:
            behind = self._driver.signal_behind(train)
            train.watching = [train.awaits, behind.id] if behind else [train.awaits]

    def _is_detained(self, train: Train) -> bool:
        has = self._context.has
        stranded = train.part_of is not None and has(Fault.TRAIN_DIVIDED, train.part_of)
        return train.held or train.wrecked or stranded or not train.ready or has(Fault.TRAIN_FAILED, train.id)

    def _consider_starting(self, train: Train) -> None:
        if not train.awaits or self._is_detained(train) or self._context.has(Fault.TRAIN_RUNAWAY, train.id):
            return
        signal = self._context.station.signals[train.awaits]
        if not self._driver.is_off_for(train, signal):
            behind = self._driver.signal_behind(train) if train.standing else None
            if not behind or not self._driver.is_off_for(train, behind):
                return
            signal = behind
            self._marshalling.reverse(train)
        if self._driver.is_first_at(train, signal):
            train.awaits, train.strayed = None, False
            if signal is not self._driver.next_signal(train):
                self._hazards.pass_signal(train, signal)
                train.on_sight = True

    def _plan(self, train: Train, speed_mps: float, outlook: Outlook) -> Phase:
        now_ms, here = self._agenda.now_ms, Target(train.head_m, speed_mps)
        if self._context.has(Fault.TRAIN_RUNAWAY, train.id) and not train.wrecked:
            if train.rolls_to_m is None:
                train.rolls_to_m = train.head_m + RUNAWAY_M
            limit_mps = max(RUNAWAY_MPS, speed_mps)
            return motion.drive(now_ms, here, limit_mps, [Target(train.rolls_to_m, 0)], RUNAWAY_EFFORT)
        train.rolls_to_m = None
        if train.awaits or self._is_detained(train):
            return motion.slow(now_ms, train.head_m, speed_mps, 0, train.effort.emergency)
        return motion.drive(now_ms, here, self._driver.speed_limit(train), outlook.targets, train.effort)

    def _stand(self, train: Train, outlook: Outlook, was_standing: bool) -> None:
        self._agenda.cancel(Timer.TRAIN, train.id)
        free = not (train.awaits or self._is_detained(train) or train.rolls_to_m is not None)
        platform = self._platform_of.get(train.spans[-1].step)
        if free and outlook.signal:
            train.awaits = outlook.signal.id
        if not was_standing or (free and outlook.signal):
            self._context.bus.emit(Happened.TRAIN_STOPPED, train.id, train.awaits or "")
        if not free:
            return
        if outlook.signal:
            if (behind := self._driver.signal_behind(train)) and self._driver.is_off_for(train, behind):
                self._look_again(train, 0)
        elif call := outlook.platform or self._call_behind(train, outlook.train):
            train.ready, train.calls_at = False, []
            self._context.bus.emit(Happened.TRAIN_ARRIVED, train.id, call)
        elif platform and (outlook.train is None or outlook.train.standing):
            train.ready = False
            self._marshalling.reverse(train)
            self._context.bus.emit(Happened.TRAIN_ARRIVED, train.id, platform)
        elif outlook.train:
            self._look_again(train, LOOK_AGAIN_MS)

    def _call_behind(self, train: Train, ahead: Train | None) -> str | None:
        """NA-3: a second train has arrived once it has drawn up to the first."""
        platform = self._divided.get(self._track.head_step(train).piece.id)
        return platform if ahead and ahead.standing and platform in train.calls_at else None

    def _look_again(self, train: Train, delay_ms: int) -> None:
        train.mark = Mark.THINK
        train.mark_m = max(train.head_m, train.phase.position_at(self._agenda.now_ms + delay_ms))
        self._agenda.set_in(Timer.TRAIN, train.id, delay_ms)

    def _schedule(self, train: Train) -> None:
        """Set the train's timer for the nearest of its marks."""
        if train.standing:
            return
        train.head_m = train.head_at(self._agenda.now_ms)
        phase, head, tail = train.phase, self._track.head_step(train), self._track.tail_step(train)
        mark_m, mark = train.spans[0].start_m + tail.piece.length_m + train.length_m + TAIL_LAG_M, Mark.TAIL
        head_m = train.spans[-1].start_m + head.piece.length_m
        stops_short = phase.end_mps == 0 and head_m > phase.end_m - EPSILON
        if head_m - EPSILON < mark_m and not (head.leaves_by or stops_short):
            mark_m, mark = head_m - EPSILON, Mark.HEAD
        if (contact_m := self._hazards.next_contact_m(train)) is not None and contact_m < mark_m:
            mark_m, mark = contact_m, Mark.CONTACT
        if train.think_m < mark_m:
            mark_m, mark = train.think_m, Mark.THINK
        train.mark_m, train.mark = mark_m, mark
        due_ms = phase.time_at(mark_m)
        look_ms = phase.start_ms + LOOK_AGAIN_MS
        if train.on_sight and look_ms < due_ms:
            self._look_again(train, max(0, look_ms - self._agenda.now_ms))
        else:
            self._agenda.set(Timer.TRAIN, train.id, due_ms)
