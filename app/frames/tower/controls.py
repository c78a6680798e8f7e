"""How a tower is fitted: its `[controls]`, checked against its track."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from pydantic import Field

from app.descubes.reader import read_table
from app.descubes.table import Table as Locking
from app.frames.controls import read_controls, with_lines
from app.frames.tower.commands import Side
from app.kernel.errors import InputError
from app.kernel.tomlfile import KeyPath, Table, line_of
from app.layout.model import Leg, PlaceKind, Sense, SignalKind
from app.layout.schema import DrawingError, Id
from app.layout.station import Station

MAX_SIGNAL_LEVERS = 100

Machine = Literal["saxby", "power", "low_pressure"]
Kind = Literal["distant", "home", "derail", "points"]

_SIDES: dict[Sense, Side] = {Sense.ODD: "right", Sense.EVEN: "left"}


class HomeEntry(Table):
    id: Id
    routes: list[Id] = Field(min_length=1, max_length=20)
    sense: Sense | None = None


class MachineEntry(Table):
    homes: list[HomeEntry] = Field(min_length=1, max_length=MAX_SIGNAL_LEVERS)
    locking: str


class NextBoxEntry(Table):
    position: Id
    outward: Id
    inward: Id


class ControlsEntry(Table):
    machine: Machine = "saxby"
    saxby: MachineEntry | None = None
    power: MachineEntry | None = None  # serves the low-pressure machine too
    distants: dict[Id, list[Id]] = Field(default={}, max_length=MAX_SIGNAL_LEVERS)
    next_box: NextBoxEntry | None = None


@dataclass(frozen=True, slots=True)
class Function:
    """What a lever does when it is thrown one way. The table knows it by `name`."""

    name: str
    lever: str  # points and distants have their lever's number
    kind: Kind
    legs: tuple[Leg, ...]  # those for which it is reversed
    side: Side | None = None

    @property
    def works_points(self) -> bool:
        return self.kind in ("points", "derail")


@dataclass(frozen=True, slots=True)
class Controls:
    machine: Machine
    position: str
    table: Locking
    locking: str  # the table's text
    functions: dict[str, Function]  # in the order of the frame
    levers: dict[str, list[Function]]
    home_of: dict[Leg, Function]
    next_box: NextBoxEntry | None

    def distants_of(self, leg: Leg) -> list[Function]:
        return [each for each in self.functions.values() if each.kind == "distant" and leg in each.legs]


@lru_cache(maxsize=32)
def controls_of(station: Station) -> Controls:
    """Raises `InputError`, with the line."""
    with with_lines(station):
        return _controls(station, read_controls(station, ControlsEntry) or ControlsEntry())


def _controls(station: Station, entry: ControlsEntry) -> Controls:
    key = "saxby" if entry.machine == "saxby" else "power"
    machine, where = entry.saxby if key == "saxby" else entry.power, ("controls", key)
    if machine is None:
        raise DrawingError("tower_without_machine", ("controls",), key=key)
    positions = {lever.position for lever in station.levers.values()}
    if len(positions) > 1 or not all(place.ends_routes for place in station.places.values()):
        raise DrawingError("tower_too_wide", ("frame",))
    homes = [
        each
        for index, home in enumerate(machine.homes)
        for each in _home(station, home, (*where, "homes", index))
    ]
    for leg in station.legs.values():
        if leg.usable and sum(leg in home.legs for home in homes) != 1:
            raise DrawingError("tower_route_unworked", (*where, "homes"), id=leg.lever, sense=leg.sense)
    fitted = [*homes, *_points(station), *_distants(station, entry)]
    table = _table(station, machine.locking, fitted, (*where, "locking"))
    functions = {each.name: each for each in sorted(fitted, key=lambda each: table.levers.index(each.name))}
    levers: dict[str, list[Function]] = {}
    for function in functions.values():
        levers.setdefault(function.lever, []).append(function)
    for id, own in levers.items():
        if sum(each.lever == id for each in fitted) != (2 if own[0].side else 1):
            raise DrawingError("duplicate_id", (*where, "homes"), id=id)
    _check_next_box(station, entry.next_box)
    home_of = {leg: home for home in homes for leg in home.legs}
    return Controls(
        entry.machine, positions.pop(), table, machine.locking, functions, levers, home_of, entry.next_box
    )


def _legs(station: Station, routes: list[str], where: KeyPath) -> list[Leg]:
    for id in routes:
        if id not in station.levers:
            raise DrawingError("unlisted_lever", where, lever=id)
    return [leg for id in routes for leg in station.levers[id].legs.values() if leg.usable]


def _home(station: Station, entry: HomeEntry, where: KeyPath) -> list[Function]:
    """US-3: a lever whose routes run both ways is thrown to the left for some, to the right for others."""
    legs = [leg for leg in _legs(station, entry.routes, where) if entry.sense in (None, leg.sense)]
    if len({leg.sense for leg in legs}) < len(Sense):
        return [Function(entry.id, entry.id, "home", tuple(legs))]
    return [
        Function(
            entry.id + side[0].upper(), entry.id, "home", tuple(x for x in legs if x.sense is sense), side
        )
        for sense, side in _SIDES.items()
    ]


def _points(station: Station) -> list[Function]:
    """US-4: a derail is a set of points over which no route runs while it is normal."""
    functions = []
    for id, points in station.points.items():
        if points.bladed:
            over = [leg for leg in station.legs.values() if leg.usable and id in leg.lies]
            reversing = tuple(leg for leg in over if leg.lies[id] != points.at_rest)
            functions.append(
                Function(id, id, "derail" if len(reversing) == len(over) else "points", reversing)
            )
    return functions


def _distants(station: Station, entry: ControlsEntry) -> list[Function]:
    where = ("controls", "distants")
    distants = [id for id, signal in station.signals.items() if signal.kind is SignalKind.DISTANT]
    for id in entry.distants:
        if id not in distants:
            raise DrawingError("unknown_thing", where, thing="signal", id=id)
    return [
        Function(id, id, "distant", tuple(_legs(station, entry.distants.get(id, []), where)))
        for id in distants
    ]


def _table(station: Station, text: str, fitted: list[Function], where: KeyPath) -> Locking:
    try:
        table = read_table(text)
    except InputError as error:
        error.line = (line_of(station.source, where) or 0) + (error.line or 0)
        raise
    for name in sorted({each.name for each in fitted}.symmetric_difference(table.levers)):
        raise DrawingError(
            "tower_stray_lever" if name in table.levers else "tower_lever_unlocked", where, id=name
        )
    for given in table.forbidding(table.start):
        raise DrawingError("tower_start_forbidden", where, lock=table.write(given.lock))
    return table


def _check_next_box(station: Station, entry: NextBoxEntry | None) -> None:
    if entry is None:
        return
    where = ("controls", "next_box")
    if entry.position not in station.positions:
        raise DrawingError("unknown_position", where, id=entry.position, known=", ".join(station.positions))
    for id in (entry.outward, entry.inward):
        if id not in station.places or station.places[id].kind is not PlaceKind.LINE:
            raise DrawingError("unknown_thing", where, thing="line", id=id)
