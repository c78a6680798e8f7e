"""Trains with no speed, for exploring. They shunt the real track circuits and follow the real blades."""

from itertools import pairwise
from typing import NamedTuple

from app.kernel.faults import Fault
from app.layout.model import Aspect, Place, PlaceKind, Signal, Step
from app.workshop.verifying.bench import Bench

Steps = tuple[Step, ...]


class Token(NamedTuple):
    """A train on one track circuit, or across the joint between two. Its steps run from tail to head."""

    rear: Steps
    front: Steps
    on_sight: bool = False

    @property
    def signal(self) -> Signal | None:
        """The one that its head is at."""
        exits = self.front[-1].exits
        return exits[0].onto.signal if exits else None

    @property
    def lies(self) -> dict[str, str]:
        """The points under it."""
        steps = pairwise((*self.rear, *self.front))
        ways = (way for step, onto in steps for way in step.exits if way.onto is onto)
        return {id: lie for way in ways for id, lie in way.facing + way.trailing}

    def turned(self) -> "Token":
        return Token((), tuple(step.reverse for step in reversed(self.front)))


Trains = tuple[Token, ...]


class WreckError(Exception):
    def __init__(self, code: str, **facts: str) -> None:
        self.code = code
        self.facts = facts


class Tokens:
    """Each move takes the trains that stay still, and gives them all as they are afterwards."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._way_on = bench.simulation.world.track.way_on
        places = bench.station.places.values()
        self._place_of = {id: place for place in places for id in place.sections}
        self.starts = {
            place: Token(
                (), tuple(s for s in place.steps if s.piece.section == place.steps[-1].piece.section)
            )
            for place in places
            if place.ends_routes and place.inbound
        }

    def place_under(self, train: Token) -> Place | None:
        return self._place_of.get(train.front[-1].piece.section)

    def has_room(self, place: Place, trains: Trains) -> bool:
        """No train comes from nowhere onto a road that is taken, or that has been given to another."""
        bench = self._bench
        if place.kind is PlaceKind.LINE and any(map(bench.holds, place.arrivals)):
            return False
        firsts = [signal.step for signal in bench.station.signals.values() if bench.is_open(signal)]
        firsts += [part[0] for train in trains for part in (train.rear, train.front) if part]
        return not any(self._leads_to(first, place) for first in firsts)

    def is_in_play(self, place: Place, trains: Trains) -> bool:
        """Whether a lever is over from it or towards it, or one of these trains could run into it."""
        locks = self._bench.state.box.locks
        if any(leg.id in locks for leg in (*place.departures, *place.arrivals)):
            return True
        return any(self._leads_to(train.front[-1], place) for train in trains)

    def appear(self, place: Place, others: Trains) -> Trains:
        self._shunt(self.starts[place].front, on=True)
        return (*others, self.starts[place])

    def forget_idle(self, trains: Trains) -> Trains:
        """A train that stands where nothing concerns it is taken off. It can appear again when it matters."""
        for train in trains:
            place = self.place_under(train)
            if place and train == self.starts.get(place):
                others = tuple(other for other in trains if other is not train)
                if not self.is_in_play(place, others):
                    self._vacate(train.front, others)
                    return self.forget_idle(others)
        return trains

    def go_on(self, train: Token, others: Trains) -> Trains | None:
        """The head enters the next circuit, and runs to its far end. None if it stays where it is."""
        bench = self._bench
        on_sight = bench.aspect(train.signal) is Aspect.SHUNT if train.signal else train.on_sight
        front: Steps = ()
        way = self._way_on(train.front[-1])
        while (
            way and way.onto not in front and (not front or way.onto.piece.section == front[0].piece.section)
        ):
            front += (way.onto,)
            way = self._way_on(way.onto)
        near = {id for step in front for id in (step.piece.id, *step.piece.fouls)}
        is_hit = any(step.piece.id in near for other in others for step in (*other.rear, *other.front))
        if not front or (is_hit and on_sight):
            return None
        self._shunt(front, on=True)
        if is_hit:
            raise WreckError("collision", section=front[0].piece.section)
        moved = Token(train.front, front, on_sight)
        for points, lie in moved.lies.items():
            if bench.station.points[points].bladed and bench.lie_of(points) != lie:
                raise WreckError("run_through", points=points)
        return (*others, moved)

    def draw_tail_in(self, train: Token, others: Trains) -> Trains:
        """Wholly on its line it has gone, and at a buffer stop it turns round."""
        moved, place = train._replace(rear=()), self.place_under(train)
        self._vacate(train.rear, others)
        if place and place.kind is PlaceKind.LINE and train.front[-1].reverse in place.steps:
            self._vacate(train.front, others)
            return others
        return (*others, moved if train.front[-1].exits else moved.turned())

    def _leads_to(self, step: Step, place: Place) -> bool:
        """As the blades lie, and up to a signal at stop that a train has had time to obey."""
        bench = self._bench
        for _ in bench.station.steps:
            if step.piece.section in place.sections:
                return True
            if not (way := self._way_on(step)):
                break
            step = way.onto
            if step.signal and not (
                bench.is_open(step.signal) or step.signal.id in bench.state.box.time_locks
            ):
                break
        return False

    def _vacate(self, steps: Steps, others: Trains) -> None:
        taken = (part[0].piece.section for other in others for part in (other.rear, other.front) if part)
        if steps[0].piece.section not in taken:
            self._shunt(steps, on=False)

    def _shunt(self, steps: Steps, on: bool) -> None:
        self._bench.fail(Fault.SECTION_OCCUPIED, steps[0].piece.section, on)
