"""The face of a key table (AS-1), from the station file's `[controls]`, checked against the track."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from pydantic import Field

from app.frames.controls import read_controls
from app.kernel.errors import InputError
from app.kernel.tomlfile import KeyPath, Table, line_of
from app.layout.drawn.keys import MAX_ROADS, ROUNDABOUT, table_roads
from app.layout.model import Leg, Lever, LeverRole, Place, PlaceKind, Sense
from app.layout.schema import Id
from app.layout.station import Station


class _NextBox(Table):
    position: Id
    roads: list[Id] = Field(min_length=1, max_length=2 * MAX_ROADS)


class ControlsEntry(Table):
    rows: list[Id] = Field(default=[], min_length=1, max_length=MAX_ROADS)
    columns: list[Id] = Field(default=[], min_length=1, max_length=MAX_ROADS)
    look: Literal["ivory", "slate"] = "ivory"
    next_box: _NextBox | None = None
    order_board: Id | None = None


@dataclass(frozen=True, slots=True)
class Grid:
    look: str
    rows: list[str]
    columns: list[str]
    signaller: str  # the position that has the keys, and the margin with them
    next_box: str | None
    shared_roads: list[str]  # with the next box
    stationmaster: str | None
    cells: dict[str, tuple[str, str]]  # by key: its row's road and its column's
    outer: dict[Leg, Leg]  # by a key's leg: what its extra stroke adds, beyond a set-back signal (AS-2)

    def keys_over(self, outer: Leg) -> list[Leg]:
        return [leg for leg, beyond in self.outer.items() if beyond is outer]


@lru_cache(maxsize=32)
def grid_of(station: Station) -> Grid:
    """Raises `InputError`, with the line."""
    controls = read_controls(station, ControlsEntry) or ControlsEntry()
    rows, columns = table_roads(lever.legs[Sense.ODD] for lever in station.levers.values())
    controls = controls.model_copy(
        update={"rows": controls.rows or rows, "columns": controls.columns or columns}
    )
    _check_names(station, controls)
    keys = [lever for lever in station.levers.values() if lever.role is not LeverRole.AUXILIARY]
    outer = {
        leg: beyond
        for key in keys
        for leg in key.legs.values()
        if (beyond := _outer_leg(station, controls, key, leg))
    }
    for lever in station.levers.values():
        if lever.role is LeverRole.AUXILIARY and lever.legs[Sense.ODD] not in outer.values():
            raise InputError("bad_set_back", line=_line(station, "auxiliary_levers"), lever=lever.id)
    if len({key.position for key in keys}) > 1:
        raise InputError("keys_divided", line=_line(station, "positions", 1))
    return Grid(
        look=controls.look,
        rows=controls.rows,
        columns=controls.columns,
        signaller=keys[0].position,
        next_box=controls.next_box.position if controls.next_box else None,
        shared_roads=controls.next_box.roads if controls.next_box else [],
        stationmaster=controls.order_board,
        cells={key.id: _cell(station, controls, key, outer) for key in keys},
        outer=outer,
    )


def _line(station: Station, *path: str | int) -> int:
    return line_of(station.source, path)


def _line_of_key(station: Station, key: Lever) -> int:
    return _line(station, "positions", list(station.positions).index(key.position), "levers", key.id)


def _check_names(station: Station, controls: ControlsEntry) -> None:
    roads = [place.id for place in station.places.values() if place.kind is not PlaceKind.NODAL]
    # Where two tables are chained (AS-9), the road that they share is a column of one and a row of the other.
    columns = [id for id in roads if id not in controls.rows or station.places[id].steps[0].reverse.exits]
    lines = [place.id for place in station.places_of(PlaceKind.LINE)]
    named: list[tuple[KeyPath, list[str], list[str]]] = [
        (("rows",), controls.rows, roads),
        (("columns",), controls.columns, columns),
    ]
    if controls.next_box:
        named.append((("next_box", "roads"), controls.next_box.roads, lines))
        named.append((("next_box", "position"), [controls.next_box.position], list(station.positions)))
    if controls.order_board:
        named.append((("order_board",), [controls.order_board], list(station.positions)))
    for path, ids, known in named:
        for index, id in enumerate(ids):
            line = _line(station, "controls", *path, index) if id not in known or id in ids[:index] else None
            if line and id in known:
                raise InputError("duplicate_id", line=line, id=id)
            if line:
                raise InputError("not_on_the_table", line=line, id=id, known=", ".join(known))


def _is_road(controls: ControlsEntry, place: Place) -> bool:
    return place.ends_routes or place.id in (*controls.rows, *controls.columns)


def _outer_leg(station: Station, controls: ControlsEntry, key: Lever, leg: Leg) -> Leg | None:
    """A key runs from road to road, or to a sas that has plain track from there to its road."""
    inner_ends = [place for place in (leg.origin, leg.destination) if not _is_road(controls, place)]
    if not inner_ends:
        return None
    beyond = (*leg.onward, *leg.feeders)
    is_plain = len(beyond) == 1 and not beyond[0].lies and inner_ends[0].kind is PlaceKind.SAS
    if not is_plain or station.levers[beyond[0].lever].role is not LeverRole.AUXILIARY:
        raise InputError("bad_set_back", line=_line_of_key(station, key), lever=key.id)
    return beyond[0]


def _cell(station: Station, controls: ControlsEntry, key: Lever, outer: dict[Leg, Leg]) -> tuple[str, str]:
    odd = key.legs[Sense.ODD]
    row = (odd if _is_road(controls, odd.origin) else outer[odd]).origin.id
    column = (odd if _is_road(controls, odd.destination) else outer[odd]).destination.id
    if row not in controls.rows or column not in controls.columns:
        line = _line_of_key(station, key)
        raise InputError("key_without_cell", line=line, lever=key.id, origin=row, destination=column)
    name = f"{controls.rows.index(row) + 1}{controls.columns.index(column) + 1}"
    if key.id not in (name, *(f"{name} {suffix}" for suffix in ROUNDABOUT)):
        raise InputError("key_misnamed", line=_line_of_key(station, key), lever=key.id, name=name)
    return row, column


def fittings_of(station: Station) -> dict[str, Any]:
    """The table as its template and its script draw it."""
    grid, yard = grid_of(station), station.yard
    direct = {cell: id for id, cell in grid.cells.items() if not id.endswith(ROUNDABOUT)}
    roundabout: dict[str, list[str]] = {}
    for id, (row, _) in grid.cells.items():
        if id.endswith(ROUNDABOUT):
            roundabout.setdefault(row, []).append(id)
    outer = {leg.lever: beyond.lever for leg, beyond in grid.outer.items()}
    return {
        "rows": grid.rows,
        "columns": grid.columns,
        "signaller": grid.signaller,
        "next_box": grid.next_box,
        "shared_roads": grid.shared_roads,
        "stationmaster": grid.stationmaster,
        "keys": {
            id: {"row": row, "column": column, "outer": outer.get(id)}
            for id, (row, column) in grid.cells.items()
        },
        "ranks": {row: [direct.get((row, column)) for column in grid.columns] for row in grid.rows},
        "roundabout": roundabout,
        "roads": {road: _margin(station, road) for road in (*grid.rows, *grid.columns)},
        "yard": yard and {"line": yard.line, "forks": yard.forks, "sidings": yard.sidings},
    }


def _margin(station: Station, road: str) -> dict[str, Any]:
    """A road's own signal, those of its sas if it has one, and the distant that covers it."""
    place = station.places[road]
    legs = list({leg.signal: leg for leg in place.departures}.values())
    if legs and station.levers[legs[0].lever].role is LeverRole.AUXILIARY:
        legs += [legs[0].onward[0], *place.arrivals]
    return {
        "signals": [leg.signal.id for leg in legs if leg.signal],
        "distant": next((step.distant.id for step in place.steps if step.distant), None),
    }
