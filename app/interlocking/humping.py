"""US-5: cuts follow each other too closely for routes, so each set of points is held by its own circuit."""

from app.interlocking import locking
from app.interlocking.box import Box
from app.interlocking.interlocking import Interlocking
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Signal


def why_locked(box: Box, points: str) -> Refusal | None:
    """Their indicator shows *occupied* under a wheel, and also with open blades or no current."""
    if refusal := locking.why_fixed(box, points, points):
        return refuse("buttons_locked", points=points, section=refusal.facts["section"])
    if box.state.detected[points] is None or not box.state.powered:
        return refuse("buttons_dead", points=points)
    return None


def why_routed(box: Box, signal: Signal) -> Refusal | None:
    """Nothing is sorted while an engine has a route over the hump."""
    leg = box.held(signal.legs)
    return refuse("hump_routed", lever=leg.lever) if leg else None


def throw(interlocking: Interlocking, points: str, lie: str) -> Refusal | None:
    return why_locked(interlocking.box, points) or interlocking.move_plane(points, lie)


def call_to_push(interlocking: Interlocking, signal: Signal, on: bool) -> Refusal | None:
    """Stopping is never refused."""
    if on and (refusal := why_routed(interlocking.box, signal)):
        return refusal
    called = interlocking.box.state.humping
    called[:] = [id for id in called if id != signal.id] + ([signal.id] if on else [])
    interlocking.signalling.reread(signal.id)
    return None
