"""The timetable file: a row for each movement. `docs/timetables.md` describes it."""

import re
from dataclasses import replace
from functools import lru_cache

from app.kernel.errors import InputError, RowError
from app.layout.model import Place
from app.layout.station import Station
from app.simulation.commands import MAX_TRAIN_M
from app.training.timetables.clocktime import across_midnight
from app.training.timetables.cutlist import read_cut_lists
from app.training.timetables.spreadsheet import Cells, by_spelling, in_row, plain, read_rows, require, time_in
from app.training.timetables.workings import link_workings
from app.world.traffic.movements import Booking, ways
from app.world.trains.train import MIN_LENGTH_M

REQUIRED = ("train", "time", "from", "to")

_SPELLINGS = {
    "train": "train number numero no n id",
    "time": "time heure",
    "from": "from origin de origine provenance",
    "to": "to destination a vers",
    "length_m": "lengthm length longueurm longueur",
    "kind": "kind type nature",
    "label": "label name libelle nom",
    "stock": "stock rame",
    "joins": "joins accroche",
}
_KINDS = {
    "express": "express rapide",
    "suburban": "suburban banlieue",
    "empty": "empty emptystock vide ramevide",
    "engine": "engine lightengine machine machineseule",
}
_HEADINGS, _KIND_SPELT = by_spelling(_SPELLINGS), by_spelling(_KINDS)
_LENGTH = re.compile(r"(\d{1,6}(?:[.,]\d+)?) ?m?", re.ASCII | re.IGNORECASE)


@lru_cache(maxsize=32)
def read_timetable(text: str, station: Station) -> tuple[Booking, ...]:
    """In order of time. Raises `InputError`, with the row."""
    if station.hump:
        return read_cut_lists(text, station, station.hump)
    places = {plain(id): place for id, place in station.places.items() if place.ends_routes}
    rows: list[tuple[int, Booking]] = []
    for number, cells in read_rows(text, _HEADINGS, REQUIRED):
        with in_row(number):
            rows.append((number, _booking(cells, station, places)))
    if not rows:
        raise InputError("empty_sheet")
    times_ms = across_midnight([booking.time_ms for _, booking in rows])
    rows = [
        (number, replace(b, time_ms=time_ms)) for (number, b), time_ms in zip(rows, times_ms, strict=True)
    ]
    return link_workings(station, sorted(rows, key=lambda row: row[1].time_ms))


def _booking(cells: Cells, station: Station, places: dict[str, Place]) -> Booking:
    require(cells, *REQUIRED)
    time_ms = time_in(cells)
    origin, destination = (_place(cells[column], station, places) for column in ("from", "to"))
    if not ways(station, origin, destination):
        raise RowError("no_such_move", origin=origin, destination=destination)
    return Booking(
        cells["train"],
        time_ms,
        origin,
        destination,
        _length(cells.get("length_m")),
        _kind(cells.get("kind", "suburban")),
        cells.get("label", ""),
        stock=cells.get("stock"),
        joins=cells.get("joins"),
    )


def _place(cell: str, station: Station, places: dict[str, Place]) -> str:
    place = station.places.get(cell) or places.get(plain(cell))
    if place is None or not place.ends_routes:
        raise RowError("unknown_place", id=cell, known=", ".join(place.id for place in places.values()))
    return place.id


def _length(cell: str | None) -> float:
    """0 for an empty cell, which `link_workings` fills in."""
    if cell is None:
        return 0
    found = _LENGTH.fullmatch(cell)
    length_m = float(found[1].replace(",", ".")) if found else 0
    if not MIN_LENGTH_M <= length_m <= MAX_TRAIN_M:
        raise RowError("bad_length", cell=cell, least=MIN_LENGTH_M, most=MAX_TRAIN_M)
    return length_m


def _kind(cell: str) -> str:
    kind = _KIND_SPELT.get(plain(cell))
    if kind is None:
        raise RowError("bad_kind", cell=cell, known=", ".join(_KINDS))
    return kind
