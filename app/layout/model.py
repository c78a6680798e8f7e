"""A loaded station: built once, then shared and never changed. All that moves is kept elsewhere, by id."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto

XY = tuple[float, float]
Lies = tuple[tuple[str, str], ...]  # (points id, the way they must lie)

THROUGH = "through"  # the one group of a drawn station's platforms that have no buffer stop


class Sense(StrEnum):
    ODD = auto()  # left to right on the diagram; at Paris-Nord, leaving Paris
    EVEN = auto()


class PlaceKind(StrEnum):
    PLATFORM = auto()
    NODAL = auto()
    SAS = auto()
    LINE = auto()


class SignalKind(StrEnum):
    MAIN = auto()
    GROUND = auto()  # for setting back; a main signal reads through it
    BLOCK = auto()  # the next box's, worked by the trains themselves
    DISTANT = auto()  # passed even when closed, but then on sight


class LeverRole(StrEnum):
    FITTED = auto()
    SPARE = auto()  # the track allows it, but the frame is delivered without it
    AUXILIARY = auto()  # no control of its own: the frame works it as part of another's stroke


class Aspect(StrEnum):
    STOP = auto()
    SHUNT = auto()
    WARNING = auto()
    CLEAR = auto()


@dataclass(slots=True, eq=False)
class Piece:
    """A straight length of track with no joint, points or signal inside it."""

    id: str
    start: XY
    end: XY
    length_m: float
    speed_mps: float
    section: str
    fouls: tuple[str, ...] = ()  # pieces so close that vehicles on the two would touch


@dataclass(slots=True, eq=False, repr=False)
class Step:
    """A piece, taken in one direction."""

    id: str
    piece: Piece
    start: XY
    end: XY
    reverse: Step = field(init=False)
    exits: tuple[Passage, ...] = ()  # none at a buffer stop or at the edge of the diagram
    signal: Signal | None = None  # stands at its start and guards it
    distant: Signal | None = None  # stands at its start too, but stops nobody
    leaves_by: str | None = None  # the line whose open end this step runs off


@dataclass(frozen=True, slots=True)
class Passage:
    """A way on from the end of a step. Facing points choose it; trailing points must merely agree."""

    onto: Step
    facing: Lies = ()
    trailing: Lies = ()


@dataclass(frozen=True, slots=True)
class Blades:
    at: XY
    section: str
    branches: dict[str, tuple[str, ...]]  # each way they can lie, and the pieces next to them that it serves


@dataclass(slots=True, eq=False)
class Points:
    """One plane of the frame, and all the blades that follow it.

    A double slip has two planes. A plain crossing has one, with nothing that moves.
    """

    id: str
    blades: tuple[Blades, ...]
    bladed: bool = True
    normal: str | None = None  # without one, they stay where the last route left them

    @property
    def lies(self) -> tuple[str, ...]:
        return tuple(self.blades[0].branches)

    @property
    def at_rest(self) -> str:
        return self.normal or self.lies[0]

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(blades.section for blades in self.blades)


@dataclass(slots=True, eq=False)
class Section:
    """A track circuit, and its window on the diagram."""

    id: str
    pieces: tuple[Piece, ...]
    points: tuple[str, ...] = ()

    @property
    def length_m(self) -> float:
        return sum(piece.length_m for piece in self.pieces)


@dataclass(slots=True, eq=False, repr=False)
class Signal:
    id: str
    kind: SignalKind
    at: XY
    faces: str  # the way that trains pass it on the diagram: "left" or "right"
    step: Step
    sight_m: float
    measures: bool  # its three approach circuits tell a short move from a long one
    approach: tuple[str, ...] = ()  # plain track circuits before it, the nearest first
    block: tuple[str, ...] = ()  # what a block signal covers
    legs: tuple[Leg, ...] = ()
    announces: Signal | None = None  # a distant opens only after this one; without, it is free


@dataclass(slots=True, eq=False, repr=False)
class Place:
    """Where a lever's fraction ends. A plain nodal point is a joint; the others have length."""

    id: str
    kind: PlaceKind
    at: XY
    sections: tuple[str, ...] = ()
    length_m: float = 0
    steps: tuple[Step, ...] = ()  # from its buffer stop or open end towards the station
    inbound: bool = True  # trains may come from it
    outbound: bool = True  # trains may be sent to it
    depot: bool = False
    stabling: bool = False
    departures: tuple[Leg, ...] = ()
    arrivals: tuple[Leg, ...] = ()
    # In a network, and at a through platform:
    stops: tuple[Step, ...] = ()  # a platform's last step, in each direction that a train can leave it
    group: str = ""  # platforms of one group will do for each other
    runs_through: Sense | None = None  # the way that trains may be booked past it, from line to line

    @property
    def is_through(self) -> bool:
        return self.kind is PlaceKind.PLATFORM and bool(self.steps[0].reverse.exits) and bool(self.group)

    @property
    def is_divided(self) -> bool:
        """NA-3: a drawn through platform of several track circuits, which can take a second train."""
        return self.group == THROUGH and len(self.sections) > 1

    @property
    def ends_routes(self) -> bool:
        return self.kind in (PlaceKind.PLATFORM, PlaceKind.LINE)


@dataclass(slots=True, eq=False, repr=False)
class Leg:
    """A fraction, run in one sense: the unit that the interlocking locks."""

    origin: Place
    destination: Place
    steps: tuple[Step, ...]
    lies: dict[str, str]  # in the order that a train meets them
    sections: tuple[str, ...]  # its own zone, in the order that a train meets them
    berth: tuple[str, ...]  # the destination's circuits, as far as the next signal
    next_signal: Signal | None
    sense: Sense
    id: str = ""
    lever: str = ""
    usable: bool = True  # false where every move over it would run against a line's direction
    onward: tuple[Leg, ...] = ()
    feeders: tuple[Leg, ...] = ()
    opposing: tuple[Leg, ...] = ()  # those that would meet it head on at its destination

    @property
    def signal(self) -> Signal | None:
        return self.steps[0].signal

    @property
    def length_m(self) -> float:
        return sum(step.piece.length_m for step in self.steps)

    def __repr__(self) -> str:
        return f"<Leg {self.id}>"


@dataclass(slots=True, eq=False)
class Lever:
    id: str
    position: str
    legs: dict[Sense, Leg]
    role: LeverRole = LeverRole.FITTED
    worked_by: tuple[str, ...] = ()  # at a Descubes table it is a route, which two end levers ask for

    @property
    def ends(self) -> tuple[str, str]:
        return self.first_leg.origin.id, self.first_leg.destination.id

    @property
    def first_leg(self) -> Leg:
        """The odd one, unless the lever works only the other way."""
        return self.legs.get(Sense.ODD) or self.legs[Sense.EVEN]


@dataclass(frozen=True, slots=True)
class EndLever:
    """NA-1: it stands for one end of a road, where that meets a zone of points."""

    id: str
    zone: str
    row: str  # "lower" on the station side of its zone, and "upper" on the line side
    road: Place
    starts: Sense  # of the moves that begin there


@dataclass(frozen=True, slots=True)
class Listing:
    """A route as a list of routes names it."""

    origin: str
    destination: str
    points: dict[str, str]


@dataclass(frozen=True, slots=True)
class Route:
    """A chain of legs, in the order of travel."""

    legs: tuple[Leg, ...]
    listing: Listing | None = field(default=None, kw_only=True)  # where the station file lists it

    @property
    def as_listed(self) -> Listing:
        return self.listing or Listing(self.origin.id, self.destination.id, self.lies)

    @property
    def origin(self) -> Place:
        return self.legs[0].origin

    @property
    def destination(self) -> Place:
        return self.legs[-1].destination

    @property
    def levers(self) -> tuple[str, ...]:
        return tuple(leg.lever for leg in self.legs)

    @property
    def lies(self) -> dict[str, str]:
        return {points: lie for leg in self.legs for points, lie in leg.lies.items()}

    @property
    def length_m(self) -> float:
        return sum(leg.length_m for leg in self.legs)


@dataclass(frozen=True, slots=True)
class Trip(Route):
    """In a network, places lie along the legs. A trip that passes no signal has no legs at all."""

    start: Place
    finish: Place
    lead: tuple[Step, ...]  # from the start to the first signal
    tail: tuple[Step, ...]  # from the last signal to the finish

    @property
    def origin(self) -> Place:
        return self.start

    @property
    def destination(self) -> Place:
        return self.finish

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*self.lead, *(step for leg in self.legs[:-1] for step in leg.steps), *self.tail)

    @property
    def length_m(self) -> float:
        return sum(step.piece.length_m for step in self.steps)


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

    def cabin_of(self, lever_id: str) -> str | None:
        position = self.levers[lever_id].position
        return next((cabin.id for cabin in self.cabins.values() if position in cabin.positions), None)

    def is_spur_end(self, step: Step) -> bool:
        """Behind trap points or a derail, as against at a buffer stop or the edge of the diagram."""
        is_dead_end = not (step.exits or self.directional)
        return is_dead_end and not any(step.reverse in place.steps for place in self.places.values())

    def places_of(self, kind: PlaceKind) -> list[Place]:
        return [place for place in self.places.values() if place.kind is kind]
