"""A loaded station: built once, then shared and never changed. All that moves is kept elsewhere, by id."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from app.layout.model import (
    XY,
    Leg,
    Lever,
    LeverRole,
    Place,
    PlaceKind,
    Points,
    Route,
    Section,
    Sense,
    Signal,
    Step,
)


@dataclass(frozen=True, slots=True)
class EndLever:
    """NA-1: it stands for one end of a road, where that meets a zone of points."""

    id: str
    zone: str
    row: str  # "lower" on the station side of its zone, and "upper" on the line side
    road: Place
    starts: Sense  # of the moves that begin there


@dataclass(frozen=True, slots=True)
class Position:
    """One signaller's share of the frame."""

    id: str
    name: dict[str, str]  # by language
    levers: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Cabin:
    """One of the stations that a joined station is made of."""

    id: str
    positions: tuple[str, ...]
    places: tuple[str, ...]
    corners: tuple[XY, XY]  # of its own track: the top left, and the bottom right


@dataclass(frozen=True, slots=True)
class Yard:
    """Sidings beyond the end of a line, off the diagram."""

    line: str
    forks: dict[str, dict[str, str]]  # by free points, the first met first: where each lie leads
    ways: dict[str, dict[str, str]]  # by siding, from left to right: how the points must lie

    @property
    def sidings(self) -> list[str]:
        return list(self.ways)


@dataclass(frozen=True, slots=True)
class Hump:
    """US-5: one line up to a crest, and beyond it a fan of facing points that falls away to the roads."""

    line: Place  # its limit is the crest
    signal: Signal
    roads: dict[str, Leg]  # from the top of the diagram down, each with the way to it
    grades: tuple[tuple[float, float], ...]  # from so many metres past the crest, the fall per metre

    @property
    def first_points(self) -> str:
        return next(iter(next(iter(self.roads.values())).lies))

    def fall_at(self, past_crest_m: float) -> float:
        return next(fall for from_m, fall in reversed(self.grades) if from_m <= max(0, past_crest_m))


@dataclass(frozen=True, slots=True)
class Rules:
    points_ms: int
    time_lock_ms: int
    flexible_transit: bool
    signal_opens_ms: int = 0  # nil for colour lights
    signal_closes_ms: int = 0
    fuses: bool = False  # detection comes from the battery, through a fuse for each set of points
    buzzer_battery: bool = False  # the buzzer has a supply of its own


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Station:
    id: str
    name: dict[str, str]  # by language
    about: dict[str, str]
    frame: str
    source: str  # the file, from which the frame reads its own `[controls]`
    rules: Rules
    steps: dict[str, Step]
    sections: dict[str, Section]
    points: dict[str, Points]
    signals: dict[str, Signal]
    places: dict[str, Place]
    legs: dict[str, Leg]
    levers: dict[str, Lever]
    positions: dict[str, Position]
    routes: tuple[Route, ...]  # complete routes, each once whichever way it is run
    moves: Mapping[tuple[str, str], tuple[Route, ...]]  # by origin and destination, the most direct first
    directional: bool = False  # a network: its legs run one way, from signal to signal
    yard: Yard | None = None
    end_levers: dict[str, EndLever] = field(default_factory=dict)
    hump: Hump | None = None
    cabins: dict[str, Cabin] = field(default_factory=dict)  # none, unless it joins other stations
    links: dict[str, XY] = field(default_factory=dict)  # levers between cabins, and where each has its lamp

    @property
    def fitted_levers(self) -> list[Lever]:
        return [lever for lever in self.levers.values() if lever.role is LeverRole.FITTED]

    def levers_on(self, route: Route) -> list[str]:
        return [id for id in route.levers if self.levers[id].role is not LeverRole.AUXILIARY]

    def handles_on(self, route: Route) -> list[str]:
        """The levers that a hand turns for a route. At a Descubes table, those are its ends, in order."""
        if not self.end_levers:
            return self.levers_on(route)
        return [id for leg in route.legs for id in self._ends_in_order(leg)]

    def _ends_in_order(self, leg: Leg) -> list[str]:
        ends = self.levers[leg.lever].worked_by
        return sorted(ends, key=lambda id: self.end_levers[id].starts is not leg.sense)

    def routes_worked_by(self, end_lever: str) -> list[Lever]:
        return [lever for lever in self.levers.values() if end_lever in lever.worked_by]

    def cabin_of(self, lever_id: str) -> str | None:
        position = self.levers[lever_id].position
        return next((cabin.id for cabin in self.cabins.values() if position in cabin.positions), None)

    def is_spur_end(self, step: Step) -> bool:
        """Behind trap points or a derail, as against at a buffer stop or the edge of the diagram."""
        is_dead_end = not (step.exits or self.directional)
        return is_dead_end and not any(step.reverse in place.steps for place in self.places.values())

    def places_of(self, kind: PlaceKind) -> list[Place]:
        return [place for place in self.places.values() if place.kind is kind]
