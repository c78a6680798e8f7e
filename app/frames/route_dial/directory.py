"""What each number of the dial reaches, from the station file's `[controls]`, checked against the track."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from pydantic import Field

from app.frames.controls import read_controls
from app.kernel.errors import InputError
from app.kernel.tomlfile import KeyPath, Table, line_of
from app.layout.model import Leg, Lever, PlaceKind
from app.layout.schema import Id
from app.layout.station import Station

_NUMBER = re.compile("[0-9]{2}")


class _Permanent(Table):
    number: Id
    levers: list[Id] = Field(min_length=1, max_length=10)


class ControlsEntry(Table):
    dial: Id
    local_post: Id | None = None
    inversion: Id | None = None
    breakers: Id | None = None
    permanent: list[_Permanent] = Field([], max_length=10)


@dataclass(frozen=True, slots=True)
class Directory:
    dial: str  # the position whose levers are route units
    local_post: str  # the one that has the cabinet
    units: dict[str, Lever]
    inversion: str | None
    breakers: str | None
    permanent: dict[str, tuple[Leg, ...]]  # by number, in the order of travel
    inverse: frozenset[Leg]  # those that need the inversion
    points: tuple[str, ...]  # of the remote zone

    @property
    def numbers(self) -> list[str]:
        return sorted(filter(None, (*self.units, *self.permanent, self.inversion, self.breakers)))


def is_half(lever: Lever) -> bool:
    """LA-3: it ends where another begins."""
    return not (lever.first_leg.origin.ends_routes and lever.first_leg.destination.ends_routes)


def usual_leg(lever: Lever) -> Leg:
    """Of a whole route. One that can be run both ways is usually a departure."""
    return max(lever.legs.values(), key=lambda leg: (leg.usable, leg.origin.kind is PlaceKind.PLATFORM))


@lru_cache(maxsize=32)
def directory_of(station: Station) -> Directory:
    """Raises `InputError`, with the line."""
    controls = read_controls(station, ControlsEntry)
    if controls is None:
        raise InputError("dial_without_controls", line=line_of(station.source, ("frame",)))
    for key, id in (("dial", controls.dial), ("local_post", controls.local_post)):
        if id:
            _check_among(station, ("controls", key), id, station.positions)
    units = {id: station.levers[id] for id in station.positions[controls.dial].levers}
    _check_numbers(station, controls, units)
    whole = [lever for lever in units.values() if not is_half(lever)]
    inverse = [
        leg for unit in whole for leg in unit.legs.values() if leg.usable and leg is not usual_leg(unit)
    ]
    if inverse and not controls.inversion:
        line = line_of(station.source, ("controls",))
        raise InputError("inversion_needed", line=line, lever=inverse[0].lever)
    return Directory(
        dial=controls.dial,
        local_post=controls.local_post or controls.dial,
        units=units,
        inversion=controls.inversion,
        breakers=controls.breakers,
        permanent={
            entry.number: _through_line(station, index, entry.levers, units)
            for index, entry in enumerate(controls.permanent)
        },
        inverse=frozenset(inverse),
        points=tuple(dict.fromkeys(id for unit in units.values() for id in unit.first_leg.lies)),
    )


def _check_among(station: Station, path: KeyPath, id: str, known: Collection[str]) -> None:
    if id not in known:
        raise InputError(
            "not_for_the_dial", line=line_of(station.source, path), id=id, known=", ".join(known)
        )


def _check_numbers(station: Station, controls: ControlsEntry, units: dict[str, Lever]) -> None:
    position = list(station.positions).index(controls.dial)
    numbers: list[tuple[KeyPath, str | None]] = [
        *((("positions", position, "levers", id), id) for id in units),
        (("controls", "inversion"), controls.inversion),
        (("controls", "breakers"), controls.breakers),
        *((("controls", "permanent", index), entry.number) for index, entry in enumerate(controls.permanent)),
    ]
    taken = station.levers.keys() - units.keys()
    for path, number in numbers:
        if number is None:
            continue
        if number in taken or not _NUMBER.fullmatch(number):
            raise InputError("bad_dial_number", line=line_of(station.source, path), id=number)
        taken.add(number)


def _through_line(station: Station, index: int, ids: list[str], units: dict[str, Lever]) -> tuple[Leg, ...]:
    path = ("controls", "permanent", index)
    for id in ids:
        _check_among(station, path, id, station.levers)
    for sense in station.levers[ids[0]].legs:
        legs = tuple(station.levers[id].legs[sense] for id in ids)
        follow_on = all(leg.usable for leg in legs) and all(b in a.onward for a, b in pairwise(legs))
        if follow_on and not units.keys().isdisjoint(ids):
            return legs
    raise InputError("not_a_through_line", line=line_of(station.source, path), levers=", ".join(ids))
