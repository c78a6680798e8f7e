"""Point machines: they follow their plane, take time over it, and report where the blades really lie."""

from dataclasses import dataclass

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault, Thing
from app.world.context import Context
from app.world.equipment.supply import Supply

SLOW_FACTOR = 8
BREAKER_DELAY_MS = 6000  # PN-21: how long a motor may strain before its breaker trips

_ALARMS = {Fault.POINTS_BREAKER: "breaker", Fault.POINTS_FUSE: "fuse"}


@dataclass(slots=True)
class Machine:
    wanted: str
    lie: str  # while they move, where they came from
    reported: str | None
    moving: bool = False
    clamped: bool = False  # wound home by hand; the motor is cut out until the plane next moves
    switched_off: bool = False  # LA-6: a hand crank is out of its rack


class PointMachines:
    def __init__(self, context: Context, machines: dict[str, Machine], supply: Supply) -> None:
        self._context = context
        self.machines = machines
        self._supply = supply

    def closed_lie(self, id: str) -> str | None:
        """Where the blades would guide a wheel, or None if they stand open."""
        machine = self.machines[id]
        gaping = self._context.has(Fault.POINTS_GAPING, id) and not machine.clamped
        return None if machine.moving or gaping else machine.lie

    def wind(self, id: str, lie: str) -> bool:
        """By hand, whatever the plane says. Jammed blades do not yield."""
        machine = self.machines[id]
        if self._context.has(Fault.POINTS_JAMMED, id) and (machine.moving or lie != machine.lie):
            return False
        self._context.agenda.cancel(Timer.BLADES, id)
        machine.lie, machine.moving, machine.clamped = lie, False, True
        self._context.bus.emit(Happened.BLADES_CLOSED, id, lie)
        self._detect(id)
        return True

    def reset_breaker(self, id: str) -> None:
        self._context.bus.sign(Happened.BREAKER_RESET, id)

    def on_breaker_reset(self, event: Event) -> None:
        id = event.subject
        self._context.end(Fault.POINTS_BREAKER, id)
        if self.machines[id].lie != self.machines[id].wanted:
            self.machines[id].clamped = False
        self._drive(id)

    def on_motor_switched(self, event: Event) -> None:
        self.machines[event.subject].switched_off = event.detail == "off"
        self._drive(event.subject)

    def replace_fuse(self, id: str) -> None:
        self._context.bus.sign(Happened.CONTROL_WORKED, id, "fuse_replaced")
        self._context.end(Fault.POINTS_FUSE, id)

    def on_plane_set(self, event: Event) -> None:
        machine = self.machines[event.subject]
        machine.wanted, machine.clamped = event.detail, False
        if self._context.station.points[event.subject].bladed:
            self._context.agenda.cancel(Timer.BLADES, event.subject)
        else:
            machine.lie = machine.wanted
        self._drive(event.subject)

    def on_fault(self, event: Event) -> None:
        fault = Fault(event.detail)
        if fault in _ALARMS:
            alarm = Happened.ALARM_RAISED if event.kind is Happened.FAULT_BEGAN else Happened.ALARM_ENDED
            self._context.bus.emit(alarm, event.subject, _ALARMS[fault])
        if fault.needs_fuses and self._context.has(Fault.POINTS_CROSSED_WIRES, event.subject):
            # BD-10: both detection relays would be up at once, which is wired to be a short circuit.
            self._context.begin(Fault.POINTS_FUSE, event.subject)
        if fault.strikes is Thing.POINTS:
            # The clamp comes off with a repair, unless it is all that keeps the blades closed.
            mended = event.kind is Happened.FAULT_ENDED
            gaping = self._context.has(Fault.POINTS_GAPING, event.subject)
            if fault is Fault.POINTS_GAPING or (mended and not gaping):
                self.machines[event.subject].clamped = False
            self._drive(event.subject)

    def on_supply(self, _: Event) -> None:
        for id in self.machines:
            self._drive(id)

    def stroke_ends(self, id: str) -> None:
        machine = self.machines[id]
        machine.lie, machine.moving = machine.wanted, False
        self._context.bus.emit(Happened.BLADES_CLOSED, id, machine.lie)
        self._detect(id)

    def breaker_trips(self, id: str) -> None:
        self._context.begin(Fault.POINTS_BREAKER, id)

    def _drive(self, id: str) -> None:
        context, machine = self._context, self.machines[id]
        is_cut_out = machine.clamped or machine.switched_off or context.has(Fault.POINTS_BREAKER, id)
        has_current = self._supply.live and not is_cut_out
        turning = has_current and (machine.moving or machine.lie != machine.wanted)
        straining = turning and context.has(Fault.POINTS_JAMMED, id)
        if not straining:
            context.agenda.cancel(Timer.BREAKER, id)
        elif not context.agenda.is_set(Timer.BREAKER, id):
            context.agenda.set_in(Timer.BREAKER, id, BREAKER_DELAY_MS)
        if straining or not turning:
            context.agenda.cancel(Timer.BLADES, id)
        elif not context.agenda.is_set(Timer.BLADES, id):
            slowness = SLOW_FACTOR if context.has(Fault.POINTS_SLOW, id) else 1
            context.agenda.set_in(Timer.BLADES, id, context.station.rules.points_ms * slowness)
            machine.moving = True
            context.bus.emit(Happened.BLADES_OPENED, id)
        self._detect(id)

    def _can_report(self, id: str) -> bool:
        has, is_fused = self._context.has, self._context.station.rules.fuses
        is_dead = is_fused and (has(Fault.POINTS_FUSE, id) or not self._supply.live)
        return not (is_dead or has(Fault.POINTS_UNDETECTED, id))

    def _detect(self, id: str) -> None:
        machine = self.machines[id]
        lie = self.closed_lie(id) if self._can_report(id) else None
        if lie != machine.reported:
            machine.reported = lie
            self._context.bus.emit(
                Happened.POINTS_DETECTED if lie else Happened.DETECTION_LOST, id, lie or ""
            )
