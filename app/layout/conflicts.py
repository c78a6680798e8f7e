"""Conflicts, derived from the legs and never listed."""

from app.layout.model import Leg


def in_conflict(one: Leg, other: Leg) -> bool:
    """Whether two legs can never be locked together."""
    if one is other:
        return False
    if one.lever == other.lever or other in one.opposing:
        return True
    shared = one.lies.keys() & other.lies.keys()
    return bool(shared) and any(one.lies[points] != other.lies[points] for points in shared)
