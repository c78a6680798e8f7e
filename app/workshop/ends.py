"""What the workshop's tables put under From and To."""

from collections.abc import Sequence

from app.layout.model import Leg


def ends_of(legs: Sequence[Leg]) -> tuple[str, str]:
    """In a network, a route may lead from a platform's buffer stop only as far as that platform's signal."""
    origin, last = legs[0].origin, legs[-1]
    end = last.next_signal if last.destination is origin and last.next_signal else last.destination
    return origin.id, end.id
