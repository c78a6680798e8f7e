"""The fixed facts of a station that the browser needs in order to draw its state."""

from functools import lru_cache
from itertools import pairwise
from typing import Any

from app.frames.catalogue import FRAMES
from app.interlocking.box import Permission
from app.interlocking.overrides import permission_buttons
from app.kernel.command import MAX_TEXT
from app.layout.model import XY, Leg, LeverRole, Place, PlaceKind, Signal
from app.layout.station import Station
from app.web.panel.artwork import CACHED_STATIONS, JOINT_GAP, artwork_of
from app.web.panel.strokes import SCALE, Way, corners_of, path_through, scaled, ways_by_section

Names = dict[float, dict[float, float]]  # by level and by post: where a signal's name begins

_SIGNAL_REACH = 36
_NAME_REACH, _LONG_NAME_REACH = 37, 49


@lru_cache(CACHED_STATIONS)
def plan_of(station: Station) -> dict[str, Any]:
    frame, names = FRAMES[station.frame], _names_over_track(station)
    return {
        "frame": station.frame,
        "look": frame.look(station),
        "coloured": frame.coloured,
        "describes": frame.describes,
        "controls": frame.fittings(station),
        "crowded": station.directional or bool(station.end_levers),
        "scale": SCALE,
        "max_text": MAX_TEXT,
        "points_ms": station.rules.points_ms,
        "sections": {
            id: {"ways": [_way(way, names) for way in ways]} for id, ways in ways_by_section(station).items()
        },
        "points": {
            id: {"section": points.sections[0], "lies": points.lies, "bladed": points.bladed}
            for id, points in station.points.items()
        },
        "signals": {id: _signal(station, signal) for id, signal in station.signals.items()},
        "places": {id: _place(station, place) for id, place in station.places.items()},
        "levers": {
            id: {
                "position": lever.position,
                "role": lever.role,
                "lies": lever.first_leg.lies,
                "legs": {sense: _leg(station, leg) for sense, leg in lever.legs.items()},
            }
            for id, lever in station.levers.items()
        },
        "permits": {
            kind: permission_buttons(station, kind) if kind in frame.permissions else []
            for kind in Permission
        },
        "signal_releases": frame.signal_releases,
        "fuses": station.rules.fuses,
        "positions": {id: position.name for id, position in station.positions.items()},
        "cabins": {id: {"positions": c.positions, "places": c.places} for id, c in station.cabins.items()},
    }


def _names_over_track(station: Station) -> Names:
    """The name of a signal that faces right stands over the end of the circuit before it."""
    names: Names = {}
    for art in artwork_of(station).signals:
        if art.named and art.signal.faces == "right":
            x, y = scaled(art.signal.at)
            names.setdefault(y, {})[x] = x - (_LONG_NAME_REACH if len(art.label) > 2 else _NAME_REACH)
    return names


def _way(way: Way, names: Names) -> dict[str, Any]:
    corners = corners_of(way.steps, JOINT_GAP)
    middle = _middle(corners)
    # A signal that faces right hangs over the start of its circuit, where a train's number would hide it.
    steps = [each for step in way.steps for each in (step, step.reverse)]
    posts = [scaled(step.signal.at) for step in steps if step.signal and step.signal.faces == "right"]
    clear_from = max((x + _SIGNAL_REACH for x, y in posts if y == middle[1]), default=None)
    ahead = [start for x, start in names.get(middle[1], {}).items() if x > middle[0]]
    return {
        "lies": way.lies,
        "path": path_through(corners),
        "middle": middle,
        "clear_from": clear_from,
        "clear_to": min(ahead, default=None),
    }


def _middle(corners: list[XY]) -> XY:
    """Of the widest straight, a level one if there is any, where a train's number has most room."""
    start, end = max(
        pairwise(corners), key=lambda ends: (ends[0][1] == ends[1][1], abs(ends[0][0] - ends[1][0]))
    )
    return round((start[0] + end[0]) / 2), round((start[1] + end[1]) / 2)


def _signal(station: Station, signal: Signal) -> dict[str, Any]:
    # A leg with no control of its own is worked with those next to it.
    tied = [leg for leg in signal.legs if station.levers[leg.lever].role is LeverRole.AUXILIARY]
    beside = [other for leg in tied for other in (*leg.onward, *leg.feeders)]
    return {
        "kind": signal.kind,
        "approach": signal.approach,
        "levers": [leg.lever for leg in (*signal.legs, *beside)],
    }


def _place(station: Station, place: Place) -> dict[str, Any]:
    return {
        "kind": place.kind,
        "sections": place.sections,
        "length_m": round(place.length_m),
        "inbound": place.inbound,
        "outbound": place.outbound,
        "depot": place.depot,
        "starter": next((leg.signal.id for leg in place.departures if leg.signal), None),
        "destinations": [
            id
            for id, other in station.places.items()
            if other.kind is not PlaceKind.NODAL and (place.id, id) in station.moves
        ],
    }


def _leg(station: Station, leg: Leg) -> dict[str, Any]:
    sas = () if leg.destination.ends_routes else leg.destination.steps
    return {
        "from": leg.origin.id,
        "to": leg.destination.id,
        "usable": leg.usable,
        "path": "".join(path_through(corners_of(steps)) for steps in (leg.steps, sas) if steps),
        "stroke": FRAMES[station.frame].full_stroke(leg),
    }
