"""End-of-road levers (NA-1): the zones, a lever for each end of a road, and one route for each pair."""

from collections import defaultdict
from statistics import fmean
from string import ascii_uppercase

from app.layout.drawn.levers import WHOLE_FRAME
from app.layout.drawn.schema import StationFile
from app.layout.model import Leg, Lever, Place, PlaceKind, Route, Sense, Step
from app.layout.schema import DrawingError, in_both_languages
from app.layout.station import EndLever, Position

MAX_ZONES = len(ascii_uppercase) // 2  # each is named by two letters
MAX_END_LEVERS = 120

End = tuple[Step, Sense]  # the first step of the moves that start there, and their sense


def most_direct(legs: list[Leg]) -> set[Leg]:
    """Two levers can name only one path, so the longer ways between the same two ends get no route."""
    best: dict[tuple[End, End], Leg] = {}
    odd_legs = (leg for leg in legs if leg.sense is Sense.ODD)
    for leg in sorted(odd_legs, key=lambda leg: (round(leg.length_m), len(leg.lies))):
        best.setdefault(_ends_of(leg), leg)
    paths = {path for leg in best.values() for path in (leg.steps, _backwards(leg))}
    return {leg for leg in legs if leg.steps in paths}


def number_ends(
    file: StationFile, legs: list[Leg], places: dict[str, Place]
) -> tuple[dict[str, Lever], dict[str, Position], dict[str, EndLever]]:
    """A route is named after its two levers, the lower first. The first position has the whole table."""
    if any(position.levers for position in file.positions) or file.spare_levers or file.auxiliary_levers:
        raise DrawingError("ends_are_derived", ("frame",))
    ends = _end_levers(legs, places)
    by_steps = {leg.steps: leg for leg in legs}
    positions = [Position(p.id, in_both_languages(p.name), ()) for p in file.positions] or [WHOLE_FRAME]
    levers = []
    for odd in (leg for leg in legs if leg.sense is Sense.ODD):
        pair = tuple(sorted((ends[end].id for end in _ends_of(odd)), key=int))
        both = {Sense.ODD: odd, Sense.EVEN: by_steps[_backwards(odd)]}
        levers.append(Lever("-".join(pair), positions[0].id, both, worked_by=pair))
        for leg in both.values():
            leg.lever, leg.id = levers[-1].id, f"{levers[-1].id} {leg.sense}"
    levers.sort(key=lambda lever: [int(id) for id in lever.worked_by])
    positions[0] = Position(positions[0].id, positions[0].name, tuple(lever.id for lever in levers))
    return (
        {lever.id: lever for lever in levers},
        {position.id: position for position in positions},
        {end.id: end for end in ends.values()},
    )


def zone_routes(levers: dict[str, Lever]) -> tuple[Route, ...]:
    """Each once, from left to right unless it runs only the other way."""
    usable = ([leg for leg in lever.legs.values() if leg.usable] for lever in levers.values())
    return tuple(Route((legs[0],)) for legs in usable if legs)


def _ends_of(odd: Leg) -> tuple[End, End]:
    return (odd.steps[0], Sense.ODD), (odd.steps[-1].reverse, Sense.EVEN)


def _backwards(leg: Leg) -> tuple[Step, ...]:
    return tuple(step.reverse for step in reversed(leg.steps))


def _end_levers(legs: list[Leg], places: dict[str, Place]) -> dict[End, EndLever]:
    """Numbered zone by zone from the left: the lower row, then the upper, each from the top road down."""
    zones, roads = _zones(legs), {(leg.steps[0], leg.sense): leg.origin for leg in legs}
    if len(zones) > MAX_ZONES or len(roads) > MAX_END_LEVERS:
        raise DrawingError("too_many_ends", ("frame",), zones=MAX_ZONES, levers=MAX_END_LEVERS)
    platforms = [place for place in places.values() if place.kind is PlaceKind.PLATFORM]
    middle = [place for place in platforms if place.is_through] or platforms
    centre_x = fmean([step.start[0] for place in middle for step in place.steps] or [0])
    levers: dict[End, EndLever] = {}
    for index, zone in enumerate(zones):
        name = ascii_uppercase[2 * index : 2 * index + 2]
        station_side = Sense.ODD if centre_x < fmean(step.start[0] for step, _ in zone) else Sense.EVEN
        for end in sorted(zone, key=lambda end: (end[1] is not station_side, end[0].start[::-1], end[0].id)):
            row = "lower" if end[1] is station_side else "upper"
            levers[end] = EndLever(str(len(levers) + 1), name, row, roads[end], end[1])
    return levers


def _zones(legs: list[Leg]) -> list[set[End]]:
    """Ends that routes join, directly or through others."""
    zone_of: dict[End, set[End]] = defaultdict(set)
    for left, right in (_ends_of(leg) for leg in legs if leg.sense is Sense.ODD):
        joined = zone_of[left] | zone_of[right] | {left, right}
        zone_of.update(dict.fromkeys(joined, joined))
    zones = {id(zone): zone for zone in zone_of.values()}.values()
    return sorted(zones, key=lambda zone: min((step.start, step.id) for step, _ in zone))
