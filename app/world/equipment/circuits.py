"""Track circuits: what they report of the wheels that are on them."""

from collections import Counter
from dataclasses import dataclass, field

from app.kernel.agenda import Timer
from app.kernel.chance import chance
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault, Thing
from app.world.context import Context

FLICKER_ON_MS = (400, 2500)
FLICKER_OFF_MS = (3000, 15_000)


@dataclass(slots=True)
class CircuitsState:
    reported: list[str] = field(default_factory=list)
    flickering_on: list[str] = field(default_factory=list)


class TrackCircuits:
    def __init__(self, context: Context, state: CircuitsState) -> None:
        self._context = context
        self._state = state
        self.wheels: Counter[str] = Counter()  # by section; the trains keep it true

    def refresh(self, section: str) -> None:
        has, state = self._context.has, self._state
        shunted = self.wheels[section] > 0 and not has(Fault.SECTION_BLIND, section)
        occupied = shunted or has(Fault.SECTION_OCCUPIED, section) or section in state.flickering_on
        if occupied and section not in state.reported:
            state.reported.append(section)
            self._context.bus.emit(Happened.SECTION_OCCUPIED, section)
        elif not occupied and section in state.reported:
            state.reported.remove(section)
            self._context.bus.emit(Happened.SECTION_CLEARED, section)

    def on_fault(self, event: Event) -> None:
        fault = Fault(event.detail)
        if fault is Fault.SECTION_FLICKERING:
            self.flicker(event.subject)
        elif fault.strikes is Thing.SECTION:
            self.refresh(event.subject)

    def flicker(self, section: str) -> None:
        context, on = self._context, self._state.flickering_on
        failing = context.has(Fault.SECTION_FLICKERING, section)
        if section in on:
            on.remove(section)
        elif failing:
            on.append(section)
        if failing:
            draw = chance(context.seed, "flicker", section, context.agenda.now_ms)
            lasts_ms = draw.randint(*(FLICKER_ON_MS if section in on else FLICKER_OFF_MS))
            context.agenda.set_in(Timer.FLICKER, section, lasts_ms)
        else:
            context.agenda.cancel(Timer.FLICKER, section)
        self.refresh(section)
