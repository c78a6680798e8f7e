"""Paris-Nord's fractional levers (PN-3).

Upright is neutral. Pulled is the odd sense and pushed the even one. Each notch asks one thing:

    neutral - A   lock the leg, or release it; the only part of the stroke that a lock can stop
    A - C         clear the stop signal
    C - D         take off the warning, where the lever has one to take off
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from app.interlocking.box import Call
from app.interlocking.interlocking import Interlocking
from app.kernel.events import Bus, Event, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, PlaceKind, Sense, SignalKind

Notch = Literal["neutral", "A", "C", "D"]

_NOTCHES: dict[Call, Notch] = {Call.NONE: "A", Call.PROCEED: "C", Call.FULL: "D"}
_CALLS = {notch: call for call, notch in _NOTCHES.items()}


@lru_cache(maxsize=4096)
def full_stroke(leg: Leg) -> Notch:
    """Only a main signal that can lead somewhere other than a buffer stop has a warning to take off."""
    is_main = leg.signal is not None and leg.signal.kind is SignalKind.MAIN
    return "D" if is_main and _leads_on(leg, ()) else "C"


def _leads_on(leg: Leg, seen: tuple[Leg, ...]) -> bool:
    if leg.destination.kind is PlaceKind.LINE or (
        leg.next_signal and leg.next_signal.kind is SignalKind.MAIN
    ):
        return True
    return leg not in seen and any(_leads_on(onward, (*seen, leg)) for onward in leg.onward)


@dataclass(slots=True)
class FrameState:
    """A lever's position is not here: it is its leg's lock, so the two cannot disagree."""

    moved_by: dict[str, str] = field(default_factory=dict)
    collars: dict[str, str] = field(default_factory=dict)
    stuck: list[str] = field(default_factory=list)


class FractionalFrame:
    def __init__(self, interlocking: Interlocking, state: FrameState, bus: Bus, settle: Callable[[], None]):
        self.interlocking = interlocking
        self.state = state
        self._box = interlocking.box
        self._bus = bus
        self._settle = settle  # lets the world answer between one notch and the next

    def leg_of(self, lever: Lever) -> Leg | None:
        return self._box.locked(lever.legs.values())

    def notch_of(self, leg: Leg | None) -> Notch:
        return _NOTCHES[self._box.lock_of(leg).call] if leg else "neutral"

    def move(self, lever: Lever, sense: Sense | None, notch: Notch) -> Refusal | None:
        """Work a lever as far towards a notch as it will go."""
        now = self.leg_of(lever)
        wanted = None if notch == "neutral" else lever.legs[sense] if sense else now
        if now and now is not wanted and (refusal := self._restore(now)):
            return refusal
        if not wanted:
            return None
        if wanted is not now and (refusal := self._reverse(wanted)):
            return refusal
        call = min(_CALLS[notch], _CALLS[full_stroke(wanted)])
        if call > self._box.lock_of(wanted).call and (refusal := self.collar_on(lever.id)):
            return refusal
        self._call(wanted, call)
        return None

    def _reverse(self, leg: Leg) -> Refusal | None:
        refusal = self.collar_on(leg.lever) or self._stuck(leg) or self.interlocking.lock(leg)
        if not refusal:
            self._moved(leg, "A")
        return refusal

    def _restore(self, leg: Leg) -> Refusal | None:
        # Nothing, not even a collar, keeps a signaller from closing a signal.
        self._call(leg, Call.NONE)
        held = self.collar_on(leg.lever) or self.interlocking.why_held(leg) or self._stuck(leg)
        refusal = held or self.interlocking.release(leg)
        if not refusal:
            self._moved(leg, "neutral")
        return refusal

    def _call(self, leg: Leg, call: Call) -> None:
        if self._box.lock_of(leg).call is not call:
            self.interlocking.call(leg, call)
            self._moved(leg, _NOTCHES[call])

    def _moved(self, leg: Leg, notch: Notch) -> None:
        self.state.moved_by[leg.lever] = self._bus.author
        self._bus.sign(
            Happened.LEVER_MOVED, leg.lever, notch if notch == "neutral" else f"{leg.sense} {notch}"
        )
        self._settle()

    def collar_on(self, lever_id: str) -> Refusal | None:
        return refuse("collar", lever=lever_id) if lever_id in self.state.collars else None

    def _stuck(self, leg: Leg) -> Refusal | None:
        return refuse("lever_stuck", lever=leg.lever) if leg.lever in self.state.stuck else None

    def collar(self, lever_id: str, on: bool, note: str) -> None:
        if on:
            self.state.collars[lever_id] = note
            self._bus.sign(Happened.COLLAR_PUT, lever_id, note)
        elif self.state.collars.pop(lever_id, None) is not None:
            self._bus.sign(Happened.COLLAR_TAKEN, lever_id)

    def on_fault(self, event: Event) -> None:
        if event.detail == Fault.LEVER_LOCK and event.kind is Happened.FAULT_BEGAN:
            self.state.stuck.append(event.subject)
        elif event.detail == Fault.LEVER_LOCK:
            self.state.stuck.remove(event.subject)
