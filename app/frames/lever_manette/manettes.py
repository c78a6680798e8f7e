"""The small handles: they choose a direction (BD-2), work a distant (BD-3) or choose a route (BD-4)."""

from app.frames.lever_manette.block import Blocks
from app.frames.lever_manette.controls import Manette
from app.frames.lever_manette.table import HOME, Table, Tilt
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Aspect, Sense


def stop_signal_open(table: Table, manette: Manette) -> Refusal | None:
    leg = table.leg_under(manette)
    if not (leg and leg.signal and table.state.stops[leg.lever] == HOME):
        return refuse("lever_not_home", id=manette.id)
    if table.box.is_open(leg.signal) and table.box.state.proved[leg.signal.id] not in (Aspect.STOP, None):
        return None
    return refuse("stop_signal_closed", id=manette.id, signal=leg.signal.id)


def distants_closed(table: Table, manette: Manette) -> Refusal | None:
    signal = next((id for id in manette.distants if table.box.state.proved[id] is not Aspect.STOP), None)
    return refuse("distant_not_closed", id=manette.id, signal=signal) if signal else None


class Manettes:
    def __init__(self, table: Table, blocks: Blocks) -> None:
        self._table = table
        self._blocks = blocks
        self._tilts = table.state.tilts

    def move(self, manette: Manette, to: str, sense: Sense | None = None) -> Refusal | None:
        """As far as it will go. `sense` may be left out if it is tilted already, or tilts only one way."""
        tilt = self._tilts.get(manette.id)
        sense = sense or (tilt.sense if tilt else manette.senses[0])
        if to != "upright" and sense not in manette.senses:
            return refuse("one_way_manette", id=manette.id)
        if tilt and (to != "horizontal" or tilt.sense is not sense):
            if refusal := self._leave_horizontal(manette, tilt):
                return refusal
            if to == "upright" or tilt.sense is not sense:
                self._set(manette, None)
        if to != "upright" and manette.id not in self._tilts and (refusal := self._tilt(manette, sense)):
            return refusal
        if to == "horizontal" and manette.distants and self._table.place_of(manette) != "horizontal":
            if refusal := self._why_not_raise(manette) or stop_signal_open(self._table, manette):
                return refusal
            self._set(manette, Tilt(sense, "horizontal"))
        return None

    def _leave_horizontal(self, manette: Manette, tilt: Tilt) -> Refusal | None:
        if tilt.place == "horizontal":
            self._set(manette, Tilt(tilt.sense, "returning"))
        if tilt.place != "tilted":
            if refusal := distants_closed(self._table, manette):
                return refusal
            self._set(manette, Tilt(tilt.sense))
        return None

    def _tilt(self, manette: Manette, sense: Sense) -> Refusal | None:
        refusal = self._why_not_raise(manette) or self._why_another_route(manette)
        if not refusal:
            refusal = self._blocks.take(manette) if manette.is_block else self.turn_route(manette, sense)
        if not refusal:
            self._set(manette, Tilt(sense))
        return refusal

    def turn_route(self, manette: Manette, sense: Sense) -> Refusal | None:
        """The route stays locked, but now for a move in this sense."""
        table = self._table
        leg = table.leg_under(manette)
        if leg is None or leg.sense is sense:
            return None
        return table.interlocking.turn_round(leg)

    def _why_not_raise(self, manette: Manette) -> Refusal | None:
        """A collar on one lever does not stop a shared manette from serving the others."""
        leg = self._table.leg_under(manette)
        if leg or len(manette.levers) == 1:
            return self._table.why_not_touch(leg.lever if leg else manette.levers[0].id)
        return refuse("plug_in_use") if self._table.state.plug else None

    def _why_another_route(self, manette: Manette) -> Refusal | None:
        table = self._table
        for id in table.routes_with(manette.levers[0].id):
            other = table.controls.manette_of[id]
            if other is not manette and (other.id in self._tilts or id in table.state.stops):
                return refuse("other_manette", id=manette.id, lever=id)
        return None

    def _set(self, manette: Manette, tilt: Tilt | None) -> None:
        table = self._table
        if tilt:
            self._tilts[manette.id] = tilt
        else:
            del self._tilts[manette.id]
        if leg := table.leg_under(manette):
            table.state.moved_by[leg.lever] = table.bus.author
        table.connect(manette)
        if manette.is_block:
            self._blocks.review()
        what = "upright" if not tilt else tilt.sense if tilt.place == "tilted" else tilt.place
        table.worked(manette.id, f"manette_{what}")
