"""A hump's timetable: a row for each cut, as on the drifting report. `docs/altoona.md` describes it."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random

from app.kernel.errors import InputError, RowError
from app.layout.station import Hump, Station
from app.training.timetables.clocktime import across_midnight, spell_time
from app.training.timetables.spreadsheet import Cells, by_spelling, in_row, plain, read_rows, require, time_in
from app.world.traffic.movements import Booking, running_ms
from app.world.trains.cut import ENGINE_M, MAX_WAGONS, Cut, Runner, humping_ms, running_up_ms

MAX_CUTS = 60  # in one train
MAX_CUT_NUMBER = 999
REQUIRED = ("train", "time", "road", "wagons")
GENERATED_TRAINS = 8
ENGINE_AWAY_MS = 30_000  # from the last cut until the next train can follow it up the hump

_SPELLINGS = {
    "train": "train",
    "time": "time heure",
    "cut": "cut number no n rame coupe numero",
    "road": "road track to voie vers",
    "wagons": "wagons cars",
    "runner": "runner rouleur",
    "label": "label name libelle nom",
}
_HEADINGS = by_spelling(_SPELLINGS)
_RUNNERS = {"bon": Runner.GOOD, "moyen": Runner.FAIR, "mauvais": Runner.BAD} | {r.value: r for r in Runner}


@dataclass(slots=True)
class _Sheet:
    train: str
    time_ms: int
    label: str
    cuts: list[Cut] = field(default_factory=list)


def read_cut_lists(text: str, station: Station, hump: Hump) -> tuple[Booking, ...]:
    """In order of time. Raises `InputError`, with the row."""
    sheets: dict[tuple[str, int], _Sheet] = {}
    sheet = None
    for number, cells in _rows(text):
        with in_row(number):
            sheet = _sheet_for(cells, sheet, sheets)
            _add_cut(sheet, cells, hump)
    if not sheets:
        raise InputError("not_a_cut_list")
    times_ms = across_midnight([each.time_ms for each in sheets.values()])
    bookings = (_booking(s, ms, station, hump) for s, ms in zip(sheets.values(), times_ms, strict=True))
    return tuple(sorted(bookings, key=lambda booking: booking.time_ms))


def _rows(text: str) -> Iterator[tuple[int, Cells]]:
    """The usual advice on headings would name the wrong ones."""
    try:
        yield from read_rows(text, _HEADINGS, REQUIRED)
    except InputError as error:
        if error.code not in ("empty_sheet", "missing_column"):
            raise
        raise RowError("not_a_cut_list", line=error.line) from error


def _sheet_for(cells: Cells, above: _Sheet | None, sheets: dict[tuple[str, int], _Sheet]) -> _Sheet:
    """An empty train or time is that of the row above."""
    train = cells.get("train") or (above and above.train)
    if not train:
        raise RowError("empty_cell", column="train")
    if "time" not in cells and above and above.train == train:
        return above
    time_ms = time_in(cells)
    return sheets.setdefault((train, time_ms), _Sheet(train, time_ms, cells.get("label", "")))


def _add_cut(sheet: _Sheet, cells: Cells, hump: Hump) -> None:
    require(cells, "road", "wagons")
    road = cells["road"] if cells["road"] in hump.roads else None
    road = road or next((id for id in hump.roads if plain(id) == plain(cells["road"]).lstrip("0")), None)
    if road is None:
        raise RowError("unknown_place", id=cells["road"], known=", ".join(hump.roads))
    wagons = _whole(cells, "wagons", 0, MAX_WAGONS)
    if sheet.cuts and not (wagons and sheet.cuts[0].wagons):
        raise RowError("engine_with_cuts", train=sheet.train)
    if len(sheet.cuts) == MAX_CUTS:
        raise RowError("too_many_cuts", train=sheet.train, limit=MAX_CUTS)
    last = max((cut.number for cut in sheet.cuts), default=0)
    number = _whole(cells, "cut", 1, MAX_CUT_NUMBER) if "cut" in cells else last + 1
    if any(cut.number == number for cut in sheet.cuts):
        raise RowError("cut_twice", train=sheet.train, cut=number)
    runner = _RUNNERS.get(plain(cells.get("runner", "")))
    if "runner" in cells and runner is None:
        raise RowError("bad_runner", cell=cells["runner"], known=", ".join(Runner))
    sheet.cuts.append(Cut(sheet.train, number, road, wagons, runner))


def _whole(cells: Cells, column: str, least: int, most: int) -> int:
    cell = cells[column]
    if not (cell.isdecimal() and least <= int(cell) <= most):
        raise RowError("bad_count", cell=cell, column=column, least=least, most=most)
    return int(cell)


def _booking(sheet: _Sheet, at_crest_ms: int, station: Station, hump: Hump) -> Booking:
    """A booking's time is when it should be done."""
    cuts = tuple(sorted(sheet.cuts, key=lambda cut: cut.number))
    booking = Booking(sheet.train, 0, hump.line.id, cuts[0].road, ENGINE_M, "engine", sheet.label)
    if cuts[0].wagons:
        length_m = ENGINE_M + sum(cut.length_m for cut in cuts)
        booking = replace(booking, destination=None, length_m=length_m, kind="empty", cuts=cuts)
    sets_out_ms = max(0, at_crest_ms - running_up_ms(hump.line))
    return replace(booking, time_ms=sets_out_ms + running_ms(station, booking))


def generate_cut_lists(hump: Hump, luck: Random, start_ms: int) -> str:
    """The text of a file: trains that follow each other, with more and shorter cuts as they go on."""
    out, time_ms = io.StringIO(), start_ms
    rows = csv.writer(out, lineterminator="\n")
    rows.writerow(("train", "time", "cut", "road", "wagons"))
    for turn in range(GENERATED_TRAINS):
        train, cuts = str(101 + turn), list[Cut]()
        for number in range(1, 6 + turn):
            road = luck.choice([id for id in hump.roads if not cuts or id != cuts[-1].road])
            cuts.append(Cut(train, number, road, luck.randint(1, 3 - turn // 5)))
        rows.writerows((train, spell_time(time_ms), cut.number, cut.road, cut.wagons) for cut in cuts)
        time_ms += humping_ms(hump.line, cuts) + ENGINE_AWAY_MS
    return out.getvalue()
