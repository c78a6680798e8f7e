"""A route lever's stroke (BD-1). Each effect is possible only once the one before it is complete.

    from   to     it needs                                      and then
    1      1 bis  no incompatible lever off normal              1. those levers are locked
    1 bis  2      the central post's consent, where it is due   2. all its points are sent over
    2      3      every one of its points proved                3. its signal is allowed
    3      3 bis  nothing                                       4. its signal closes
    3 bis  4      that proved, and no train on a treadle        5. its points are sent back to normal
    4      1      those proved                                  6. the other levers are free

A hand that changes its mind crosses over: from 2 to 4, from 3 bis to 3, from 4 to 2, or from 1 bis to 1.
"""

from collections.abc import Callable

from app.frames.lever_manette.central import CentralPost
from app.frames.lever_manette.controls import usable_legs
from app.frames.lever_manette.table import HOME, NORMAL, Table
from app.interlocking import locking
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, PlaceKind, Sense

REVERSING = {"1": "1 bis", "1 bis": "2", "2": "3", "3 bis": "3", "4": "2"}
RESTORING = {"3": "3 bis", "3 bis": "4", "4": "1", "2": "4", "1 bis": "1"}
STOPS = ("1", "1 bis", "2", "3", "3 bis", "4")


def points_proved(table: Table, leg: Leg) -> Refusal | None:
    """Every one, whether it had to move or not."""
    state = table.box.state
    astray = (id for id, lie in leg.lies.items() if not state.detected[id] == state.planes[id] == lie)
    points = next(astray, None)
    return refuse("points_not_proved", subject=leg.lever, points=points) if points else None


def points_normal(table: Table, leg: Leg) -> Refusal | None:
    astray = table.interlocking.planes.off_normal(leg)
    return refuse("points_not_normal", subject=leg.lever, points=astray[0]) if astray else None


def manette_first(table: Table, lever: Lever) -> Refusal | None:
    """BD-4: only its manette tells a lever that serves several routes which one to set."""
    manette = table.controls.manette_of[lever.id]
    if lever.id in table.controls.group_of and manette.id not in table.state.tilts:
        return refuse("tilt_first", subject=lever.id)
    return None


class Levers:
    def __init__(self, table: Table, central: CentralPost) -> None:
        self._table = table
        self._central = central
        self._interlocking = table.interlocking
        self._effects: dict[str, Callable[[Leg], Refusal | None]] = {
            "1 bis": self._lock_others,
            "2": self._send_points,
            "3": self._allow_signal,
            "3 bis": lambda _: None,
            "4": self._return_points,
            "1": self._free_others,
        }

    def move(self, lever: Lever, target: str, sense: Sense | None = None) -> Refusal | None:
        """As far towards a stop as it will go."""
        table = self._table
        path = _path(table.stop_of(lever), target)
        if path is None:
            return refuse("stop_passed", subject=lever.id, stop=target)
        leg = table.leg_of(lever) or self._leg_to_lock(lever, sense)
        for stop in path:
            hindered = None if stop == "3 bis" else table.why_not_touch(lever.id)
            if refusal := hindered or self._effects[stop](leg):
                return refusal
            self._reach(lever, stop)
        return None

    def _leg_to_lock(self, lever: Lever, sense: Sense | None) -> Leg:
        """A lever has no direction of its own. Until its manette gives one, it is the likelier."""
        table = self._table
        tilt = table.state.tilts.get(table.controls.manette_of[lever.id].id)
        if tilt and lever.legs[tilt.sense].usable:
            return lever.legs[tilt.sense]
        if sense:
            return lever.legs[sense]
        return min(usable_legs(lever), key=lambda leg: leg.destination.kind is PlaceKind.LINE)

    def _reach(self, lever: Lever, stop: str) -> None:
        table = self._table
        if stop == NORMAL:
            del table.state.stops[lever.id]
        else:
            table.state.stops[lever.id] = stop
        table.state.moved_by[lever.id] = table.bus.author
        table.bus.sign(Happened.LEVER_MOVED, lever.id, "neutral" if stop == NORMAL else f"stop {stop}")
        table.connect(table.controls.manette_of[lever.id])
        table.settle()

    def _lock_others(self, leg: Leg) -> Refusal | None:
        table = self._table
        lever = table.box.station.levers[leg.lever]
        return manette_first(table, lever) or table.why_stuck(leg.lever) or self._interlocking.reserve(leg)

    def _send_points(self, leg: Leg) -> Refusal | None:
        is_fresh = self._table.state.stops[leg.lever] == "1 bis"
        refusal = locking.current_to_unlock(self._table.box, leg)
        refusal = refusal or (self._central.wait_for(leg) if is_fresh else None)
        refusal = refusal or self._interlocking.throw(leg)
        if is_fresh and not refusal:
            self._central.use(leg)
        return refusal

    def _allow_signal(self, leg: Leg) -> Refusal | None:
        box = self._table.box
        if self._table.state.stops[leg.lever] != "2":
            return None
        refusal = locking.current_to_unlock(box, leg)
        if not refusal and not leg.lies.items() <= box.state.planes.items():  # the plug has been at them
            refusal = self._interlocking.throw(leg)
        return refusal or points_proved(self._table, leg)

    def _return_points(self, leg: Leg) -> Refusal | None:
        held = self._interlocking.why_held(leg) or self._table.why_stuck(leg.lever)
        return held or self._interlocking.return_points(leg)

    def _free_others(self, leg: Leg) -> Refusal | None:
        refusal = None
        if self._table.state.stops[leg.lever] == "4":
            # Sent again, in case the plug has been at them.
            refusal = self._interlocking.return_points(leg) or points_normal(self._table, leg)
        return refusal or self._interlocking.release(leg)


def _path(start: str, target: str) -> list[str] | None:
    """None if the lever is already beyond that stop."""
    onward = REVERSING if target in ("1 bis", "2", HOME) else RESTORING
    path = [start]
    while path[-1] != target:
        if path[-1] not in onward:
            return None
        path.append(onward[path[-1]])
    return path[1:]
