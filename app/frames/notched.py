"""A control that is swung one way or the other from neutral, through notches that each ask one thing.

    neutral - A   lock the leg, or release it; the only part of the stroke that a lock can stop
    A - C         clear the stop signal
    C - D         take off the warning, where the lever has one to take off

Its position is not stored: it is its leg's lock, so the two cannot disagree.
"""

from functools import lru_cache

from app.frames.frame import Frame, OwnState
from app.interlocking.box import Call
from app.kernel.refusal import Refusal
from app.layout.model import Leg, Lever, PlaceKind, Sense, SignalKind

_NOTCHES = {Call.NONE: "A", Call.PROCEED: "C", Call.FULL: "D"}
_CALLS = {notch: call for call, notch in _NOTCHES.items()}


@lru_cache(maxsize=4096)
def has_warning(leg: Leg) -> bool:
    """Only a main signal that can lead somewhere other than a buffer stop has a warning to take off."""
    return leg.signal is not None and leg.signal.kind is SignalKind.MAIN and _leads_on(leg, ())


def _leads_on(leg: Leg, seen: tuple[Leg, ...]) -> bool:
    to_main_signal = leg.next_signal is not None and leg.next_signal.kind is SignalKind.MAIN
    if to_main_signal or leg.destination.kind is PlaceKind.LINE:
        return True
    return leg not in seen and any(_leads_on(onward, (*seen, leg)) for onward in leg.onward)


class NotchedFrame(Frame[OwnState]):
    @staticmethod
    def full_stroke(leg: Leg) -> str:
        return "D" if has_warning(leg) else "C"

    def notch_of(self, lever: Lever) -> str:
        leg = self.leg_of(lever)
        return _NOTCHES[self.box.lock_of(leg).call] if leg else "neutral"

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        now = self.leg_of(lever)
        wanted = None if notch == "neutral" else lever.legs[sense] if sense else now
        if now and now is not wanted and (refusal := self._restore(now)):
            return refusal
        if not wanted:
            return None
        if wanted is not now and (refusal := self._reverse(wanted)):
            return refusal
        call = min(_CALLS[notch], _CALLS[self.full_stroke(wanted)])
        if call > self.box.lock_of(wanted).call and (refusal := self.collar_on(lever.id)):
            return refusal
        self._call(wanted, call)
        return None

    def _reverse(self, leg: Leg) -> Refusal | None:
        refusal = self.why_barred(leg) or self.stuck(leg.lever) or self.interlocking.lock(leg)
        if not refusal:
            self.moved(leg, "A")
        return refusal

    def _restore(self, leg: Leg) -> Refusal | None:
        # Nothing, not even a collar, keeps a signaller from closing a signal.
        self._call(leg, Call.NONE)
        refusal = self.collar_on(leg.lever) or self.why_held(leg) or self.stuck(leg.lever)
        if not refusal:
            for each in self.tied(leg):
                self.interlocking.release(each)
            self.moved(leg, "neutral")
        return refusal

    def _call(self, leg: Leg, call: Call) -> None:
        if self.box.lock_of(leg).call is not call:
            self.interlocking.call(leg, call)
            self.moved(leg, _NOTCHES[call])
