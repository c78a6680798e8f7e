"""What the diagram shows (PN-17) and what sounds the buzzer (PN-18)."""

from itertools import takewhile
from typing import Literal

from app.interlocking.box import Box
from app.interlocking.locking import continuity_of_transit
from app.layout.model import Leg, Place, PlaceKind

Lamp = Literal["dark", "white", "red"]


def window(box: Box, section: str) -> Lamp:
    if section in box.state.occupied:
        return "red"
    lit = any(section in _white_line(box, leg) for leg in box.locked_over(section))
    return "white" if lit else "dark"


def _white_line(box: Box, leg: Leg) -> tuple[str, ...]:
    """It runs from the start of the leg, and stops at the first points that have not obeyed."""
    astray = [id for id, lie in leg.lies.items() if box.state.detected[id] != lie]
    if astray:
        theirs = box.station.points[astray[0]].sections
        return tuple(takewhile(lambda section: section not in theirs, leg.sections))
    return leg.sections if leg.destination.kind is PlaceKind.PLATFORM else leg.sections + leg.berth


def disagreeing_points(box: Box) -> list[str]:
    state = box.state
    if state.planes == state.detected:
        return []
    return [points for points, lie in state.planes.items() if state.detected[points] != lie]


def disagreeing_signals(box: Box) -> list[str]:
    state = box.state
    if state.commanded == state.proved or not state.powered:
        return []
    return [
        signal
        for signal, aspect in state.commanded.items()
        if state.proved[signal] is not aspect and signal not in state.travelling
    ]


def move_entering(box: Box, platform: Place) -> bool:
    """PN-20: the lamp over a platform, lit from the opening of a signal until the move is at its points."""
    leg = box.locked(platform.arrivals)
    if leg is None:
        return False
    if leg.signal:
        return box.is_open(leg.signal)
    is_signalled = any(box.is_open(signal) for signal, _ in box.signals_over(leg))
    return is_signalled or continuity_of_transit(box, leg) is not None
