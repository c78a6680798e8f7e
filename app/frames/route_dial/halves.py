"""LA-3: a route through the meeting point is two halves, and the first to be commanded is where it starts."""

from app.interlocking.box import Box, Call
from app.layout.model import Leg, Lever


def leg_for(box: Box, half: Lever) -> Leg:
    """Which way a half that is at rest would run, if it were commanded now."""
    inward = next(leg for leg in half.legs.values() if not leg.destination.ends_routes)
    outward = next(leg for leg in half.legs.values() if leg is not inward)
    is_second = box.held(outward.feeders) is not None
    is_waiting = box.first_occupied(inward.destination.sections) and not box.held(inward.onward)
    return outward if is_second or is_waiting else inward


def awaits_other_half(box: Box, leg: Leg) -> bool:
    """A first half opens no signal until it has a way on."""
    onward = box.held(leg.onward)
    return not leg.destination.ends_routes and (onward is None or box.lock_of(onward).used)


def first_half_of(box: Box, leg: Leg) -> Leg | None:
    """The one that has been waiting for this."""
    first = None if leg.origin.ends_routes else box.held(leg.feeders)
    return first if first and box.lock_of(first).call is Call.NONE and not box.lock_of(first).used else None
