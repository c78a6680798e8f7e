"""The notches that every frame takes, as a lever and its manettes worked together.

neutral   the lever normal, and its manette upright
A         the lever home, and its manette upright
C         the manette tilted as well
D         and then whatever is left: the manette horizontal, or that of the block signal beyond
"""

from app.frames.lever_manette.manettes import Manettes
from app.frames.lever_manette.stroke import Levers
from app.frames.lever_manette.table import HOME, NORMAL, Table
from app.interlocking import locking
from app.kernel.refusal import Refusal
from app.layout.model import Leg, Lever


class BothHands:
    def __init__(self, table: Table, levers: Levers, manettes: Manettes) -> None:
        self._table = table
        self._levers = levers
        self._manettes = manettes
        self._manette_of = table.controls.manette_of

    def restore(self, lever: Lever) -> Refusal | None:
        """The lever does not wait for the manette, since it closes the signal by itself."""
        manette = self._manette_of[lever.id]
        in_use = self._table.leg_under(manette)
        halted = None if in_use and in_use.lever != lever.id else self._manettes.move(manette, "upright")
        return self._levers.move(lever, NORMAL) or halted

    def give(self, leg: Leg, notch: str) -> Refusal | None:
        lever, manette = self._table.box.station.levers[leg.lever], self._manette_of[leg.lever]
        refusal = locking.line_direction(self._table.box, leg)
        if self._table.stop_of(lever) == NORMAL:
            refusal = refusal or self._begin(lever, leg)
        if notch == "A":
            refusal = refusal or self._manettes.move(manette, "upright")
            refusal = refusal or self._manettes.turn_route(manette, leg.sense)
        elif notch == "C" or self._table.place_of(manette) != "horizontal":
            refusal = refusal or self._manettes.move(manette, "tilted", leg.sense)
        refusal = refusal or self._levers.move(lever, HOME)
        if refusal or notch != "D":
            return refusal
        return self._manettes.move(manette, "horizontal") or self._open_block_beyond(leg)

    def _begin(self, lever: Lever, leg: Leg) -> Refusal | None:
        """No manette is touched for a lever that cannot go: it may be serving another."""
        table, manette = self._table, self._manette_of[lever.id]
        refusal = table.why_not_touch(lever.id) or table.why_stuck(lever.id)
        refusal = refusal or locking.first_refusal(locking.SETTING_RULES, table.box, leg)
        for id in table.routes_with(lever.id):
            if id != lever.id:
                refusal = refusal or self._manettes.move(self._manette_of[id], "upright")
        tilt = table.state.tilts.get(manette.id)
        if tilt.sense is not leg.sense if tilt else lever.id in table.controls.group_of:
            refusal = refusal or self._manettes.move(manette, "tilted", leg.sense)
        return refusal or self._levers.move(lever, "1 bis", leg.sense)

    def _open_block_beyond(self, leg: Leg) -> Refusal | None:
        for manette in (self._manette_of[onward.lever] for onward in leg.onward):
            if manette.is_block:
                if manette.id in self._table.state.blocks:
                    self._manettes.move(manette, "upright")
                return self._manettes.move(manette, "tilted")
        return None
