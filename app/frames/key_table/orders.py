"""The stationmaster's order board (AS-11). An order lights a lamp beside a key, and locks nothing."""

from app.frames.key_table.commands import OrderRoute
from app.frames.key_table.grid import Grid
from app.interlocking.box import Box, Call
from app.kernel.command import Command
from app.kernel.events import Bus, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Lever, Sense


class OrderBoard:
    def __init__(self, box: Box, grid: Grid, orders: dict[str, Sense], bus: Bus) -> None:
        self._box = box
        self._grid = grid
        self._orders = orders
        self._bus = bus

    def legs(self) -> list[Leg]:
        return [self._box.station.levers[key].legs[sense] for key, sense in self._orders.items()]

    def give(self, leg: Leg) -> Refusal | None:
        """A train goes one way, so an order takes the place of any other from the same road."""
        if not leg.usable:
            return refuse("against_line", subject=leg.lever, sense=leg.sense)
        if self._is_carried_out(leg):
            return refuse("already_turned", lever=leg.lever)
        if leg not in self.legs():
            for other in [other for other in self.legs() if other.origin is leg.origin]:
                self.take_back(self._box.station.levers[other.lever])
            self._orders[leg.lever] = leg.sense
            self._bus.sign(Happened.CONTROL_WORKED, leg.lever, f"ordered_{leg.sense}")
        return None

    def take_back(self, key: Lever) -> None:
        if self._orders.pop(key.id, None):
            self._bus.sign(Happened.CONTROL_WORKED, key.id, "order_withdrawn")

    def key_turned(self, leg: Leg) -> None:
        if self._orders.get(leg.lever) is leg.sense:
            del self._orders[leg.lever]
            self._bus.emit(Happened.CONTROL_WORKED, leg.lever, "order_done")

    def still_to_order(self, leg: Leg) -> list[Command]:
        has_manette = self._grid.stationmaster and leg.lever in self._grid.cells
        if not has_manette or leg in self.legs() or self._is_carried_out(leg):
            return []
        return [OrderRoute(id=leg.lever, sense=leg.sense)]

    def chores(self) -> list[Command]:
        """An order for a train that is no longer there is taken back."""
        idle = (leg for leg in self.legs() if not self._box.first_occupied(leg.origin.sections))
        return [OrderRoute(id=leg.lever) for leg in idle]

    def _is_carried_out(self, leg: Leg) -> bool:
        """The key is turned that way, and its train has yet to come."""
        lock = self._box.lock_of(leg) if self._box.held([leg]) else None
        return lock is not None and not lock.used and lock.call is not Call.NONE
