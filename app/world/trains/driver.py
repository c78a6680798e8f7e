"""What a driver sees ahead, and whether he may go. He knows the real lamps and blades, never the box."""

import math
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from app.kernel.faults import Fault
from app.layout.model import KMH, Aspect, PlaceKind, Signal, Step
from app.layout.track import plain_track
from app.world.context import Context
from app.world.equipment.lamps import SignalLamps
from app.world.trains.motion import EPSILON, Target
from app.world.trains.track import Track
from app.world.trains.train import Train

ON_SIGHT_MPS = 30 * KMH
SIGNAL_GAP_M = 5.0
BUFFER_GAP_M = 1.0  # also before another train
OPEN_LINE_M = 100_000.0

Impasse = Literal["face_to_face", "dead_end"]


@dataclass(slots=True)
class Outlook:
    """The last target is always a stop."""

    targets: list[Target] = field(default_factory=list)
    watching: list[str] = field(default_factory=list)
    signal: Signal | None = None  # the stop is for this signal
    train: Train | None = None  # or for this train; or else for a buffer stop
    platform: str | None = None  # or for a through platform at which it calls
    sighting_m: float = math.inf  # where that signal comes into view


class Driver:
    def __init__(self, context: Context, track: Track, lamps: SignalLamps) -> None:
        self._context = context
        self._track = track
        self._lamps = lamps
        self._sas = {s for place in context.station.places_of(PlaceKind.SAS) for s in place.sections}
        through = [place for place in context.station.places.values() if place.is_through]
        self.stops = {step: place.id for place in through for step in place.stops}

    def speed_limit(self, train: Train) -> float:
        """A limit holds until the tail has left it."""
        limit_mps = min([step.piece.speed_mps for step in self._track.steps_under(train)])
        return min(limit_mps, ON_SIGHT_MPS) if train.on_sight else limit_mps

    def look(self, train: Train) -> Outlook:
        outlook = Outlook()
        on_sight, last_mps = train.on_sight, 0.0
        for index, (step, start_m) in enumerate(self._track.ahead(train)):
            if index and step.signal:
                if not self._may_run_past(train, step.signal, start_m, outlook):
                    return outlook
                on_sight = train.order == step.signal.id or self._lamps.seen(step.signal.id) is Aspect.SHUNT
            speed_mps = min(step.piece.speed_mps, ON_SIGHT_MPS) if on_sight else step.piece.speed_mps
            if speed_mps < last_mps:
                outlook.targets.append(Target(start_m, speed_mps))
            last_mps = speed_mps
            if on_sight and self._sees_train(train, step, start_m, outlook):
                return outlook
            if train.calls_at and self.stops.get(step) in train.calls_at:
                outlook.platform = self.stops[step]
                outlook.targets.append(Target(start_m + step.piece.length_m - BUFFER_GAP_M, 0))
                return outlook
            if len(step.exits) > 1:
                outlook.watching += [points for points, _ in step.exits[0].facing]
        # US-4: a driver who misses a signal misses the derail behind it too.
        heedless = self._context.has(Fault.TRAIN_PASSES_RED, train.id)
        unaware = heedless and self._context.station.is_spur_end(step)
        beyond_m = OPEN_LINE_M if step.leaves_by or unaware else -BUFFER_GAP_M
        outlook.targets.append(Target(start_m + step.piece.length_m + beyond_m, 0))
        return outlook

    def _may_run_past(self, train: Train, signal: Signal, at_m: float, outlook: Outlook) -> bool:
        """A signal that is not yet in view may be at stop, so he drives as if it were."""
        outlook.watching.append(signal.id)
        sighting_m = at_m - max(signal.sight_m, 2 * SIGNAL_GAP_M)
        if sighting_m > train.head_m + EPSILON:
            outlook.sighting_m = sighting_m
        elif self.is_off_for(train, signal):
            return True
        outlook.signal = signal
        outlook.targets.append(Target(at_m - SIGNAL_GAP_M, 0))
        return False

    def _sees_train(self, train: Train, step: Step, start_m: float, outlook: Outlook) -> bool:
        if start_m > train.head_m and (fouling := self._track.fouling(step.piece, train)):
            outlook.train, at_m = fouling, start_m
        elif obstacle := self._track.obstacle(train, step, start_m):
            # Two drivers who meet on sight each take half of the room.
            outlook.train = obstacle.train
            at_m = (train.head_m + obstacle.at_m) / 2 if obstacle.closing else obstacle.at_m
        else:
            return False
        outlook.targets.append(Target(at_m - BUFFER_GAP_M, 0))
        return True

    def pass_distant(self, train: Train, signal: Signal) -> None:
        """A closed one puts him on sight as far as the next stop signal."""
        train.on_sight |= self._lamps.seen(signal.id) is Aspect.STOP

    def is_off_for(self, train: Train, signal: Signal) -> bool:
        seen = self._lamps.seen(signal.id)
        only_to_push = seen is Aspect.SHUNT and self._context.station.hump is not None
        return (
            not (seen is Aspect.STOP or only_to_push)
            or train.order == signal.id
            or self._context.has(Fault.TRAIN_PASSES_RED, train.id)
        )

    def starting_signal(self, train: Train) -> Signal | None:
        """The foremost signal that a standing train has its head beyond, or else the next one ahead."""
        straddled = [step.signal for step in self._track.steps_under(train)[1:] if step.signal]
        return straddled[-1] if straddled else self.next_signal(train)

    def signal_for(self, train: Train) -> Signal | None:
        """The one that it needs next."""
        return self._context.station.signals[train.awaits] if train.awaits else self.next_signal(train)

    def next_signal(self, train: Train) -> Signal | None:
        return self._track.signal_after(self._track.head_step(train))

    def is_first_at(self, train: Train, signal: Signal) -> bool:
        """A signal is meant for the train that stands nearest to it, never for one that is wholly past."""
        if signal is not self.next_signal(train):
            return train.order == signal.id or signal is self.starting_signal(train)
        for index, (step, start_m) in enumerate(self._track.ahead(train)):
            if index and step.signal:
                break
            if self._track.obstacle(train, step, start_m):
                return False
        return True

    def impasse(self, train: Train) -> Impasse | None:
        """Why a train that has stopped on sight can never go on, whatever signal is opened."""
        if train.awaits or not (train.ready and train.spans and train.standing):
            return None
        outlook = self.look(train)
        if outlook.targets[-1].at_m - train.head_m >= BUFFER_GAP_M or outlook.signal or outlook.platform:
            return None
        other = outlook.train
        if other is None:
            return None if train.stabled else "dead_end"
        facing = self._track.head_step(other).reverse
        is_facing = any(step is facing for step, _ in self._track.ahead(train))
        return "face_to_face" if other.standing and (is_facing or self.look(other).train is train) else None

    def signal_behind(self, train: Train) -> Signal | None:
        """A move that stands wholly inside a sas may leave it by either end."""
        sections = self._track.sections_under(train)
        if self.stops and not train.calls_at and sections[0] not in self._sas:
            return self._signal_back_through_platform(train)
        if len(sections) > 1 or sections[0] not in self._sas:
            return None
        step = self._track.steps_under(train)[0].reverse
        while step.piece.section == sections[0] and step.exits:
            step = step.exits[0].onto
        return step.signal

    def _signal_back_through_platform(self, train: Train) -> Signal | None:
        """One with nowhere to go may also turn back from a through platform, if that has a signal for it."""
        steps = [step.reverse for step in reversed(self._track.steps_under(train))]
        signal = next((step.signal for step in islice(plain_track(steps[-1]), 1, None) if step.signal), None)
        if not (signal and signal.legs and signal.legs[0].origin.is_through):
            return None
        return signal if {step.piece.section for step in steps}.issubset(signal.approach) else None

    def may_reach(self, train: Train, sections: tuple[str, ...]) -> bool:
        """Whether a train is on its way to these circuits, with no signal that would stop it in time."""
        if not train.spans or (train.standing and train.awaits):
            return False
        head_m = train.head_at(self._context.agenda.now_ms)
        stops_m = head_m + train.phase.speed_at(head_m) ** 2 / (2 * train.effort.emergency)
        for index, (step, start_m) in enumerate(self._track.ahead(train)):
            if index and step.signal and start_m > stops_m and not self.is_off_for(train, step.signal):
                return False
            if step.piece.section in sections:
                return True
        return False
