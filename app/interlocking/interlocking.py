"""The interlocking as frames and wires reach it: lock, call and release a leg; hear what is outside."""

from itertools import dropwhile

from app.interlocking import locking
from app.interlocking.box import Box, BoxState, Call, Lock, Permission, is_flexible
from app.interlocking.overrides import Overrides
from app.interlocking.planes import Planes
from app.interlocking.signalling import Signalling
from app.interlocking.timelock import TimeLocks
from app.kernel.agenda import Agenda
from app.kernel.events import Bus, Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Aspect, Leg, PlaceKind
from app.layout.station import Station


class Interlocking:
    def __init__(self, station: Station, state: BoxState, agenda: Agenda, bus: Bus) -> None:
        self.box = Box(station, state)
        self.time_locks = TimeLocks(self.box, agenda, bus)
        self.overrides = Overrides(self.box, bus)
        self.signalling = Signalling(self.box, self.time_locks, self.overrides, agenda, bus)
        self.planes = Planes(self.box, bus)
        self._state = state
        self._bus = bus

    def lock(self, leg: Leg) -> Refusal | None:
        """Move and lock the leg's points."""
        return self.reserve(leg) or self.throw(leg)

    def reserve(self, leg: Leg) -> Refusal | None:
        """The first half of `lock`: keep out every leg that is incompatible, but move nothing yet."""
        if refusal := locking.first_refusal(locking.SETTING_RULES, self.box, leg):
            return refusal
        if leg.id in self._state.locks:
            self._unlock(leg)  # it was loose
        self._lock(leg, Lock(thrown=False))
        return None

    def throw(self, leg: Leg) -> Refusal | None:
        """The second half: send all its points over at once."""
        if refusal := locking.first_refusal(locking.THROWING_RULES, self.box, leg):
            return refusal
        self.box.lock_of(leg).thrown = True
        for points, lie in leg.lies.items():
            self.planes.set(points, lie)
        self._touch(leg)
        return None

    def return_points(self, leg: Leg) -> Refusal | None:
        """BD-1: send a leg's points back to normal while it still keeps the other legs out."""
        if refusal := self.why_held(leg):
            return refusal
        self.box.lock_of(leg).thrown = False
        self.planes.return_to_normal(leg)
        self._touch(leg)
        return None

    def turn_round(self, leg: Leg) -> Refusal | None:
        """BD-2: keep a leg's points locked, but for a move the other way."""
        other = next(each for each in self.box.station.levers[leg.lever].legs.values() if each is not leg)
        refusal = self.why_held(leg) or locking.line_direction(self.box, other)
        if refusal := refusal or locking.no_head_on(self.box, other):
            return refusal
        thrown = self.box.lock_of(leg).thrown
        self._unlock(leg)
        self._lock(other, Lock(thrown=thrown))
        return None

    def move_plane(self, points: str, lie: str, *, force: bool = False) -> Refusal | None:
        """By hand, with no thought for trains: any free plane (AS-7), or by force any at all (BD-9)."""
        if not force and (
            holder := next((h for h in self.box.holders(points) if h.lies[points] != lie), None)
        ):
            return refuse("plane_in_use", points=points, lever=holder.lever)
        self.planes.set(points, lie)
        return None

    def join_up(self, leg: Leg) -> bool:
        """AS-7: offer a signal a path that nothing locks, if the planes happen to make it continuous."""
        continuous = all(self._state.planes[points] == lie for points, lie in leg.lies.items())
        if continuous and leg.usable and leg.id not in self._state.locks:
            self._lock(leg, Lock(Call.PROCEED, loose=True))
        return continuous and leg.usable

    def let_go(self, leg: Leg) -> None:
        """The end of `join_up`."""
        if leg.id in self._state.locks and self.box.lock_of(leg).loose:
            self._unlock(leg)

    def call_distant(self, signal_id: str, on: bool) -> None:
        called = self._state.called_distants
        called[:] = [id for id in called if id != signal_id] + ([signal_id] if on else [])
        self.signalling.reread(signal_id)

    def call(self, leg: Leg, call: Call) -> None:
        """Ask more, or less, of the signal over a locked leg. This is never refused."""
        lock = self.box.lock_of(leg)
        if call and not lock.call:
            lock.put_back = lock.passing = False
            lock.lifted = []
            self._claim_afresh(leg)
        elif not call:
            lock.admitted = lock.long_train = False
        lock.call = call
        self._touch(leg)

    def why_held(self, leg: Leg) -> Refusal | None:
        return locking.first_refusal(locking.HOLDING_RULES, self.box, leg)

    def is_spent(self, leg: Leg) -> bool:
        """Whether a locked leg has seen its train go, and could now be released."""
        return self.box.lock_of(leg).used and not self.why_held(leg)

    def release(self, leg: Leg, *, points_stay: bool = False) -> Refusal | None:
        """`points_stay` where they have levers of their own."""
        if refusal := self.why_held(leg):
            return refusal
        if is_flexible(self.box.station, leg):
            self._hold_trail(leg.id, list(leg.sections))
        else:
            for section in leg.sections:
                self.overrides.end_permit(Permission.CROSSING, section)  # it has excused the transit
        self._unlock(leg)
        if not points_stay:
            self.planes.return_to_normal(leg)
        return None

    def _lock(self, leg: Leg, lock: Lock) -> None:
        self._state.locks[leg.id] = lock
        self._bus.emit(Happened.ROUTE_LOCKED, leg.id)
        if leg.destination.kind is PlaceKind.LINE:
            self._bus.emit(Happened.LINE_CLAIMED, leg.destination.id)
        self._claim_afresh(leg)
        self._touch(leg)

    def _unlock(self, leg: Leg) -> None:
        del self._state.locks[leg.id]
        self._bus.emit(Happened.ROUTE_RELEASED, leg.id)
        if leg.destination.kind is PlaceKind.LINE:
            self._bus.emit(Happened.LINE_FREED, leg.destination.id)
        self._touch(leg)

    def _claim_afresh(self, leg: Leg) -> None:
        """Legs left over from an earlier train now belong to the route that is being set."""
        for onward in self.box.chain_from(leg):
            if onward is leg or not onward.signal:
                self.box.lock_of(onward).used = False

    def _touch(self, leg: Leg) -> None:
        self.signalling.touch(leg.origin.id)
        if leg.signal:
            self.signalling.reread(leg.signal.id)

    def _hold_trail(self, leg_id: str, sections: list[str]) -> None:
        """PN-10: behind a released lever, a train still holds the points from its tail onwards."""
        trail = list(dropwhile(lambda section: not self.box.occupied(section), sections))
        if trail:
            self._state.trails[leg_id] = trail
        else:
            self._state.trails.pop(leg_id, None)

    def _shorten_trails(self) -> None:
        for leg_id, trail in list(self._state.trails.items()):
            self._hold_trail(leg_id, trail)
        self.planes.retry()

    def on_section_occupied(self, event: Event) -> None:
        section = event.subject
        self._state.occupied.append(section)
        self.overrides.section_changed(section, occupied=True)
        if self.box.occupied(section):
            for leg in self.box.locked_over(section):
                self.box.lock_of(leg).used |= section in leg.sections
            self.signalling.section_occupied(section)

    def on_section_cleared(self, event: Event) -> None:
        section = event.subject
        self._state.occupied.remove(section)
        self.overrides.section_changed(section, occupied=False)
        self._shorten_trails()
        self.time_locks.section_cleared(section)
        self.signalling.section_cleared(section)

    def on_wheels_seen(self, event: Event) -> None:
        """The ground staff watch a tail's circuit, which cannot itself tell when a move runs in beside it."""
        self.overrides.end_permit(Permission.CROSSING, event.detail)

    def on_passing_seen(self, event: Event) -> None:
        self.signalling.passed_over_tail(event.detail)

    def on_plane_set(self, event: Event) -> None:
        self.signalling.touch(event.subject)

    def on_detection(self, event: Event) -> None:
        self._state.detected[event.subject] = event.detail or None
        self.signalling.touch(event.subject)

    def on_proof(self, event: Event) -> None:
        self._state.proved[event.subject] = Aspect(event.detail) if event.detail else None
        self.signalling.touch(event.subject)

    def on_override(self, _: Event) -> None:
        self._shorten_trails()
        self.signalling.reread_all()

    def on_supply(self, event: Event) -> None:
        self._state.powered = event.subject != "none"
        self.signalling.reread_all()

    def on_alarm(self, event: Event) -> None:
        alarm = (event.detail, event.subject)
        if event.kind is Happened.ALARM_RAISED:
            self._state.warnings.append(alarm)
        else:
            self._state.warnings.remove(alarm)
