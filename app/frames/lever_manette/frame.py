"""The table as the simulation reaches it: its commands, and how those who think in routes work it."""

from collections.abc import Callable
from typing import Any, get_args

from app.frames.frame import Collar, Frame, Goal, Listeners, MoveLever, Stroke
from app.frames.lever_manette import commands as do
from app.frames.lever_manette import view
from app.frames.lever_manette.block import Blocks, section_freed
from app.frames.lever_manette.central import CentralPost
from app.frames.lever_manette.controls import controls_of, usable_legs
from app.frames.lever_manette.manettes import Manettes, stop_signal_open
from app.frames.lever_manette.plug import EmergencyBoard
from app.frames.lever_manette.stroke import STOPS, Levers
from app.frames.lever_manette.table import HOME, NORMAL, Table, TableState
from app.frames.lever_manette.together import BothHands
from app.interlocking.box import Permission
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.kernel.refusal import Refusal
from app.kernel.tables import Keyed, Whole
from app.layout.model import Leg, Lever, LeverRole, Sense
from app.layout.station import Station

_MAY_FREE_A_BLOCK = (
    Happened.SECTION_CLEARED,
    Happened.SIGNAL_PROVED,
    Happened.TIME_LOCK_ENDED,
    Happened.ROUTE_RELEASED,
    Happened.SEAL_BROKEN,
    Happened.RESEALED,
    Happened.SUPPLY_CHANGED,
)


class LeverManetteFrame(Frame[TableState]):
    commands = (MoveLever, Collar, *get_args(do.TableCommand))
    notches = (*Frame.notches, *STOPS)
    permissions = (Permission.SET_BACK,)
    signal_releases = False

    def assemble(self) -> None:
        self._controls = controls_of(self.station)
        self._table = table = Table(self.interlocking, self._controls, self.state, self.bus, self.settle)
        self._central = CentralPost(table)
        self._blocks = Blocks(table, self.agenda)
        self._levers = Levers(table, self._central)
        self._manettes = Manettes(table, self._blocks)
        self._both_hands = BothHands(table, self._levers, self._manettes)
        self._board = EmergencyBoard(table)

    @staticmethod
    def at_rest(station: Station) -> TableState:
        controls_of(station)
        return TableState()

    @staticmethod
    def full_stroke(leg: Leg) -> str:
        return "D"

    @staticmethod
    def look(station: Station) -> str:
        return "windows"

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        return view.fittings(station)

    def notch_of(self, lever: Lever) -> str:
        """Its stop; but a lever that is home goes by its manette, as A, C or D."""
        stop = self._table.stop_of(lever)
        if stop != HOME:
            return "neutral" if stop == NORMAL else stop
        place = self._table.place_of(self._controls.manette_of[lever.id])
        return {"upright": "A", "horizontal": "D"}.get(place, "C")

    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        if notch in STOPS:
            return self._levers.move(lever, notch, sense)
        if notch == "neutral":
            return self._both_hands.restore(lever)
        return self._both_hands.give(lever.legs[sense] if sense else self._evident_legs(lever)[0], notch)

    def _evident_legs(self, lever: Lever) -> list[Leg]:
        """More than one, if nothing shows which way a lever is meant."""
        leg = self.leg_of(lever)
        return [leg] if leg else usable_legs(lever)

    # The door

    def check(self, command: Command) -> None:
        match command:
            case MoveLever(id=id) | Collar(id=id) if not self._is_on_the_table(id):
                raise InputError("unknown_thing", thing="lever", id=id)
            case MoveLever(id=id, notch=notch) if notch in self.notches:
                is_vague = not command.sense and len(self._evident_legs(self.station.levers[id])) > 1
                if is_vague and notch in ("A", "C", "D"):
                    raise InputError("direction_needed", id=id)
            case do.MoveManette(id=id):
                if id not in self._controls.manettes:
                    raise InputError("unknown_manette", id=id)
                is_vague = not command.sense and len(self._controls.manettes[id].senses) > 1
                if is_vague and command.to != "upright" and id not in self.state.tilts:
                    raise InputError("direction_needed", id=id)
            case do.AskConsent(id=id) | do.Consent(id=id) if id not in self._central.platforms:
                raise InputError("no_consent_there", id=id)
            case do.LiftConsent() | do.RestoreConsent() if not self._central.platforms:
                raise InputError("not_in_this_box", id=command.do)
            case do.Plug():
                self._board.check(command)
            case _:
                super().check(command)

    def _is_on_the_table(self, id: str) -> bool:
        return id in self.station.levers and self.station.levers[id].role is LeverRole.FITTED

    def positions_for(self, command: Command) -> frozenset[str]:
        match command:
            case MoveLever() | Collar():
                return super().positions_for(command)
            case do.MoveManette(id=id):
                return frozenset(lever.position for lever in self._controls.manettes[id].levers)
            case do.Consent() if self._controls.central:
                return frozenset({self._controls.central})
        return self.positions_with_levers()

    def act(self, command: Command) -> Refusal | None:
        match command:
            case do.MoveManette(id=id, to=to, sense=sense):
                return self._manettes.move(self._controls.manettes[id], to, sense)
            case do.Plug():
                return self._board.plug(command)
            case do.Unplug():
                self._board.unplug()
            case do.AskConsent(id=id):
                self._central.ask(id)
            case do.Consent(id=id, on=on):
                self._central.answer(id, on)
            case do.LiftConsent(reason=reason):
                self._central.lift(reason)
            case do.RestoreConsent():
                self._central.restore()
        return super().act(command)

    def is_waiting(self, refusal: Refusal) -> bool:
        return refusal.code in view.PROOFS_AWAITED or super().is_waiting(refusal)

    # For those who think in routes

    def commands_for(self, stroke: Stroke) -> list[Command]:
        manette = self._controls.manette_of[stroke.leg.lever]
        is_open = stroke.goal is Goal.OPEN
        if manette.is_block:
            if is_open == (manette.id in self.state.tilts):
                return []
            return [do.MoveManette(id=manette.id, to="tilted" if is_open else "upright")]
        return super().commands_for(stroke)

    def open_notch(self, leg: Leg) -> str:
        """Of the lever and its own manette: a block signal beyond is another leg's."""
        return "D" if self._controls.manette_of[leg.lever].distants else "C"

    def preliminaries(self, leg: Leg) -> list[Command]:
        return self._central.preliminaries(leg)

    def invited(self) -> list[Leg]:
        return self._central.invited()

    def chores(self) -> list[Command]:
        chores = self._central.chores()
        for id, tilt in self.state.tilts.items():
            manette = self._controls.manettes[id]
            if self.state.blocks.get(id) or not self._table.leg_under(manette):
                chores.append(do.MoveManette(id=id, to="upright"))
            elif manette.distants and tilt.place == "tilted" and not stop_signal_open(self._table, manette):
                chores.append(do.MoveManette(id=id, to="horizontal"))
        return chores

    def why_barred(self, leg: Leg) -> Refusal | None:
        manette = self._controls.manette_of[leg.lever]
        return self._table.why_not_touch(leg.lever) or (
            section_freed(self._table, manette) if manette.is_block else None
        )

    def instruction(self, leg: Leg) -> dict[str, Any] | None:
        if self._controls.manette_of[leg.lever].is_block:
            return None
        return super().instruction(leg)

    # Wiring and view

    def listeners(self) -> Listeners:
        return {
            **super().listeners(),
            **dict.fromkeys(_MAY_FREE_A_BLOCK, (self._blocks.review,)),
            Happened.SECTION_OCCUPIED: (self._blocks.on_section_occupied,),
        }

    def timers(self) -> dict[Timer, Callable[[str], None]]:
        return {Timer.FRAME: self._blocks.free}

    def tables(self) -> dict[str, Keyed | Whole]:
        return super().tables() | view.tables(self._table, self._central, self.lever_row)
