"""Who is where: the trains on each piece of track, and the wheels on each circuit."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from app.kernel.events import Event, Happened
from app.layout.model import Passage, Piece, Signal, Step
from app.layout.track import sections_of
from app.world.context import Context
from app.world.equipment.circuits import TrackCircuits
from app.world.equipment.points import PointMachines
from app.world.trains.train import Sighting, Span, Train


class Obstacle(NamedTuple):
    train: Train
    at_m: float  # its near end
    closing: bool


class Track:
    def __init__(
        self, context: Context, trains: dict[str, Train], circuits: TrackCircuits, points: PointMachines
    ):
        self.trains = trains
        self._context = context
        self._steps = context.station.steps
        self._circuits = circuits
        self._machines = points.machines
        self._on_piece: dict[str, list[Train]] = defaultdict(list)
        for train in trains.values():
            for step in self.steps_under(train):
                self._put(train, step.piece)

    def steps_under(self, train: Train) -> list[Step]:
        return [self._steps[span.step] for span in train.spans]

    def sections_under(self, train: Train) -> tuple[str, ...]:
        return tuple({self._steps[span.step].piece.section: None for span in train.spans})

    def head_step(self, train: Train) -> Step:
        return self._steps[train.spans[-1].step]

    def tail_step(self, train: Train) -> Step:
        return self._steps[train.spans[0].step]

    def others_on(self, piece_id: str, train: Train | None) -> list[Train]:
        here = self._on_piece.get(piece_id)
        if not here or (len(here) == 1 and here[0] is train):
            return []
        # Sorted, because the order in which they came is lost when a stored shift is reopened.
        return sorted((other for other in here if other is not train), key=lambda other: other.id)

    def fouling(self, piece: Piece, train: Train) -> Train | None:
        for near in piece.fouls:
            if others := self.others_on(near, train):
                return others[0]
        return None

    def is_clear(self, sections: tuple[str, ...]) -> bool:
        return not any(map(self._circuits.wheels.get, sections))

    def astride(self, points_id: str) -> list[Train]:
        """Trains with wheels on both sides of a set of blades."""
        return [
            train
            for blades in self._context.station.points[points_id].blades
            for heel in blades.branches.values()
            for piece in heel
            for train in self.others_on(piece, None)
            if any(step.start == blades.at for step in self.steps_under(train)[1:])
        ]

    def way_on(self, step: Step) -> Passage | None:
        """Where the blades lead from the end of a step."""
        if len(step.exits) < 2:
            return step.exits[0] if step.exits else None
        for way in step.exits:
            for id, lie in way.facing:
                if self._machines[id].lie != lie:
                    break
            else:
                return way
        return step.exits[0]  # a slip that is set for its other road is run through

    def ahead(self, train: Train) -> Iterator[tuple[Step, float]]:
        """The step under the head and those that the blades lead to, each with where it starts."""
        step, start_m = self.head_step(train), train.spans[-1].start_m
        for _ in self._steps:
            yield step, start_m
            way = step.exits[0] if len(step.exits) == 1 else self.way_on(step)
            if way is None:
                return
            step, start_m = way.onto, start_m + step.piece.length_m

    def signal_after(self, step: Step) -> Signal | None:
        """The first that the blades lead to."""
        for _ in self._steps:
            way = self.way_on(step)
            if way is None or way.onto.signal:
                return way.onto.signal if way else None
            step = way.onto
        return None

    def obstacle(self, train: Train, step: Step, start_m: float) -> Obstacle | None:
        """The nearest other train on a step under or ahead of this one's head."""
        found = None
        for other in self.others_on(step.piece.id, train):
            near_m, far_m, same_way = self.extent(other, step)
            head_m = train.head_at(self._context.agenda.now_ms) - start_m
            is_behind = head_m > 0 and near_m + far_m < max(0, head_m - train.length_m) + head_m
            if not is_behind and (found is None or start_m + near_m < found.at_m):
                found = Obstacle(other, start_m + near_m, not same_way and not other.standing)
        return found

    def extent(self, train: Train, step: Step) -> tuple[float, float, bool]:
        """The part of a step that a train covers, measured from the start of that step."""
        length_m = step.piece.length_m
        span = next(span for span in train.spans if span.step in (step.id, step.reverse.id))
        head_m = train.head_at(self._context.agenda.now_ms) - span.start_m
        tail_m, head_m = (min(max(0, end), length_m) for end in (head_m - train.length_m, head_m))
        if span.step == step.id:
            return tail_m, head_m, True
        return length_m - head_m, length_m - tail_m, False

    def on_train_event(self, event: Event) -> None:
        if train := self.trains.get(event.subject):
            now_ms, phase = self._context.agenda.now_ms, train.phase
            head_m = train.head_at(now_ms)
            tail_m, speed_mps = head_m - train.length_m, phase.speed_at(head_m)
            train.sighting = Sighting(
                tuple(train.spans), tail_m, head_m, speed_mps, phase.acceleration, now_ms
            )

    def extend(self, train: Train, span: Span) -> None:
        piece = self._steps[span.step].piece
        is_new = not train.spans or self.head_step(train).piece.section != piece.section
        train.spans.append(span)
        self._put(train, piece)
        self._circuits.refresh(piece.section)
        if is_new:
            self._context.bus.emit(Happened.TRAIN_ENTERED, train.id, piece.section)

    def shorten(self, train: Train) -> bool:
        """The tail leaves its step. True if it has left a track circuit too."""
        piece = self._steps[train.spans.pop(0).step].piece
        self._take(train, piece)
        self._circuits.refresh(piece.section)
        vacated = not train.spans or self._steps[train.spans[0].step].piece.section != piece.section
        if vacated:
            self._context.bus.emit(Happened.TRAIN_VACATED, train.id, piece.section)
        return vacated

    def lay(self, *changes: tuple[Train, list[Span]]) -> None:
        """Put trains on new spans all at once, so that no circuit blinks as they split or join."""
        touched = []
        for train, spans in changes:
            for step in self.steps_under(train):
                self._take(train, step.piece)
                touched.append(step)
            train.spans = spans
            for step in self.steps_under(train):
                self._put(train, step.piece)
                touched.append(step)
        for section in sections_of(touched):
            self._circuits.refresh(section)

    def _put(self, train: Train, piece: Piece) -> None:
        self._on_piece[piece.id].append(train)
        self._circuits.wheels[piece.section] += 1

    def _take(self, train: Train, piece: Piece) -> None:
        self._on_piece[piece.id] = [other for other in self._on_piece[piece.id] if other is not train]
        self._circuits.wheels[piece.section] -= 1
