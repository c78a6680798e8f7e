"""Motion at a hump: an engine that pushes as the signal says, and cuts that gravity pulls and riders brake.

They keep the marks, circuits and hazards of any other train. Only the choice of the next phase differs.
"""

import math

from app.kernel.agenda import Timer
from app.kernel.events import Happened
from app.kernel.faults import Fault
from app.layout.model import Aspect
from app.layout.station import Hump
from app.world.context import Context
from app.world.equipment.lamps import SignalLamps
from app.world.equipment.points import PointMachines
from app.world.hump.foreman import HumpState
from app.world.hump.runners import acceleration_of
from app.world.trains import motion
from app.world.trains.cut import PUSH_MPS, Humping
from app.world.trains.driver import OPEN_LINE_M, SIGNAL_GAP_M, Driver
from app.world.trains.hazards import Hazards
from app.world.trains.marshalling import Marshalling
from app.world.trains.motion import EPSILON, Effort, Phase, Target
from app.world.trains.running import LOOK_AGAIN_MS, Running
from app.world.trains.track import Track
from app.world.trains.train import SERVICE_BRAKE, Train

PUSHING = Effort(power=0.3, brake=SERVICE_BRAKE, emergency=SERVICE_BRAKE)
SLACK_M = 1.0  # that opens behind a cut as its pin is pulled
SHORT_OF_M = 0.5  # a rider stops this far from what is in the way
GRAIN_M = 0.25  # so that closing on a moving cut takes a bounded number of phases
KEPT_OF_NUMBER = 30  # so that a cut's number still fits in a command
LOOK_AHEAD_M = 80.0  # well beyond any rider's braking distance


class Rolling(Running):
    def __init__(
        self,
        context: Context,
        track: Track,
        driver: Driver,
        hazards: Hazards,
        marshalling: Marshalling,
        hump: Hump,
        state: HumpState,
        points: PointMachines,
        lamps: SignalLamps,
    ) -> None:
        super().__init__(context, track, driver, hazards, marshalling)
        self._hump = hump
        self._state = state
        self._points = points
        self._lamps = lamps
        self._crest_m = hump.line.length_m  # every odometer reads 0 at the edge of the diagram

    def rethink(self, train: Train) -> None:
        before = train.phase.acceleration
        if train.humping and train.spans:
            self._rethink_wagons(train)
        else:
            super().rethink(train)
        if train.phase.acceleration != before:
            self._context.bus.emit(Happened.TRAIN_PACED, train.id)

    def _rethink_wagons(self, train: Train) -> None:
        now_ms, was_standing = self._agenda.now_ms, train.standing
        train.head_m = train.mark_m = train.head_at(now_ms)
        speed_mps = 0.0 if train.wrecked else train.phase.speed_at(train.head_m)
        is_pushed = train.is_propelled
        if is_pushed and train.cuts and speed_mps and train.head_m > self._pin_m(train) - EPSILON:
            self._uncouple(train, speed_mps)
        here, awaited = Target(train.head_m, speed_mps), train.awaits
        train.on_sight, train.awaits, train.watching = True, None, [self._hump.signal.id] * is_pushed
        if self._is_detained(train) or not train.cuts or (train.humping is Humping.SORTED):
            train.phase, decides_m = motion.slow(now_ms, *here, 0, SERVICE_BRAKE), math.inf
        else:
            train.phase, decides_m = self._push(train, here) if is_pushed else self._roll(train, here)
        train.think_m = min(train.phase.end_m, decides_m)
        if not train.standing:
            self._schedule(train)
            if was_standing:
                self._context.bus.emit(Happened.TRAIN_STARTED, train.id)
            return
        self._agenda.cancel(Timer.TRAIN, train.id)
        if is_pushed and train.cuts and not self._may_push(train):
            train.awaits = self._hump.signal.id
        elif train.cuts and train.humping is not Humping.SORTED and not self._is_detained(train):
            self._look_again(train, LOOK_AGAIN_MS)
        if not was_standing or (train.awaits and not awaited):
            self._context.bus.emit(Happened.TRAIN_STOPPED, train.id, train.awaits or "")

    # The engine

    def _may_push(self, train: Train) -> bool:
        """A route is no use to it: that would take the whole train into one road."""
        signal, has = self._hump.signal.id, self._context.has
        heedless = has(Fault.TRAIN_PASSES_RED, train.id) or has(Fault.TRAIN_RUNAWAY, train.id)
        return self._lamps.seen(signal) is Aspect.SHUNT or train.order == signal or heedless

    def _pin_m(self, train: Train) -> float:
        """A cut runs away once more of it is over the crest than not."""
        return self._crest_m + (train.cuts[0].length_m - SLACK_M) / 2

    def _push(self, train: Train, here: Target) -> tuple[Phase, float]:
        now_ms, pace_mps = self._agenda.now_ms, PUSH_MPS[self._state.pace]
        foot_m = self._crest_m - SIGNAL_GAP_M
        is_up = here.at_m > foot_m - EPSILON or train.humping is Humping.PUSHED
        targets = [Target(foot_m, pace_mps), self._first_stop(train)]
        if not self._may_push(train):
            if is_up:
                return motion.slow(now_ms, *here, 0, SERVICE_BRAKE), self._pin_m(train)
            targets.append(Target(foot_m, 0))
        limit_mps = pace_mps if is_up else self._driver.speed_limit(train)
        return motion.drive(now_ms, here, limit_mps, targets, PUSHING), self._pin_m(train)

    def _uncouple(self, train: Train, speed_mps: float) -> None:
        cut, bus = train.cuts.pop(0), self._context.bus
        train.humping = Humping.PUSHED
        id = f"{train.id[:KEPT_OF_NUMBER]}/{cut.number}"
        while id in self._track.trains:  # a train's number has been used again
            id += "+"
        loose = Train(id, cut.length_m - SLACK_M, train.kind, cuts=[cut], humping=Humping.ROLLING)
        self._marshalling.cast_off(train, loose, cut.length_m, speed_mps)
        self._rethink_wagons(loose)
        bus.emit(Happened.TRAIN_STARTED, loose.id)
        bus.emit(Happened.TRAIN_PASSED, train.id, self._hump.signal.id)
        bus.emit(Happened.TRAIN_CHANGED, train.id, "cut_off")

    # The riders

    def _roll(self, train: Train, here: Target) -> tuple[Phase, float]:
        """The grade under its middle pulls it. Its rider keeps to the speed limit, and stops it in time."""
        now_ms, hump = self._agenda.now_ms, self._hump
        past_crest_m = here.at_m - train.length_m / 2 - self._crest_m + EPSILON
        pull = acceleration_of(self._context.seed, train.cuts[0], hump.fall_at(past_crest_m))
        changes_m = next((from_m for from_m, _ in hump.grades[1:] if from_m > past_crest_m), math.inf)
        limit_mps = min(step.piece.speed_mps for step in self._track.steps_under(train))
        stop = self._first_stop(train)
        if self._context.has(Fault.TRAIN_RUNAWAY, train.id):  # it has no brake
            limit_mps, stop = math.inf, Target(here.at_m + OPEN_LINE_M, 0)
        phase = motion.drive(now_ms, here, limit_mps, [stop], Effort(pull, SERVICE_BRAKE, SERVICE_BRAKE))
        return phase, here.at_m + changes_m - past_crest_m + EPSILON

    def _first_stop(self, train: Train) -> Target:
        """Short of other wagons, of blades that stand open, or of the far end of the road."""
        for step, start_m in self._track.ahead(train):
            at_m = start_m + step.piece.length_m
            if start_m > train.head_m and self._track.fouling(step.piece, train):
                at_m = start_m
                break
            if obstacle := self._track.obstacle(train, step, start_m):
                at_m = obstacle.at_m + self._least_run_m(obstacle.train)
                break
            facing = [points for way in step.exits[:1] for points, _ in way.facing]
            train.watching += facing
            if not all(map(self._points.closed_lie, facing)) or start_m > train.head_m + LOOK_AHEAD_M:
                break
        return Target(math.floor((at_m - SHORT_OF_M) / GRAIN_M) * GRAIN_M, 0)

    def _least_run_m(self, other: Train) -> float:
        """What is moving cannot stop dead, which lets cuts follow each other closely."""
        speed_mps = other.phase.speed_at(other.head_at(self._agenda.now_ms))
        return speed_mps**2 / (2 * (SERVICE_BRAKE if other.humping else other.effort.emergency))
