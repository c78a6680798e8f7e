"""When a leg may be locked, and when it may be let go. Each rule says what is in the way, or nothing."""

from collections.abc import Callable

from app.interlocking.box import Box, ends_block, is_flexible
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Aspect, Leg, PlaceKind

Rule = Callable[[Box, Leg], Refusal | None]


def line_direction(box: Box, leg: Leg) -> Refusal | None:
    """No lever is set for a move against a line's direction."""
    return None if leg.usable else refuse("against_line", subject=leg.lever, sense=leg.sense)


def planes_free(box: Box, leg: Leg) -> Refusal | None:
    """PN-4: a lever off neutral holds its planes."""
    for points, lie in leg.lies.items():
        for holder in box.holders(points):
            if holder.lies[points] != lie:
                return planes_in_dispute(leg, holder)
    return None


def planes_in_dispute(leg: Leg, other: Leg) -> Refusal | None:
    for points, lie in leg.lies.items():
        if (theirs := other.lies.get(points, lie)) != lie:
            return refuse("plane_held", subject=leg.lever, lever=other.lever, points=points, lie=theirs)
    return None


def track_free(box: Box, leg: Leg) -> Refusal | None:
    """PN-10: points move neither under a train nor just ahead of one that has left its lever behind."""
    to_move = (points for points, lie in leg.lies.items() if box.state.planes[points] != lie)
    fixed = next(filter(None, (why_fixed(box, points, leg.lever) for points in to_move)), None)
    return fixed or _train_from_the_other_end(box, leg)


def _train_from_the_other_end(box: Box, leg: Leg) -> Refusal | None:
    """NA-4: such a train keeps its through platform too."""
    for other in leg.opposing if box.state.trails else ():
        if trail := box.state.trails.get(other.id):
            return refuse("train_head_on", subject=leg.lever, place=leg.destination.id, section=trail[0])
    return None


def why_fixed(box: Box, points: str, subject: str) -> Refusal | None:
    for section in box.station.points[points].sections:
        if box.is_excused(section):
            continue
        if box.occupied(section):
            return refuse("points_occupied", subject=subject, points=points, section=section)
        for trail in box.state.trails.values():
            if section in trail and not box.is_excused(trail[0]):
                return refuse("points_ahead_of_train", subject=subject, points=points, section=trail[0])
    return None


def no_head_on(box: Box, leg: Leg) -> Refusal | None:
    """AS-9: two moves never enter a nodal point towards each other."""
    other = box.held(leg.opposing)
    if other is None:
        return None
    return refuse("head_on", subject=leg.lever, lever=other.lever, place=leg.destination.id)


def farthest_first(box: Box, leg: Leg) -> Refusal | None:
    """PN-9: the way on from a nodal point is set first. Nothing is needed beyond a sas or a main signal."""
    if leg.destination.kind is not PlaceKind.NODAL or ends_block(leg) or box.locked(leg.onward):
        return None
    choices = ", ".join(sorted((on.lever for on in leg.onward if on.usable), key=lambda id: (len(id), id)))
    return refuse("farthest_first", subject=leg.lever, place=leg.destination.id, choices=choices)


def not_humping(box: Box, leg: Leg) -> Refusal | None:
    """US-5: a hump signal is off either for pushing or for a route, never for both."""
    if leg.signal and leg.signal.id in box.state.humping:
        return refuse("humping", subject=leg.lever, signal=leg.signal.id)
    return None


def current_to_unlock(box: Box, leg: Leg) -> Refusal | None:
    """PN-21: with no supply at all, every lock stays in."""
    return None if box.state.powered else refuse("no_current", subject=leg.lever)


def proved_at_stop(box: Box, leg: Leg) -> Refusal | None:
    """PN-6: not until every signal that reads over the leg really shows stop."""
    for signal, _ in box.signals_over(leg):
        if box.state.proved[signal.id] is not Aspect.STOP:
            return refuse("signal_not_at_stop", subject=leg.lever, signal=signal.id)
    return None


def transit(box: Box, leg: Leg) -> Refusal | None:
    """PN-7: not while a track circuit of its own zone is occupied."""
    section = None if is_flexible(box.station, leg) else _train_on(box, leg)
    if section is None:
        return None
    lock = box.lock_of(leg)
    if lock.put_back and section in lock.lifted:
        return refuse("tail_in_zone", subject=leg.lever, section=section)
    return refuse("transit", subject=leg.lever, section=section)


def continuity_of_transit(box: Box, leg: Leg) -> Refusal | None:
    """PN-8: a lever held by a train holds every lever ahead of that train."""
    for behind in box.back_from(leg):
        if behind is not leg and (section := _train_on(box, behind)):
            return refuse("train_in_rear", subject=leg.lever, lever=behind.lever, section=section)
        # What lies beyond a signal is ahead of a train only once that signal has opened for it.
        if behind.signal and not box.lock_of(behind).offered:
            break
    return None


def time_lock(box: Box, leg: Leg) -> Refusal | None:
    """US-2: not until a train that saw the signal open has had time to stop."""
    for signal, lock in box.state.time_locks.items():
        if leg.id in lock.legs:
            seconds = str(box.station.rules.time_lock_ms // 1000)
            return refuse("time_lock", subject=leg.lever, signal=signal, seconds=seconds)
    return None


def _train_on(box: Box, leg: Leg) -> str | None:
    """A move may be hidden behind a tail on the same circuit, so only a fresh permission excuses one."""
    return next((s for s in leg.sections if box.occupied(s) and not box.is_excused(s)), None)


SETTING_RULES: list[Rule] = [line_direction, planes_free, no_head_on, track_free, farthest_first, not_humping]
THROWING_RULES: list[Rule] = [track_free]  # asked again, since a train may have come in between
HOLDING_RULES: list[Rule] = [current_to_unlock, transit, continuity_of_transit, proved_at_stop, time_lock]


def first_refusal(rules: list[Rule], box: Box, leg: Leg) -> Refusal | None:
    for rule in rules:
        if refusal := rule(box, leg):
            return refusal
    return None
