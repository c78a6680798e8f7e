"""What the assessment looks up in a station, worked out once."""

from collections.abc import Iterable
from functools import lru_cache

from app.kernel.faults import Thing
from app.layout.model import XY, Leg, PlaceKind
from app.layout.station import Station
from app.world.traffic.movements import ways

Item = tuple[str, str]  # a `Thing` and its id


class Way:
    """Some legs in the order of travel, with all that a train over them depends on."""

    def __init__(self, legs: Iterable[Leg]) -> None:
        self.legs = tuple(legs)
        self.sections = tuple(dict.fromkeys(s for leg in self.legs for s in (*leg.sections, *leg.berth)))
        self.items = frozenset(item for leg in self.legs for item in _items_of(leg))


def _items_of(leg: Leg) -> list[Item]:
    return [
        (Thing.LEVER, leg.lever),
        *((Thing.POINTS, id) for id in leg.lies),
        *((Thing.SECTION, id) for id in (*leg.sections, *leg.berth)),
        *([(Thing.SIGNAL, leg.signal.id)] if leg.signal else []),
        *((Thing.LINE, end.id) for end in (leg.origin, leg.destination) if end.kind is PlaceKind.LINE),
    ]


class Geography:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.platform_of = {s: p.id for p in station.places_of(PlaceKind.PLATFORM) for s in p.sections}
        self.line_of = {s: line for line in station.places_of(PlaceKind.LINE) for s in line.sections}
        self._levers_over: dict[Item, set[str]] = {}
        for leg in station.legs.values():
            for item in _items_of(leg):
                self._levers_over.setdefault(item, set()).add(leg.lever)
        self._joints: dict[tuple[str, str], XY] = {
            (step.piece.section, way.onto.piece.section): step.end
            for step in station.steps.values()
            for way in step.exits
        }
        self._ways: dict[tuple[str, str], list[Way]] = {}
        self._upstream: dict[str, set[str]] = {}
        self.leverless = [position.id for position in station.positions.values() if not position.levers]

    def levers_over(self, item: Item) -> set[str]:
        return self._levers_over.get(item, set())

    def positions_over(self, item: Item) -> list[str]:
        """In the order of the frame. Empty for a thing that is anyone's."""
        positions = {self.station.levers[id].position for id in self.levers_over(item)}
        return [id for id in self.station.positions if id in positions]

    def position_of(self, leg: Leg) -> str:
        return self.station.levers[leg.lever].position

    def joint(self, section: str, following: str) -> XY | None:
        return self._joints.get((section, following))

    def signals_from(self, place: str) -> list[str]:
        return list(
            dict.fromkeys(leg.signal.id for leg in self.station.places[place].departures if leg.signal)
        )

    def ways(self, origin: str, destination: str) -> list[Way]:
        """The most direct first. With no destination, the most direct to each place."""
        if (origin, destination) not in self._ways:
            moves, places = self.station.moves, self.station.places
            routes = (
                ways(self.station, origin, destination)
                if destination
                else [found[0] for place in places if (found := moves.get((origin, place)))]
            )
            self._ways[origin, destination] = [Way(route.legs) for route in routes if route.legs]
        return self._ways[origin, destination]

    def leads_to(self, leg: Leg, place: str, seen: tuple[Leg, ...] = ()) -> bool:
        """Going straight on, or by reversing in a sas."""
        if self.station.directional:  # in a network, places lie along the legs and beyond them
            steps = self._steps_towards(place)
            return leg.steps[-1].id in steps or any(
                s in self.station.places[place].sections for s in leg.sections
            )
        end = leg.destination
        if end.id == place or (end.kind is PlaceKind.SAS and self._reverses_to(leg, place)):
            return True
        return leg not in seen and any(self.leads_to(onward, place, (*seen, leg)) for onward in leg.onward)

    def _steps_towards(self, place: str) -> set[str]:
        if place not in self._upstream:
            sections = self.station.places[place].sections
            to_visit = [step for step in self.station.steps.values() if step.piece.section in sections]
            found = self._upstream[place] = {step.id for step in to_visit}
            while to_visit:
                behind = [way.onto.reverse for way in to_visit.pop().reverse.exits]
                to_visit += [step for step in behind if step.id not in found]
                found.update(step.id for step in behind)
        return self._upstream[place]

    def _reverses_to(self, leg: Leg, place: str) -> bool:
        to_a_platform = self.station.places[place].kind is PlaceKind.PLATFORM
        return to_a_platform and (leg.destination.id, place) in self.station.moves


geography_of = lru_cache(maxsize=16)(Geography)
