"""Incidents, found from the world alone: they are an independent check on the interlocking."""

from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.layout.model import Aspect, Passage, PlaceKind, Signal, Step
from app.world.context import Context, Mishap
from app.world.equipment.lamps import SignalLamps
from app.world.equipment.points import PointMachines
from app.world.trains.track import Track
from app.world.trains.train import Train

TOUCHING_M = 0.1


class Hazards:
    def __init__(self, context: Context, track: Track, points: PointMachines, lamps: SignalLamps) -> None:
        self._context = context
        self._track = track
        self._points = points
        self._lamps = lamps
        lines = context.station.places_of(PlaceKind.LINE)
        self._line_entered_by = {line.steps[-1].reverse.id: line.id for line in lines}

    def check_way_on(self, train: Train, step: Step) -> Passage | None:
        """The head leaves a step. None if it goes no further."""
        way = self._track.way_on(step)
        if way is None and (trap := self._trap_before(train, step)):
            self._derail(train, trap)
            return None
        if way is None:
            self._collide(step, train)
            return None
        for points, _ in way.facing:
            if self._points.closed_lie(points) is None:
                self._derail(train, points)
                return None
        for points, lie in way.trailing:
            machine = self._points.machines[points]
            if self._context.station.points[points].bladed and (machine.moving or machine.lie != lie):
                self._context.report(Mishap.RUN_THROUGH, ("points", points), train.id)
                self._context.begin(Fault.POINTS_GAPING, points)  # the blades are strained
        return way

    def _trap_before(self, train: Train, end: Step) -> str | None:
        """US-4: the points that have turned a train into a spur. Any other dead end has a buffer stop."""
        if not self._context.station.is_spur_end(end):
            return None
        ways_back = (way for step in reversed(self._track.steps_under(train)) for way in step.reverse.exits)
        return next((points for way in ways_back for points, _ in way.trailing), None)

    def check_entry(self, train: Train, step: Step) -> None:
        if other := self._track.fouling(step.piece, train):
            self._collide(step, train, other)
        line = self._line_entered_by.get(step.id)
        if line and self._context.has(Fault.LINE_BLOCKED, line):
            self._context.report(Mishap.WORKS_ENTERED, ("place", line), train.id)

    def pass_signal(self, train: Train, signal: Signal) -> None:
        if train.humping:
            return  # wagons hang over the crest, and the hump signal speaks to the engine behind them
        aspect = self._lamps.seen(signal.id)
        ordered = train.order == signal.id
        train.stabled = False
        train.on_sight = aspect in (Aspect.STOP, Aspect.SHUNT) or ordered
        self._context.bus.emit(Happened.TRAIN_PASSED, train.id, signal.id)
        if ordered:
            train.order = None
        elif aspect is Aspect.STOP:
            self._context.report(Mishap.OVERRUN, ("signal", signal.id), train.id)
            self._context.end(Fault.TRAIN_PASSES_RED, train.id)
            train.awaits, train.strayed = signal.id, True
        if self._context.has(Fault.TRAIN_RUNAWAY, train.id):
            train.awaits, train.strayed = signal.id, True  # whoever climbs aboard will need leave to go on

    def next_contact_m(self, train: Train) -> float | None:
        """Where the head could first touch the train ahead of it on the same piece."""
        obstacle = self._track.obstacle(train, self._track.head_step(train), train.spans[-1].start_m)
        if obstacle is None:
            return None
        return (train.head_m + obstacle.at_m) / 2 if obstacle.closing else obstacle.at_m

    def check_contact(self, train: Train) -> bool:
        step = self._track.head_step(train)
        obstacle = self._track.obstacle(train, step, train.spans[-1].start_m)
        if obstacle and obstacle.at_m - train.head_m < TOUCHING_M:
            self._collide(step, train, obstacle.train)
        return train.wrecked

    def on_blades_opened(self, event: Event) -> None:
        for train in self._track.astride(event.subject):
            if not train.wrecked:
                self._derail(train, event.subject)

    def _collide(self, step: Step, *trains: Train) -> None:
        self._context.report(Mishap.COLLISION, ("section", step.piece.section), *(t.id for t in trains))
        self._wreck(*trains)

    def _derail(self, train: Train, points: str) -> None:
        self._context.report(Mishap.DERAILMENT, ("points", points), train.id)
        self._wreck(train)

    def _wreck(self, *trains: Train) -> None:
        for train in trains:
            train.wrecked = True
            self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "wrecked")
