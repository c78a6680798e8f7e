"""The interlocking as frames and wires reach it: lock, call and release a leg; hear what is outside."""

from itertools import dropwhile

from app.interlocking import locking
from app.interlocking.box import Box, BoxState, Call, Lock
from app.interlocking.overrides import Overrides
from app.interlocking.signalling import Signalling
from app.interlocking.timelock import TimeLocks
from app.kernel.agenda import Agenda
from app.kernel.events import Bus, Event, Happened
from app.kernel.refusal import Refusal
from app.layout.model import Aspect, Leg, PlaceKind, Station


class Interlocking:
    def __init__(self, station: Station, state: BoxState, agenda: Agenda, bus: Bus) -> None:
        self.box = Box(station, state)
        self.time_locks = TimeLocks(self.box, agenda, bus)
        self.overrides = Overrides(self.box, bus)
        self.signalling = Signalling(self.box, self.time_locks, self.overrides, bus)
        self._state = state
        self._bus = bus

    def lock(self, leg: Leg) -> Refusal | None:
        """Move and lock the leg's points."""
        if refusal := locking.first_refusal(locking.SETTING_RULES, self.box, leg):
            return refusal
        self._state.locks[leg.id] = Lock()
        self._bus.emit(Happened.ROUTE_LOCKED, leg.id)
        for points, lie in leg.lies.items():
            if self._state.planes[points] != lie:
                self._state.planes[points] = lie
                self._bus.emit(Happened.PLANE_SET, points, lie)
        if leg.destination.kind is PlaceKind.LINE:
            self._bus.emit(Happened.LINE_CLAIMED, leg.destination.id)
        self._claim_afresh(leg)
        self._touch(leg)
        return None

    def call(self, leg: Leg, call: Call) -> None:
        """Ask more, or less, of the signal over a locked leg. This is never refused."""
        lock = self.box.lock_of(leg)
        if call and not lock.call:
            lock.put_back = lock.passing = False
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

    def release(self, leg: Leg) -> Refusal | None:
        if refusal := self.why_held(leg):
            return refusal
        del self._state.locks[leg.id]
        self._hold_trail(leg.id, list(leg.sections))
        self._bus.emit(Happened.ROUTE_RELEASED, leg.id)
        if leg.destination.kind is PlaceKind.LINE:
            self._bus.emit(Happened.LINE_FREED, leg.destination.id)
        self._touch(leg)
        return None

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
