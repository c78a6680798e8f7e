"""Opens and closes signals as their readings change, and puts them back behind trains (PN-11)."""

from app.interlocking.aspects import Reading, read
from app.interlocking.box import Box, Permission
from app.interlocking.overrides import Overrides
from app.interlocking.timelock import TimeLocks
from app.kernel.agenda import Agenda, Timer
from app.kernel.events import Bus, Happened
from app.layout.model import Aspect, Signal, SignalKind

LEEWAY_MS = 500


class Signalling:
    def __init__(
        self, box: Box, time_locks: TimeLocks, overrides: Overrides, agenda: Agenda, bus: Bus
    ) -> None:
        self._box = box
        self._time_locks = time_locks
        self._overrides = overrides
        self._agenda = agenda
        self._bus = bus
        self._stale = set(box.station.signals)
        self._watched: dict[str, frozenset[str]] = {}  # what each live signal's last reading rested on
        self.readings: dict[str, Reading] = {}

    @property
    def caches(self) -> tuple[dict[str, Reading], dict[str, frozenset[str]]]:
        """All that it keeps outside the state, once settled, for whoever winds the state back in place."""
        return self.readings, self._watched

    def touch(self, id: str) -> None:
        """A section, points, place or signal has changed: read again the signals that depend on it."""
        self._stale.update(signal for signal, watched in self._watched.items() if id in watched)

    def reread(self, signal_id: str) -> None:
        self._stale.add(signal_id)

    def reread_all(self) -> None:
        self._stale.update(self._box.station.signals)

    def waits_for(self, signal: Signal | None) -> str | None:
        """The code of what keeps a signal at stop although it is called."""
        reading = self.readings.get(signal.id) if signal else None
        return reading.reason.code if reading and reading.reason else None

    def settle(self) -> None:
        while self._stale:
            id = min(self._stale)
            self._stale.remove(id)
            self._apply(read(self._box, self._box.station.signals[id]))

    def _apply(self, reading: Reading) -> None:
        signal, state = reading.signal, self._box.state
        self._remember(reading)
        before = state.commanded[signal.id]
        if reading.aspect is not Aspect.STOP:
            self._open(reading)
        if reading.aspect is before:
            return
        state.commanded[signal.id] = reading.aspect
        self._bus.emit(Happened.SIGNAL_COMMANDED, signal.id, reading.aspect)
        self._allow_time(signal, reading.aspect)
        self.touch(signal.id)
        if reading.aspect is Aspect.STOP and not self._train_is_through(reading):
            self._time_locks.signal_closed(signal, reading.chain)

    def _allow_time(self, signal: Signal, aspect: Aspect) -> None:
        """A mechanical signal is not reported as failed while it is still on its way."""
        rules, travelling = self._box.station.rules, self._box.state.travelling
        if takes_ms := rules.signal_closes_ms if aspect is Aspect.STOP else rules.signal_opens_ms:
            travelling += [] if signal.id in travelling else [signal.id]
            self._agenda.set_in(Timer.SIGNAL_DUE, signal.id, takes_ms + LEEWAY_MS)

    def time_is_up(self, signal_id: str) -> None:
        state = self._box.state
        state.travelling.remove(signal_id)
        if state.proved[signal_id] is not state.commanded[signal_id]:
            self._bus.emit(Happened.SIGNAL_OVERDUE, signal_id)

    def _remember(self, reading: Reading) -> None:
        signal = reading.signal
        if not (reading.chain or signal.block or signal.announces or reading.aspect is not Aspect.STOP):
            self.readings.pop(signal.id, None)
            self._watched.pop(signal.id, None)
            return
        watched = {*reading.sections, *signal.approach, *signal.block}
        if signal.announces:
            watched.add(signal.announces.id)
        for leg in reading.chain:
            watched.update(leg.lies, (leg.origin.id, leg.destination.id))
            if leg.next_signal:
                watched.add(leg.next_signal.id)
        self.readings[signal.id] = reading
        self._watched[signal.id] = frozenset(watched)

    def _open(self, reading: Reading) -> None:
        lock = reading.lock
        if lock.passing or not reading.chain:
            return
        self._time_locks.end(reading.signal.id)
        lock.offered = True
        lock.lifted = list(dict.fromkeys(reading.lifted))
        for kind, id in reading.permits:
            lock.admitted |= kind in (Permission.SET_BACK, Permission.SECOND_TRAIN)
            lock.long_train |= kind is Permission.LONG_TRAIN
            self._overrides.end_permit(kind, id)
        for leg in reading.chain[1:]:
            ground = self._box.lock_of(leg)
            if leg.signal and reading.aspect is Aspect.SHUNT and not ground.admitted:
                ground.admitted = True
                self.reread(leg.signal.id)
        for leg in reading.chain:
            self._box.lock_of(leg).used = False

    def _train_is_through(self, reading: Reading) -> bool:
        """A move that stands past its ground signal all the way to the platform cannot overrun it."""
        return reading.lock.passing and all(map(self._box.occupied, reading.sections))

    def section_occupied(self, section: str) -> None:
        for signal in self._box.station.signals.values():
            if signal.measures and signal.approach[0] == section:
                self._measure(signal)
        for reading in self._covering(section):
            unlifted = (s for s in reading.sections if s not in reading.lock.lifted)
            self._protect(reading, entered=section == next(unlifted, None))
        self.touch(section)

    def passed_over_tail(self, signal_id: str) -> None:
        """With a tail on its first circuit, only the ground staff can put a signal back behind its train."""
        reading = self.readings.get(signal_id)
        if reading and not reading.lock.long_train and set(reading.sections[:1]) & set(reading.lock.lifted):
            self._protect(reading, entered=True)

    def _protect(self, reading: Reading, entered: bool) -> None:
        """`entered`: by the move that it was opened for, as far as can be told."""
        lock = reading.lock
        if lock.passing or not lock.offered:
            return
        lock.offered = not entered
        lock.used |= entered
        if entered and self._waits_for_last_wheel(reading.signal):
            lock.passing = True
        else:
            self._put_back(reading)

    def section_cleared(self, section: str) -> None:
        state = self._box.state
        for id in [id for id in state.short_moves if self._box.station.signals[id].approach[0] == section]:
            state.short_moves.remove(id)
        for reading in list(self.readings.values()):
            lock = reading.lock
            behind = section in reading.signal.approach
            # A long train has put nothing back with its head, so its tail does.
            if (lock.passing or lock.long_train) and (behind or section in reading.sections):
                lock.offered, lock.used = False, True
                self._put_back(reading)
            if section in lock.lifted:
                lock.lifted.remove(section)
        self.touch(section)

    def _covering(self, section: str) -> list[Reading]:
        return [reading for reading in self.readings.values() if section in reading.sections]

    def _waits_for_last_wheel(self, signal: Signal) -> bool:
        """PN-11: a ground signal is not put back in the face of a driver who is propelling from the rear."""
        return signal.kind is SignalKind.GROUND and self._box.first_occupied(signal.approach) is not None

    def _put_back(self, reading: Reading) -> None:
        lock = reading.lock
        lock.put_back = True
        if lock.long_train:
            lock.lifted = []
        lock.passing = lock.admitted = lock.long_train = False
        self.reread(reading.signal.id)
        self.touch(reading.signal.id)

    def _measure(self, signal: Signal) -> None:
        """PN-13: as its head reaches the signal, a short move has already left the third circuit."""
        _, gauge, far, *_ = signal.approach
        occupied = self._box.state.occupied
        if gauge in occupied and far not in occupied:
            self._box.state.short_moves.append(signal.id)
