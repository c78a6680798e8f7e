"""How a station's table is fitted: its `[controls]`, checked against its track."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product

from pydantic import Field

from app.frames.controls import read_controls, with_lines
from app.kernel.tomlfile import Table
from app.layout.conflicts import in_conflict
from app.layout.model import Leg, Lever, LeverRole, PlaceKind, Sense, Signal, SignalKind
from app.layout.schema import MAX_ITEMS, DrawingError, Id
from app.layout.station import Station


class ManetteEntry(Table):
    id: Id
    levers: list[Id] = Field(min_length=1, max_length=40)
    distants: list[Id] = Field([], max_length=4)


class GroupEntry(Table):
    id: Id
    levers: list[Id] = Field(min_length=2, max_length=40)


class CentralEntry(Table):
    position: Id
    levers: list[Id] = Field(min_length=1, max_length=MAX_ITEMS)


class ControlsEntry(Table):
    manettes: list[ManetteEntry] = Field(default=[], max_length=MAX_ITEMS)
    groups: list[GroupEntry] = Field(default=[], max_length=MAX_ITEMS)
    central: CentralEntry | None = None
    treadle_buzzer: Id | None = None
    block_frees_s: int = Field(default=40, ge=0, le=1800)


@dataclass(frozen=True, slots=True)
class Manette:
    id: str
    levers: tuple[Lever, ...]
    distants: tuple[str, ...] = ()

    @property
    def senses(self) -> list[Sense]:
        return [sense for sense in Sense if any(lever.legs[sense].usable for lever in self.levers)]

    @property
    def is_block(self) -> bool:
        """BD-8: it works a block signal, with no lever."""
        return self.levers[0].role is LeverRole.AUXILIARY


@dataclass(frozen=True, slots=True)
class Controls:
    manettes: dict[str, Manette]
    manette_of: dict[str, Manette]  # by lever
    groups: dict[str, tuple[str, ...]]  # BD-4: by lever of the table, the routes that it serves
    group_of: dict[str, tuple[str, ...]]  # by route
    central: str | None  # the position that gives consent
    platform_of: dict[str, str]  # by lever that needs it
    treadle_buzzer: str | None
    block_frees_ms: int


def usable_legs(lever: Lever) -> list[Leg]:
    return [leg for leg in lever.legs.values() if leg.usable]


@lru_cache(maxsize=32)
def controls_of(station: Station) -> Controls:
    """Raises `InputError`, with the line."""
    entry = read_controls(station, ControlsEntry) or ControlsEntry()
    with with_lines(station):
        _check_levers(station)
        manettes = _manettes(station, entry.manettes)
        groups = _groups(station, entry)
        if entry.treadle_buzzer and entry.treadle_buzzer not in station.sections:
            where = ("controls", "treadle_buzzer")
            raise DrawingError("unknown_thing", where, thing="section", id=entry.treadle_buzzer)
        return Controls(
            manettes=manettes,
            manette_of={lever.id: manette for manette in manettes.values() for lever in manette.levers},
            groups=groups,
            group_of={id: ids for ids in groups.values() for id in ids},
            central=entry.central.position if entry.central else None,
            platform_of=_platforms(station, entry.central) if entry.central else {},
            treadle_buzzer=entry.treadle_buzzer,
            block_frees_ms=entry.block_frees_s * 1000,
        )


def _check_levers(station: Station) -> None:
    if station.places_of(PlaceKind.NODAL):
        raise DrawingError("whole_routes_only", ("nodal_points",))
    for lever in station.levers.values():
        legs = usable_legs(lever)
        if lever.role is LeverRole.SPARE or not legs:
            raise DrawingError("idle_route_lever", ("positions",), lever=lever.id)
        leads_out = len(legs) == 1 and not legs[0].lies and legs[0].destination.kind is PlaceKind.LINE
        if lever.role is LeverRole.AUXILIARY and not leads_out:
            raise DrawingError("not_a_block_manette", ("auxiliary_levers",), lever=lever.id)


def _listed(station: Station, ids: list[str], where: tuple[str | int, ...], taken: set[str]) -> list[Lever]:
    fitted = {lever.id: lever for lever in station.fitted_levers}
    for id in ids:
        if id not in fitted:
            raise DrawingError("unknown_thing", where, thing="lever", id=id)
        if id in taken:
            raise DrawingError("lever_listed_twice", where, lever=id)
        taken.add(id)
    return [fitted[id] for id in ids]


def _check_exclusive(levers: list[Lever], where: tuple[str | int, ...]) -> None:
    """One handle can serve several routes only if no two are ever wanted together."""
    for one, other in combinations(levers, 2):
        if not all(in_conflict(a, b) for a, b in product(usable_legs(one), usable_legs(other))):
            raise DrawingError("routes_not_exclusive", where, lever=one.id, other=other.id)


def _manettes(station: Station, entries: list[ManetteEntry]) -> dict[str, Manette]:
    """A lever that the file does not mention has a manette of its own, under its own number."""
    manettes: dict[str, Manette] = {}
    taken: set[str] = set()
    for index, entry in enumerate(entries):
        where = ("controls", "manettes", index)
        levers = _listed(station, entry.levers, where, taken)
        if entry.id in manettes or (entry.id in station.levers and entry.id not in entry.levers):
            raise DrawingError("duplicate_id", where, id=entry.id)
        _check_exclusive(levers, where)
        signals = {leg.signal for lever in levers for leg in usable_legs(lever)}
        for id in entry.distants:
            if {_announced_by(station.signals.get(id))} != signals:
                raise DrawingError("not_its_distant", where, signal=id, id=entry.id)
        manettes[entry.id] = Manette(entry.id, tuple(levers), tuple(entry.distants))
    return manettes | {id: Manette(id, (lever,)) for id, lever in station.levers.items() if id not in taken}


def _announced_by(signal: Signal | None) -> Signal | None:
    """The stop signal beyond a distant and its repeaters."""
    seen = []
    while signal and signal.kind is SignalKind.DISTANT and signal not in seen:
        seen.append(signal)
        signal = signal.announces
    return signal if seen else None


def _groups(station: Station, entry: ControlsEntry) -> dict[str, tuple[str, ...]]:
    groups: dict[str, tuple[str, ...]] = {}
    taken = {id for manette in entry.manettes if len(manette.levers) > 1 for id in manette.levers}
    for index, group in enumerate(entry.groups):
        where = ("controls", "groups", index)
        levers = _listed(station, group.levers, where, taken)
        if group.id in groups or group.id in station.levers:
            raise DrawingError("duplicate_id", where, id=group.id)
        if len({lever.position for lever in levers}) > 1:
            raise DrawingError("lever_in_two_positions", where, id=group.id)
        _check_exclusive(levers, where)
        groups[group.id] = tuple(group.levers)
    return groups


def _platforms(station: Station, central: CentralEntry) -> dict[str, str]:
    where = ("controls", "central")
    if central.position not in station.positions:
        raise DrawingError("unknown_position", where, id=central.position, known=", ".join(station.positions))
    platforms = {}
    for lever in _listed(station, central.levers, where, set()):
        first, *others = usable_legs(lever)
        if others or first.destination.kind is not PlaceKind.PLATFORM:
            raise DrawingError("not_an_arrival", where, lever=lever.id)
        platforms[lever.id] = first.destination.id
    return platforms
