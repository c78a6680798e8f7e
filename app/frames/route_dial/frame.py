"""A remote zone of route units, called by dialling, and a near zone of notched levers.

A unit is a lever of the station with no handle. `lever` on one stands for all that a hand would do at the
dial to get that leg, which is how scripts, the assistant and the robot work it.
"""

from collections.abc import Callable
from typing import Any, get_args

from app.frames.frame import Collar, Listeners, MoveLever
from app.frames.route_dial import commands as do
from app.frames.route_dial import halves
from app.frames.route_dial.directory import directory_of, is_half, usual_leg
from app.frames.route_dial.lights import Lights
from app.frames.route_dial.state import RouteDialState
from app.frames.route_dial.view import card_of, desk_tables, tripped_breakers
from app.frames.self_releasing import SelfReleasingFrame
from app.interlocking import locking
from app.interlocking.box import Call, Permission
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Keyed, Whole
from app.layout.model import Leg, Lever, Route, Sense
from app.layout.station import Station

ILLUMINATION = "illumination"  # the subject of its timer
ILLUMINATED_MS = 8000
CRANK_FORGOTTEN_MS = 5 * 60_000


class RouteDial(SelfReleasingFrame[RouteDialState]):
    commands = (MoveLever, Collar, *get_args(do.RouteDialCommand))
    permissions = (Permission.SET_BACK, Permission.LONG_TRAIN)
    describes = False
    coloured = True

    def assemble(self) -> None:
        self.directory = directory_of(self.station)
        self._lights = Lights(self.box, self.directory)

    @staticmethod
    def at_rest(station: Station) -> RouteDialState:
        directory_of(station)
        return RouteDialState()

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        directory = directory_of(station)
        return {
            "dial": directory.dial,
            "local_post": directory.local_post,
            "inversion": directory.inversion,
            "breakers": directory.breakers,
            "points": directory.points,
            "card": card_of(directory),
        }

    # The door

    def positions_for(self, command: Command) -> frozenset[str]:
        directory = self.directory
        match command:
            case do.Dial() | do.Transmit():
                return frozenset({directory.dial})
            case do.OpenCabinet() | do.PressLocalButton():
                return frozenset({directory.local_post})
            case do.TakeCrank():
                return frozenset({directory.dial, directory.local_post})
            case do.Illuminate():
                return self.positions_with_levers() - {directory.dial}
        return super().positions_for(command)

    def act(self, command: Command) -> Refusal | None:
        match command:
            case do.Dial(id=number):
                return self._dial_cut_off() or self._select(number)
            case do.Transmit(on=on):
                return self._dial_cut_off() or self._transmit(on)
            case do.PressLocalButton(id=number, on=on):
                closed = None if self.state.cabinet_open else refuse("cabinet_closed")
                return closed or self._unobtainable(number) or self._trigger(number, on)
            case do.OpenCabinet(on=on):
                self._open_cabinet(on)
            case do.TakeCrank(on=on):
                self._take_crank(on)
            case do.Illuminate():
                self._illuminate()
        return super().act(command)

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        if lever.id not in self.directory.units:
            return super().move(lever, sense, notch)
        return self._dial_cut_off() or self._select(lever.id) or self._work(lever, sense, notch)

    # LA-1: the selection line and the command line

    def _dial_cut_off(self) -> Refusal | None:
        return refuse("cabinet_open") if self.state.cabinet_open else None

    def _unobtainable(self, number: str) -> Refusal | None:
        return None if number in self.directory.numbers else refuse("no_such_number", number=number)

    def _select(self, number: str) -> Refusal | None:
        """A wrong number leaves the line on none, so that no command reaches the one before."""
        refusal = self._unobtainable(number)
        if self.state.selected != number:
            self.state.selected = None if refusal else number
            self.bus.sign(Happened.CONTROL_WORKED, number, "dialled")
        return refusal

    def _transmit(self, on: bool) -> Refusal | None:
        number = self.state.selected
        return self._trigger(number, on) if number else refuse("nothing_dialled")

    def _trigger(self, number: str, on: bool) -> Refusal | None:
        directory = self.directory
        if unit := directory.units.get(number):
            return self._command(unit) if on else self._work(unit, None, "neutral")
        if number in directory.permanent:
            return self._make_permanent(number) if on else self._end_permanent(number)
        if number == directory.inversion:
            self._invert(on)
        elif on:
            self._reset_breakers()
        return None

    def _command(self, unit: Lever) -> Refusal | None:
        """Commanded again, a unit clears its signal afresh; a lone first half then gives a shunt (LA-3)."""
        box, held = self.box, self.leg_of(unit)
        if held and box.lock_of(held).used:
            return refuse("unit_in_use", lever=unit.id)
        leg = held or self._leg_for(unit)
        if held and box.lock_of(held).put_back:
            self._work(unit, leg.sense, "A")
        is_first = not held and halves.awaits_other_half(box, leg)
        if refusal := self._work(unit, leg.sense, "A" if is_first else "D"):
            return refusal
        first = halves.first_half_of(box, leg)
        if first and first.id not in self.state.cancelled:
            return super().move(self.station.levers[first.lever], first.sense, "D")
        return None

    def _leg_for(self, unit: Lever) -> Leg:
        if is_half(unit):
            return halves.leg_for(self.box, unit)
        inverse = (leg for leg in unit.legs.values() if self.state.inverted and leg in self.directory.inverse)
        return next(inverse, usual_leg(unit))

    def _work(self, unit: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        before = self.leg_of(unit)
        if before and (notch == "neutral" or sense not in (None, before.sense)):
            for number in self._kept_by(before):
                self._end_permanent(number)
        refusal = self.set_or_cancel(unit, sense, notch)
        leg = self.leg_of(unit)
        if leg and leg is not before and not self.directory.inverse.isdisjoint(unit.legs.values()):
            self._invert(leg in self.directory.inverse)
        return refusal

    def _invert(self, on: bool) -> None:
        if self.directory.inversion and self.state.inverted != on:
            self.state.inverted = on
            detail = "inversion_on" if on else "inversion_off"
            self.bus.sign(Happened.CONTROL_WORKED, self.directory.inversion, detail)

    def _on_released(self, event: Event) -> None:
        if self.station.legs[event.subject] in self.directory.inverse:
            self._invert(False)

    # LA-2: routes that cancel themselves, and those that do not

    def is_done_with(self, leg: Leg) -> bool:
        return leg.lever in self.directory.units and self.box.lock_of(leg).used and not self._kept_by(leg)

    def is_spent(self, leg: Leg) -> bool:
        return super().is_spent(leg) and not self._kept_by(leg)

    def _kept_by(self, leg: Leg) -> list[str]:
        return [number for number in self.state.permanent if leg in self.directory.permanent[number]]

    def _make_permanent(self, number: str) -> Refusal | None:
        """All its units or none. A lever on the line is still worked by hand."""
        legs = [leg for leg in self.directory.permanent[number][::-1] if leg.lever in self.directory.units]
        if refusal := next(filter(None, map(self._why_not_kept, legs)), None):
            return refusal
        if number not in self.state.permanent:
            self.state.permanent.append(number)
            self.bus.sign(Happened.CONTROL_WORKED, number, "permanent_on")
        for leg in legs:
            self._work(self.directory.units[leg.lever], leg.sense, "D")
        self.look_soon()
        return None

    def _why_not_kept(self, leg: Leg) -> Refusal | None:
        held = self.leg_of(self.directory.units[leg.lever])
        if held and held is not leg:
            return refuse("other_sense", lever=held.lever, sense=held.sense)
        refusal = self.why_barred(leg) or self.stuck(leg.lever)
        return refusal or (None if held else locking.first_refusal(locking.SETTING_RULES, self.box, leg))

    def _end_permanent(self, number: str) -> Refusal | None:
        """Its routes stay for one more train."""
        if number in self.state.permanent:
            self.state.permanent.remove(number)
            self.bus.sign(Happened.CONTROL_WORKED, number, "permanent_off")
            self.look_soon()
        return None

    def _clear_again(self) -> None:
        """As an automatic block signal would, once the last train has left all that it covers."""
        for leg in self.box.held_legs():
            lock = self.box.lock_of(leg)
            call, is_due = lock.call, lock.put_back and self._kept_by(leg) and not self.collar_on(leg.lever)
            if call and is_due and not self.box.first_occupied((*leg.sections, *leg.berth)):
                self.interlocking.call(leg, Call.NONE)
                self.interlocking.call(leg, call)
                self.bus.emit(Happened.CONTROL_WORKED, leg.lever, "cleared_again")

    # LA-6: the remote post

    def _open_cabinet(self, on: bool) -> None:
        if self.state.cabinet_open != on:
            self.state.cabinet_open, self.state.selected = on, None
            self.bus.sign(Happened.CONTROL_WORKED, "", "cabinet_opened" if on else "cabinet_closed")

    def _reset_breakers(self) -> None:
        for id in tripped_breakers(self.box, self.directory):
            self.bus.sign(Happened.BREAKER_RESET, id)

    def _take_crank(self, on: bool) -> None:
        if (self.state.crank_taken_ms is not None) != on:
            self.state.crank_taken_ms = self.agenda.now_ms if on else None
            self.bus.sign(Happened.CONTROL_WORKED, "", "crank_taken" if on else "crank_returned")
            for id in self.directory.points:
                self.bus.emit(Happened.MOTOR_SWITCHED, id, "off" if on else "on")

    def why_not_wound(self, points: str) -> Refusal | None:
        is_racked = points in self.directory.points and self.state.crank_taken_ms is None
        return refuse("crank_in_rack", points=points) if is_racked else None

    # For those who think in routes

    def preliminaries(self, leg: Leg) -> list[Command]:
        is_cut_off = self.state.cabinet_open and leg.lever in self.directory.units
        return [do.OpenCabinet(on=False)] if is_cut_off else []

    def chores(self) -> list[Command]:
        taken_ms = self.state.crank_taken_ms
        is_forgotten = taken_ms is not None and self.agenda.now_ms - taken_ms > CRANK_FORGOTTEN_MS
        return [do.TakeCrank(on=False)] if is_forgotten else []

    def instructions(self, route: Route) -> list[dict[str, Any]]:
        """In the order of travel, which is what gives two halves their direction."""
        return super().instructions(route)[::-1]

    # Wiring and view

    def _illuminate(self) -> None:
        self.state.illuminated = True
        self.agenda.set_in(Timer.FRAME, ILLUMINATION, ILLUMINATED_MS)
        self.bus.sign(Happened.CONTROL_WORKED, "", "illuminated")

    def light(self, section: str) -> str:
        return self._lights.of(section, self.state.illuminated)

    def listeners(self) -> Listeners:
        heard = super().listeners()
        return heard | {Happened.ROUTE_RELEASED: (*heard[Happened.ROUTE_RELEASED], self._on_released)}

    def timers(self) -> dict[Timer, Callable[[str], None]]:
        return {Timer.FRAME: self._on_timer}

    def _on_timer(self, subject: str) -> None:
        if subject == ILLUMINATION:
            self.state.illuminated = False
            self.bus.emit(Happened.CONTROL_WORKED, "", "illumination_ended")
        else:
            self.release_spent(subject)
            self._clear_again()

    def tables(self) -> dict[str, Keyed | Whole]:
        return super().tables() | desk_tables(self.box, self.directory, self.state)
