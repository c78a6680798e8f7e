"""US-2: a signal that closes before an approaching train keeps its route locked for a while."""

from app.interlocking.box import Box, TimeLock
from app.kernel.agenda import Agenda, Timer
from app.kernel.events import Bus, Happened
from app.layout.model import Leg, Signal


class TimeLocks:
    def __init__(self, box: Box, agenda: Agenda, bus: Bus) -> None:
        self._box = box
        self._running = box.state.time_locks
        self._agenda = agenda
        self._bus = bus

    def signal_closed(self, signal: Signal, chain: list[Leg]) -> None:
        # It starts behind a passing train too: a failing track circuit looks the same at first.
        delay_ms = self._box.station.rules.time_lock_ms
        if chain and delay_ms and self._box.state.time_lock_on and self._approached(signal, chain[0]):
            self._running[signal.id] = TimeLock([leg.id for leg in chain], self._agenda.now_ms + delay_ms)
            self._agenda.set_in(Timer.TIME_LOCK, signal.id, delay_ms)
            self._bus.emit(Happened.TIME_LOCK_STARTED, signal.id)

    def section_cleared(self, section: str) -> None:
        """Once the circuits prove that the train has passed the signal, transit locking takes over."""
        occupied = self._box.state.occupied
        for id, lock in list(self._running.items()):
            legs = [self._box.station.legs[leg] for leg in lock.legs]
            first, *beyond = (s for leg in legs for s in (*leg.sections, *leg.berth))
            signal = self._box.station.signals[id]
            tail_passed = section in signal.approach and first in occupied
            moved_on = section == first and any(second in occupied for second in beyond[:1])
            if moved_on or (tail_passed and not self._approached(signal, legs[0])):
                self.end(id)

    def end(self, signal_id: str) -> None:
        if self._running.pop(signal_id, None):
            self._agenda.cancel(Timer.TIME_LOCK, signal_id)
            self._bus.emit(Happened.TIME_LOCK_ENDED, signal_id)

    def switch(self, on: bool) -> None:
        self._box.state.time_lock_on = on
        self._bus.sign(Happened.TIME_LOCK_SWITCHED, "on" if on else "off")
        if not on:
            for signal_id in list(self._running):
                self.end(signal_id)

    def _approached(self, signal: Signal, first: Leg) -> bool:
        """Whether a train stands before the signal, or has an open road up to it."""
        box = self._box
        if box.first_occupied(signal.approach):
            return True
        for behind in box.back_from(first):
            if behind is first:
                continue
            if box.first_occupied(behind.sections):
                return True
            if behind.signal and not box.is_open(behind.signal):
                return False
            if behind.signal and box.first_occupied(behind.signal.approach):
                return True
        return False
