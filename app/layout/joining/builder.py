"""Lays the cabins and the track between them on one drawing, which is then read like any other."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pydantic import ValidationError

from app.kernel.textfile import blaming
from app.kernel.tomlfile import KeyPath
from app.layout.drawn.schema import StationFile
from app.layout.drawn.schemes import SCHEMES, Scheme
from app.layout.joining.parts import Entries, Part
from app.layout.joining.schema import JoinedFile, is_joined
from app.layout.schema import DrawingError
from app.layout.station import Station

_SHARED = ("frame", "metres_per_unit", "speed_kmh", "rules")
_OWN = {"format", "id", "name", "about"}


def join_cabins(
    file: JoinedFile, load: Callable[[str], Station], build: Callable[[StationFile], Station]
) -> Station:
    """Raises `DrawingError` for an entry of `file`, or `InputError` from a cabin's own text."""
    parts = [_part(file, index, load) for index in range(len(file.cabins))]
    _check_alike(file, parts)
    entries: Entries = defaultdict(list)
    origins: dict[str | int, list[KeyPath]] = defaultdict(list)
    for index, part in enumerate(parts):
        for key, items in part.entries().items():
            entries[key] += items
            origins[key] += [("cabins", index)] * len(items)
    for key, items in file.model_dump(exclude={*_OWN, "cabins", "links", "included"}).items():
        entries[key] += items
        origins[key] += [(key, index) for index in range(len(items))]
    _fit_links(file, entries)
    try:
        whole = file.model_dump(include=_OWN) | parts[0].file.model_dump(include=set(_SHARED)) | entries
        station = build(StationFile.model_validate(whole))
    except ValidationError as error:
        raise DrawingError("cabins_too_large", ("cabins",), key=error.errors()[0]["loc"][0]) from error
    except DrawingError as error:
        error.entry = _origin_of(error, file, origins)
        raise
    cabins = {cabin.id: cabin for cabin in (part.cabin() for part in parts)}
    return replace(station, cabins=cabins, links={link.lever: link.lamp for link in file.links})


def _part(file: JoinedFile, index: int, load: Callable[[str], Station]) -> Part:
    entry, where = file.cabins[index], ("cabins", index)
    if entry.id in (earlier.id for earlier in file.cabins[:index]):
        raise DrawingError("duplicate_id", where, id=entry.id)
    text = file.included.get(entry.station)
    if text is None:
        raise DrawingError("cabin_not_included", where, station=entry.station)
    with blaming(Path(entry.station)):
        station = None if is_joined(text) else load(text)
    if station is None or SCHEMES.get(station.frame) is not Scheme.FRACTIONS or station.yard:
        raise DrawingError("cannot_be_a_cabin", where, station=entry.station)
    return Part(entry, station)


def _check_alike(file: JoinedFile, parts: list[Part]) -> None:
    for index, part in enumerate(parts):
        for key in _SHARED:
            if getattr(part.file, key) != getattr(parts[0].file, key):
                first, other = file.cabins[0].station, file.cabins[index].station
                raise DrawingError("cabins_differ", ("cabins", index), key=key, station=other, first=first)


def _fit_links(file: JoinedFile, entries: Entries) -> None:
    """A link's lever goes at the end of its position."""
    levers_of = {position["id"]: position["levers"] for position in entries["positions"]}
    for index, link in enumerate(file.links):
        if link.position not in levers_of:
            known = ", ".join(levers_of)
            raise DrawingError("unknown_position", ("links", index), id=link.position, known=known)
        if any(link.lever in levers for levers in levers_of.values()):
            raise DrawingError("duplicate_id", ("links", index), id=link.lever)
        levers_of[link.position][link.lever] = link.ends


def _origin_of(error: DrawingError, file: JoinedFile, origins: dict[str | int, list[KeyPath]]) -> KeyPath:
    """The entry of the joined file that brought in the one that is at fault."""
    key, *within = error.entry
    links: dict[str | int, KeyPath] = {link.lever: ("links", i) for i, link in enumerate(file.links)}
    if error.code == "track_without_lever":
        return ("links",)
    if key == "positions" and len(within) > 1 and within[-1] in links:
        return links[within[-1]]
    return origins[key][within[0]] if within and isinstance(within[0], int) else ("cabins",)
