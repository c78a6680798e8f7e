"""Each cabin's share of a joined station's diagram."""

from dataclasses import dataclass
from itertools import pairwise, product

from app.layout.model import XY, PlaceKind
from app.layout.station import Cabin, Station
from app.web.panel.strokes import scaled

Box = tuple[float, float, float, float]  # left, top, right, bottom

_AROUND_TRACK: Box = (-98, -42, 42, 42)  # with the platforms' plates
_AROUND_LINE: Box = (0, -42, 240, 52)  # its plate and its notes
_AROUND_LAMP: Box = (-160, -20, 160, 20)
_AROUND_SAS: Box = (-60, -42, 60, 42)


@dataclass(frozen=True, slots=True)
class CabinArt:
    id: str
    view_box: str
    veil: str  # a path over all that is the other cabins' business


def cabins_art(station: Station) -> list[CabinArt]:
    own = {id: _own_box(station, cabin) for id, cabin in station.cabins.items()}
    return [_art(id, [own[id], *_link_boxes(station, station.cabins[id])], [*own.values()]) for id in own]


def _art(id: str, clear: list[Box], cabins: list[Box]) -> CabinArt:
    left, top, right, bottom = _covering(clear)
    xs, ys = (sorted({edge for box in clear + cabins for edge in box[axis::2]}) for axis in (0, 1))
    veil = "".join(
        f"M{x:g} {y:g}H{far_x:g}V{far_y:g}H{x:g}Z"
        for (x, far_x), (y, far_y) in product(pairwise(xs), pairwise(ys))
        if not any(box[0] <= x < box[2] and box[1] <= y < box[3] for box in clear)
    )
    return CabinArt(id, f"{left:g} {top:g} {right - left:g} {bottom - top:g}", veil)


def _own_box(station: Station, cabin: Cabin) -> Box:
    lines = [line for line in station.places_of(PlaceKind.LINE) if line.id in cabin.places]
    boxes = [_around(corner, _AROUND_TRACK) for corner in cabin.corners]
    return _covering(boxes + [_around(line.at, _AROUND_LINE) for line in lines])


def _link_boxes(station: Station, cabin: Cabin) -> list[Box]:
    """A cabin sees the lamp of each link that concerns it, and any sas where a move would wait for it."""
    boxes = []
    for lever_id, lamp in station.links.items():
        ends = [station.places[id] for id in station.levers[lever_id].ends]
        if station.cabin_of(lever_id) == cabin.id or any(place.id in cabin.places for place in ends):
            steps = [step for place in ends if place.kind is PlaceKind.SAS for step in place.steps]
            waiting = [_around(spot, _AROUND_SAS) for step in steps for spot in (step.start, step.end)]
            boxes.append(_covering([_around(lamp, _AROUND_LAMP), *waiting]))
    return boxes


def _around(spot: XY, room: Box) -> Box:
    x, y = scaled(spot)
    return x + room[0], y + room[1], x + room[2], y + room[3]


def _covering(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
