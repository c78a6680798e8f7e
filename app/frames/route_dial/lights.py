"""LA-5: each part of the diagram has its own colour."""

from app.frames.route_dial.directory import Directory
from app.interlocking.box import Box
from app.layout.model import Leg, Place, PlaceKind


def is_setting(box: Box, leg: Leg) -> bool:
    return any(box.state.detected[points] != lie for points, lie in leg.lies.items())


class Lights:
    def __init__(self, box: Box, directory: Directory) -> None:
        self._box = box
        self._units = directory.units
        remote = (id for unit in directory.units.values() for id in unit.first_leg.sections)
        self._when_occupied = dict.fromkeys(remote, "passing") | {
            id: _colour_of(place) for place in box.station.places.values() for id in place.sections
        }

    def of(self, section: str, illuminated: bool) -> str:
        box = self._box
        if section in box.state.occupied:
            return self._when_occupied.get(section, "white")
        for leg in box.locked_over(section):
            if section in leg.berth and leg.destination.ends_routes:
                continue
            if leg.lever in self._units:
                return "green"
            if illuminated or is_setting(box, leg) or box.first_occupied(leg.sections):
                return "white"
        return "dark"


def _colour_of(place: Place) -> str:
    if place.kind is PlaceKind.LINE:
        return "yellow" if place.outbound else "violet"
    return "red" if place.kind is PlaceKind.PLATFORM else "passing"
