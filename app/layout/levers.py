"""A lever for each fraction: numbered as the file says, or else in geographic order."""

from collections import defaultdict
from collections.abc import Iterable

from app.layout.model import Leg, Lever, LeverRole, PlaceKind, Sense
from app.layout.schema import DrawingError, StationFile, Wording
from app.layout.station import Position

WHOLE_FRAME = Position("frame", {"en": "Lever frame", "fr": "Combinateur"}, ())
MAX_ROADS = 9  # on each side of a key table, so that a key's name is two figures
ROUNDABOUT = ("bis", "ter")  # keys for the longer ways between the same two roads


def in_both_languages(wording: Wording) -> dict[str, str]:
    given = {"en": wording} if isinstance(wording, str) else {str(key): text for key, text in wording.items()}
    fallback = next(iter(given.values()), "")
    return {language: given.get(language, fallback) for language in ("en", "fr")}


def number_levers(file: StationFile, legs: list[Leg]) -> tuple[dict[str, Lever], dict[str, Position]]:
    by_steps = {leg.steps: leg for leg in legs}
    odd_legs = sorted(
        (leg for leg in legs if leg.sense is Sense.ODD),
        key=lambda leg: (leg.steps[0].start, leg.steps[-1].end[1], leg.length_m),
    )
    if file.positions:
        numbered = _as_listed(file, odd_legs)
        positions = [Position(p.id, in_both_languages(p.name), tuple(p.levers)) for p in file.positions]
    else:
        in_order = {str(number): leg for number, leg in enumerate(odd_legs, start=1)}
        numbered = _as_keys(file, odd_legs) if file.frame == "key_table" else in_order
        positions = [Position(WHOLE_FRAME.id, WHOLE_FRAME.name, tuple(numbered))]
    levers = {}
    for position in positions:
        for id in position.levers:
            odd = numbered[id]
            even = by_steps[tuple(step.reverse for step in reversed(odd.steps))]
            for leg in (odd, even):
                leg.lever, leg.id = id, f"{id} {leg.sense}"
            levers[id] = Lever(id, position.id, {Sense.ODD: odd, Sense.EVEN: even})
    for role, key in ((LeverRole.SPARE, "spare_levers"), (LeverRole.AUXILIARY, "auxiliary_levers")):
        for id in getattr(file, key):
            if id not in levers:
                raise DrawingError("unlisted_lever", (key,), lever=id)
            levers[id].role = role
    return levers, {position.id: position for position in positions}


def table_roads(odd_legs: Iterable[Leg]) -> tuple[list[str], list[str]]:
    """A key table's rows and columns: the roads on the left and on the right, each from the top down."""
    origins, destinations = zip(*((leg.origin, leg.destination) for leg in odd_legs), strict=True)
    # Through platforms are on both sides, and make one corner of the table.
    rows = sorted(set(origins), key=lambda place: (place.is_through, place.at[::-1]))
    columns = sorted(set(destinations), key=lambda place: (not place.is_through, place.at[::-1]))
    return [place.id for place in rows], [place.id for place in columns]


def _as_keys(file: StationFile, odd_legs: list[Leg]) -> dict[str, Leg]:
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


def _as_listed(file: StationFile, odd_legs: list[Leg]) -> dict[str, Leg]:
    """The list only numbers the levers: it must name exactly the fractions that the track has."""
    unnumbered: dict[frozenset[str], list[Leg]] = defaultdict(list)
    for leg in odd_legs:
        unnumbered[frozenset((leg.origin.id, leg.destination.id))].append(leg)
    numbered: dict[str, Leg] = {}
    for index, position in enumerate(file.positions):
        for id, ends in position.levers.items():
            entry = ("positions", index, "levers", id)
            if id in numbered:
                raise DrawingError("duplicate_id", entry, id=id)
            if not unnumbered[frozenset(ends)]:
                raise DrawingError(
                    "lever_without_track", entry, lever=id, origin=ends[0], destination=ends[1]
                )
            numbered[id] = unnumbered[frozenset(ends)].pop(0)
    for leg in (leg for left_over in unnumbered.values() for leg in left_over):
        raise DrawingError(
            "track_without_lever", ("positions", 0), origin=leg.origin.id, destination=leg.destination.id
        )
    return numbered
