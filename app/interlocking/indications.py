"""What the diagram shows (PN-17) and what sounds the buzzer (PN-18)."""

from typing import Literal

from app.interlocking.box import Box
from app.layout.model import Leg, Place, PlaceKind

Lamp = Literal["dark", "white", "red"]


def window(box: Box, section: str) -> Lamp:
    if section in box.state.occupied:
        return "red"
    lit = any(section in _white_line(box, leg) for leg in box.locked_over(section))
    return "white" if lit else "dark"


def _white_line(box: Box, leg: Leg) -> tuple[str, ...]:
    """It runs from the start of the leg, and stops at the first points that have not obeyed."""
    for points, lie in leg.lies.items():
        if box.state.detected[points] != lie:
            return leg.sections[: leg.sections.index(box.station.points[points].section)]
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
    return [signal for signal, aspect in state.commanded.items() if state.proved[signal] is not aspect]


def move_entering(box: Box, platform: Place) -> bool:
    """PN-20: the lamp over a platform, lit from the opening of its signal until the move is in."""
    leg = box.locked(platform.arrivals)
    return leg is not None and leg.signal is not None and box.is_open(leg.signal)
