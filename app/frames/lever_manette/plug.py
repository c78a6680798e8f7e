"""The emergency board (BD-9). It answers to no locking: having only one plug is its whole safeguard."""

from app.frames.lever_manette.commands import Plug
from app.frames.lever_manette.table import Table
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import SignalKind
from app.layout.station import Station

PLUG = "J"  # Bleynie's letter for it


def sockets(station: Station, kind: str) -> list[str]:
    if kind == "points":
        return [id for id, points in station.points.items() if points.bladed]
    return [
        id for id, signal in station.signals.items() if signal.kind in (SignalKind.MAIN, SignalKind.GROUND)
    ]


class EmergencyBoard:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._state = table.state
        self._interlocking = table.interlocking

    def check(self, command: Plug) -> None:
        station = self._table.box.station
        if command.id not in sockets(station, command.kind):
            raise InputError("no_such_socket", thing=command.kind, id=command.id)
        if command.kind == "points" and command.lie not in (lies := station.points[command.id].lies):
            raise InputError("unknown_lie", id=command.lie or "", known=", ".join(lies))
        if not (self._state.plug or command.reason):
            raise InputError("plug_is_sealed")

    def plug(self, command: Plug) -> Refusal | None:
        table = self._table
        if not self._state.plug:
            if open_leg := next((leg for leg in table.box.held_legs() if table.box.lock_of(leg).call), None):
                return refuse("table_in_use", id=table.controls.manette_of[open_leg.lever].id)
            if command.kind == "points":  # a signal's own release logs the seal
                table.bus.sign(Happened.SEAL_BROKEN, PLUG, command.reason, thing="plug", points=command.id)
        self._pull_out()
        self._state.plug = command.kind, command.id
        if command.kind == "signal":
            self._interlocking.overrides.hold_clear(command.id, command.reason or PLUG)
        elif command.lie:
            self._interlocking.move_plane(command.id, command.lie, force=True)
        table.worked(command.id, f"plug_{command.kind}")
        return None

    def unplug(self) -> None:
        if self._state.plug:
            self._pull_out()
            self._state.plug = None
            self._table.worked(PLUG, "plug_sealed")

    def _pull_out(self) -> None:
        """Points stay where it has put them, but a signal closes."""
        if self._state.plug and self._state.plug[0] == "signal":
            self._interlocking.overrides.reseal(*self._state.plug)
