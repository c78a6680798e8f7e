"""PN-21: when the mains fail the batteries take over, for as long as they last."""

from dataclasses import dataclass
from typing import Literal

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.kernel.faults import SUPPLY, Fault
from app.world.context import Context

Level = Literal["mains", "battery", "low", "none"]

# From each level: how long it lasts, and what follows it.
_DRAIN: dict[Level, tuple[int, Level]] = {"battery": (10 * 60_000, "low"), "low": (5 * 60_000, "none")}


@dataclass(slots=True)
class SupplyState:
    level: Level = "mains"


class Supply:
    def __init__(self, context: Context, state: SupplyState) -> None:
        self._context = context
        self.state = state

    @property
    def live(self) -> bool:
        return self.state.level != "none"

    def on_fault(self, event: Event) -> None:
        if event.detail == Fault.BOX_SUPPLY:
            self._become("battery" if event.kind is Happened.FAULT_BEGAN else "mains")

    def drain(self, _: str) -> None:
        self._become(_DRAIN[self.state.level][1])

    def _become(self, level: Level) -> None:
        self.state.level = level
        self._context.bus.emit(Happened.SUPPLY_CHANGED, level)
        if level in _DRAIN:
            self._context.agenda.set_in(Timer.BATTERY, SUPPLY, _DRAIN[level][0])
        else:
            self._context.agenda.cancel(Timer.BATTERY, SUPPLY)
