"""A lever for each fraction: numbered as the file says, or else in geographic order."""

from collections import defaultdict

from app.layout.drawn.keys import name_keys
from app.layout.drawn.schema import StationFile
from app.layout.drawn.schemes import Scheme
from app.layout.model import Leg, Lever, LeverRole, Sense
from app.layout.schema import DrawingError, in_both_languages
from app.layout.station import Position

WHOLE_FRAME = Position("frame", {"en": "Lever frame", "fr": "Combinateur"}, ())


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
        numbered = name_keys(file, odd_legs) if file.scheme is Scheme.KEYS else in_order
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
