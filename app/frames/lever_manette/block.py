"""A block signal's manette (BD-8): rung back after each train, then locked until the next box frees it."""

from app.frames.lever_manette.controls import Manette, usable_legs
from app.frames.lever_manette.table import Table
from app.kernel.agenda import Agenda, Timer
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg


def leg_of_block(manette: Manette) -> Leg:
    return usable_legs(manette.levers[0])[0]


def section_freed(table: Table, manette: Manette) -> Refusal | None:
    signal = leg_of_block(manette).signal
    if signal and manette.id in table.state.blocks:
        return refuse("block_not_freed", signal=signal.id)
    return None


class Blocks:
    def __init__(self, table: Table, agenda: Agenda) -> None:
        self._table = table
        self._agenda = agenda
        self._states = table.state.blocks
        self.manettes = [manette for manette in table.controls.manettes.values() if manette.is_block]

    def take(self, manette: Manette) -> Refusal | None:
        """Its manette is being tilted."""
        table, leg = self._table, leg_of_block(manette)
        if not table.box.state.powered:
            return refuse("no_current", subject=manette.id)
        refusal = section_freed(table, manette) or table.why_stuck(leg.lever)
        return refusal or (None if table.leg_under(manette) else table.interlocking.lock(leg))

    def on_section_occupied(self, event: Event) -> None:
        for manette in self.manettes:
            if event.subject == leg_of_block(manette).sections[0] and self._table.box.occupied(event.subject):
                self._become(manette.id, ringing=manette.id in self._table.state.tilts)
        self.review()

    def review(self, _: Event | None = None) -> None:
        table = self._table
        for manette in self.manettes:
            leg, is_upright = leg_of_block(manette), manette.id not in table.state.tilts
            if is_upright and table.leg_under(manette):
                table.interlocking.release(leg)  # refused while anything holds it, and then tried again
            if is_upright and self._states.get(manette.id) == "ringing":
                self._become(manette.id, ringing=False)
            is_clear = not table.box.first_occupied(leg.sections + leg.berth)
            if self._states.get(manette.id) != "blocked" or not is_clear:
                self._agenda.cancel(Timer.FRAME, manette.id)
            elif not self._agenda.is_set(Timer.FRAME, manette.id):
                self._agenda.set_in(Timer.FRAME, manette.id, table.controls.block_frees_ms)

    def free(self, manette_id: str) -> None:
        """The train has reached the next box."""
        del self._states[manette_id]
        self._table.bus.emit(Happened.CONTROL_WORKED, manette_id, "block_freed")

    def _become(self, manette_id: str, ringing: bool) -> None:
        self._states[manette_id] = "ringing" if ringing else "blocked"
        self._table.bus.emit(Happened.CONTROL_WORKED, manette_id, f"block_{self._states[manette_id]}")
