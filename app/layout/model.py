"""What every station is made of: track, signals, places, and the legs and routes between them."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum, auto

XY = tuple[float, float]
Lies = tuple[tuple[str, str], ...]  # (points id, the way they must lie)

KMH = 1 / 3.6  # in metres a second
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
    def is_two_way_line(self) -> bool:
        """A signal towards one covers all of it: a train may be coming from beyond any signal on it."""
        return self.kind is PlaceKind.LINE and self.inbound and self.outbound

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
    berth: tuple[str, ...]  # the destination's circuits, as far as the next signal; all, on a two-way line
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
