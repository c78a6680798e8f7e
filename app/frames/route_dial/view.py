"""The dial's desk as its signaller sees it."""

from typing import Any

from app.frames.route_dial.directory import Directory, is_half, usual_leg
from app.frames.route_dial.lights import is_setting
from app.frames.route_dial.state import RouteDialState
from app.interlocking.box import Box
from app.kernel.events import Happened
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg

_WORKED = (Happened.CONTROL_WORKED, Happened.LEVER_MOVED, Happened.ROUTE_RELEASED)
_ANSWERS = (
    *_WORKED,
    Happened.REFUSED,
    Happened.POINTS_DETECTED,
    Happened.DETECTION_LOST,
    Happened.SECTION_OCCUPIED,
    Happened.SECTION_CLEARED,
    Happened.SIGNAL_COMMANDED,
    Happened.ALARM_RAISED,
    Happened.ALARM_ENDED,
)


def tripped_breakers(box: Box, directory: Directory) -> list[str]:
    return [id for kind, id in box.state.warnings if kind == "breaker" and id in directory.points]


def card_of(directory: Directory) -> dict[str, dict[str, Any]]:
    """The directory, as it is printed beside the dial."""
    card: dict[str, dict[str, Any]] = {}
    for number, unit in directory.units.items():
        leg = unit.first_leg if is_half(unit) else usual_leg(unit)
        inverse = next((each.sense for each in unit.legs.values() if each in directory.inverse), None)
        kind = "half" if is_half(unit) else "route"
        card[number] = {"kind": kind, "from": leg.origin.id, "to": leg.destination.id, "inverse": inverse}
    for number, legs in directory.permanent.items():
        card[number] = {"kind": "permanent", "from": legs[0].origin.id, "to": legs[-1].destination.id}
    for kind, given in (("inversion", directory.inversion), ("breakers", directory.breakers)):
        if given:
            card[given] = {"kind": kind}
    return dict(sorted(card.items()))


def desk_tables(box: Box, directory: Directory, state: RouteDialState) -> dict[str, Keyed | Whole]:
    def stage_of(number: str) -> str:
        if number in directory.units:
            leg = box.held(directory.units[number].legs.values())
            return _stage_of_unit(box, state, leg) if leg else "idle"
        if number == directory.breakers:
            return "tripped" if tripped_breakers(box, directory) else "idle"
        is_on = state.inverted if number == directory.inversion else number in state.permanent
        return "set" if is_on else "idle"

    def units() -> dict[str, Row]:
        kept = {leg.lever for number in state.permanent for leg in directory.permanent[number]}
        return {id: {"stage": stage_of(id), "permanent": id in kept} for id in directory.numbers}

    def desk() -> dict[str, Row]:
        return {
            "line": {"selected": state.selected},
            "cabinet": {"on": state.cabinet_open},
            "crank": {"on": state.crank_taken_ms is not None},
            "illumination": {"on": state.illuminated},
        }

    return {"units": Whole(units, _ANSWERS), "dial": Whole(desk, _WORKED)}


def _stage_of_unit(box: Box, state: RouteDialState, leg: Leg) -> str:
    lock = box.lock_of(leg)
    if leg.id in state.cancelled:
        return "cancelling"
    if lock.used:
        return "in_use"
    if is_setting(box, leg):
        return "moving"
    return "set" if lock.call and not lock.put_back else "waiting"
