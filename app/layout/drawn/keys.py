"""The keys of a key table (AS-1): a row for each entry road, and a column for each exit."""

from collections.abc import Iterable

from app.layout.drawn.schema import StationFile
from app.layout.model import Leg, PlaceKind
from app.layout.schema import DrawingError

MAX_ROADS = 9  # on each side of a key table, so that a key's name is two figures
ROUNDABOUT = ("bis", "ter")  # keys for the longer ways between the same two roads


def table_roads(odd_legs: Iterable[Leg]) -> tuple[list[str], list[str]]:
    """A key table's rows and columns: the roads on the left and on the right, each from the top down."""
    origins, destinations = zip(*((leg.origin, leg.destination) for leg in odd_legs), strict=True)
    # Through platforms are on both sides, and make one corner of the table.
    rows = sorted(set(origins), key=lambda place: (place.is_through, place.at[::-1]))
    columns = sorted(set(destinations), key=lambda place: (not place.is_through, place.at[::-1]))
    return [place.id for place in rows], [place.id for place in columns]


def name_keys(file: StationFile, odd_legs: list[Leg]) -> dict[str, Leg]:
    """Each is named by its row and its column (AS-1)."""
    if not odd_legs:
        raise DrawingError("no_routes", ("tracks",))
    if any(leg.origin.kind is PlaceKind.NODAL for leg in odd_legs):
        raise DrawingError("whole_routes_only", ("nodal_points",))
    rows, columns = (
        _in_given_order(file.controls.get(side), roads)
        for side, roads in zip(("rows", "columns"), table_roads(odd_legs), strict=True)
    )
    if max(len(rows), len(columns)) > MAX_ROADS:
        raise DrawingError(
            "too_many_roads", ("frame",), rows=len(rows), columns=len(columns), limit=MAX_ROADS
        )
    keys: dict[str, Leg] = {}
    for leg in sorted(odd_legs, key=lambda leg: leg.length_m):
        origin, destination = leg.origin.id, leg.destination.id
        cell = f"{rows.index(origin) + 1}{columns.index(destination) + 1}"
        names = [cell, *(f"{cell} {suffix}" for suffix in ROUNDABOUT)]
        name = next((name for name in names if name not in keys), None)
        if name is None:
            raise DrawingError(
                "too_many_ways", ("frame",), origin=origin, destination=destination, limit=len(names)
            )
        keys[name] = leg
    return dict(sorted(keys.items()))


def _in_given_order(given: object, roads: list[str]) -> list[str]:
    """`[controls]` is the frame's to check, so a mistake in it is passed over here."""
    named = [str(road).strip() for road in given] if isinstance(given, list) else []
    return list(dict.fromkeys([*named[:MAX_ROADS], *roads]))
