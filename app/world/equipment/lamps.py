"""Signal lamps: what they really show, which is all that a driver goes by."""

from dataclasses import dataclass, field

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault, Thing
from app.layout.model import Aspect
from app.world.context import Context
from app.world.equipment.supply import Supply


@dataclass(slots=True)
class Head:
    wanted: Aspect = Aspect.STOP
    relay: Aspect = Aspect.STOP  # what its relays have taken up
    moving_to: Aspect = Aspect.STOP  # a mechanical signal takes time over that
    shown: Aspect | None = Aspect.STOP


@dataclass(slots=True)
class LampsState:
    heads: dict[str, Head]
    flagged: list[str] = field(default_factory=list)


class SignalLamps:
    def __init__(self, context: Context, state: LampsState, supply: Supply) -> None:
        self._context = context
        self.state = state
        self._supply = supply

    def seen(self, id: str) -> Aspect:
        """A dark signal, or a red flag beside it, means stop."""
        shown = self.state.heads[id].shown
        return Aspect.STOP if shown is None or id in self.state.flagged else shown

    def flag(self, id: str, on: bool) -> None:
        if on and id not in self.state.flagged:
            self.state.flagged.append(id)
            self._context.bus.sign(Happened.FLAG_POSTED, id)
        elif not on and id in self.state.flagged:
            self.state.flagged.remove(id)
            self._context.bus.sign(Happened.FLAG_WITHDRAWN, id)

    def on_commanded(self, event: Event) -> None:
        self.state.heads[event.subject].wanted = Aspect(event.detail)
        self._light(event.subject)

    def on_fault(self, event: Event) -> None:
        fault = Fault(event.detail)
        if fault is Fault.SIGNAL_FILAMENT:
            # PN-21: the spare filament takes over, and only the box is any the wiser.
            alarm = Happened.ALARM_RAISED if event.kind is Happened.FAULT_BEGAN else Happened.ALARM_ENDED
            self._context.bus.emit(alarm, event.subject, "filament")
        elif fault.strikes is Thing.SIGNAL:
            self._light(event.subject)

    def on_supply(self, _: Event) -> None:
        for id in self.state.heads:
            self._light(id)

    def stroke_ends(self, id: str) -> None:
        self._light(id, arrived=True)

    def _light(self, id: str, arrived: bool = False) -> None:
        context, head = self._context, self.state.heads[id]
        has, rules = context.has, context.station.rules
        relay = Aspect.STOP if has(Fault.SIGNAL_WONT_CLEAR, id) else head.wanted
        if relay is Aspect.STOP and has(Fault.SIGNAL_STUCK, id):
            relay = head.relay
        takes_ms = rules.signal_closes_ms if relay is Aspect.STOP else rules.signal_opens_ms
        if arrived or not takes_ms or relay is head.relay:
            context.agenda.cancel(Timer.SIGNAL_MOVES, id)
            head.relay = relay
        elif relay is not head.moving_to:
            context.agenda.set_in(Timer.SIGNAL_MOVES, id, takes_ms)
        head.moving_to = relay
        shown = head.relay if self._supply.live and not has(Fault.SIGNAL_DARK, id) else None
        if shown is not head.shown:
            head.shown = shown
            self._context.bus.emit(Happened.SIGNAL_PROVED if shown else Happened.PROOF_LOST, id, shown or "")
