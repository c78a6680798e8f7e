"""What the track itself says. It reads where each leg runs, and none of the locking derived from that."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from app.layout.model import Leg, LeverRole, PlaceKind, Route, Signal, SignalKind, Step
from app.layout.station import Station
from app.layout.track import sections_of

_Marks = Callable[[Leg], Iterable[Hashable]]


@dataclass(frozen=True, slots=True)
class Ground:
    """The track of one leg."""

    steps: tuple[Step, ...]  # with those inside its destination, as far as the next signal
    lies: dict[str, str]  # what a wheel needs of the points that it meets
    beside: dict[str, str]  # points off the path that a network's file sets with it
    circuits: tuple[str, ...]
    zone: tuple[str, ...]  # the circuits on which a train must hold the lever

    @property
    def all_lies(self) -> dict[str, str]:
        return self.lies | self.beside


@dataclass(frozen=True, slots=True)
class Block:
    """A signal, and the legs of a route over which it gives authority."""

    signal: Signal
    legs: tuple[Leg, ...]


class Survey:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.ground = {leg: self._ground_of(leg) for leg in station.legs.values()}
        every = self._every_route()
        self.routes = [route for route in every if not any(map(self._is_spare, route.legs))]
        self.spare_routes = len(every) - len(self.routes)
        worked = {leg for route in self.routes for leg in route.legs}
        self.legs = [leg for lever in station.fitted_levers for leg in lever.legs.values() if leg in worked]
        self.meeting = self._related(self._takes, self._touches)
        self.disputing = self._related(lambda leg: self.ground[leg].all_lies.items(), self._other_lies)
        self.sharing = self._related(self._shared_circuits, self._shared_circuits)
        self._excluded = {leg: self.meeting[leg] | self.disputing[leg] for leg in self.ground}

    def excluded_by(self, leg: Leg) -> set[Leg]:
        """Those that must never be locked with it: their tracks meet, or they dispute a plane."""
        return self._excluded[leg]

    def blocks(self, route: Route) -> Iterator[Block]:
        """A main signal reads through a ground signal."""
        legs = route.legs
        for start, leg in enumerate(legs):
            if leg.signal:
                ends = (i for i in range(start + 1, len(legs)) if _stops_a_main_signal(legs[i].signal))
                yield Block(leg.signal, legs[start : next(ends, len(legs))])

    def circuits(self, legs: Iterable[Leg]) -> list[str]:
        return list(dict.fromkeys(id for leg in legs for id in self.ground[leg].circuits))

    def bladed(self, legs: Iterable[Leg]) -> dict[str, str]:
        lies = (each for leg in legs for each in self.ground[leg].all_lies.items())
        return {id: lie for id, lie in lies if self.station.points[id].bladed}

    def needs_way_on(self, leg: Leg) -> bool:
        """PN-9: it ends at a plain nodal point, where no main signal would stop a train."""
        ahead = (way.onto.signal for way in leg.steps[-1].exits)
        return leg.destination.kind is PlaceKind.NODAL and not any(map(_stops_a_main_signal, ahead))

    def is_flexible(self, leg: Leg) -> bool:
        return self.station.rules.flexible_transit and leg.destination.kind is PlaceKind.PLATFORM

    def _every_route(self) -> list[Route]:
        """In each direction. A network has too many journeys, so there a route is listed, or is one leg."""
        station = self.station
        if not station.directional:
            return [
                route for routes in station.moves.values() for route in routes if station.levers_on(route)
            ]
        listed = {route.legs: route for route in station.routes}
        covered = {leg for legs in listed for leg in legs}
        return [*listed.values(), *(Route((leg,)) for leg in self.ground if leg not in covered)]

    def _is_spare(self, leg: Leg) -> bool:
        return self.station.levers[leg.lever].role is LeverRole.SPARE

    def _ground_of(self, leg: Leg) -> Ground:
        is_network = self.station.directional
        steps = leg.steps if is_network else (*leg.steps, *_inside_destination(leg))
        lies: dict[str, str] = {}
        last_points = 0
        for index, (step, onto) in enumerate(pairwise(steps), start=1):
            way = next(way for way in step.exits if way.onto is onto)
            if way.facing or way.trailing:
                lies.update(way.trailing + way.facing)
                last_points = index + 1
        beside = {id: lie for id, lie in leg.lies.items() if is_network and id not in lies}
        zone = sections_of(steps[:last_points] if is_network else leg.steps)
        return Ground(steps, lies, beside, sections_of(steps), zone)

    def _related(self, offers: _Marks, seeks: _Marks) -> dict[Leg, set[Leg]]:
        found: dict[Hashable, set[Leg]] = defaultdict(set)
        for leg in self.ground:
            for mark in offers(leg):
                found[mark].add(leg)
        return {leg: set().union(*(found[mark] for mark in seeks(leg))) - {leg} for leg in self.ground}

    def _takes(self, leg: Leg) -> list[Hashable]:
        steps = self.ground[leg].steps
        return [steps[-1], *(step.piece.id for step in steps)]

    def _touches(self, leg: Leg) -> list[Hashable]:
        """Its rails, those too close to them, and at a nodal point the way in from the other side."""
        steps = self.ground[leg].steps
        head_on = [] if self.station.directional else [way.onto.reverse for way in steps[-1].exits]
        return [*head_on, *(id for step in steps for id in (step.piece.id, *step.piece.fouls))]

    def _other_lies(self, leg: Leg) -> list[Hashable]:
        lies, points = self.ground[leg].all_lies, self.station.points
        return [(id, other) for id, lie in lies.items() for other in points[id].lies if other != lie]

    def _shared_circuits(self, leg: Leg) -> tuple[str, ...]:
        """A network gives a track circuit to one route at a time, even where their rails do not meet."""
        return self.ground[leg].circuits if self.station.directional else ()


def _stops_a_main_signal(signal: Signal | None) -> bool:
    return signal is not None and signal.kind is not SignalKind.GROUND


def _inside_destination(leg: Leg) -> Iterator[Step]:
    step = leg.steps[-1]
    while step.exits and (onto := step.exits[0].onto).piece.section in leg.destination.sections:
        if onto.signal and step is not leg.steps[-1]:
            return
        yield (step := onto)
