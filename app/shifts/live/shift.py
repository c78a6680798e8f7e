"""A shift in memory: it takes commands and lets people watch."""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress

from app.layout.station import Station
from app.shifts.commands import (
    Advance,
    AnyShiftCommand,
    HandOutDebrief,
    RobotCover,
    SetClock,
    ShiftCommand,
    check_positions,
    check_role,
)
from app.shifts.entries import Entry, Json, state_of
from app.shifts.errors import (
    BadTokenError,
    ConflictError,
    InvalidError,
    ShiftError,
    StorageError,
    TooManyError,
)
from app.shifts.limits import Allowance, Limits
from app.shifts.live.attendance import Attendance, hand_to_robot
from app.shifts.live.audience import Audience, Subscriber
from app.shifts.live.clock import clock_row
from app.shifts.live.people import People
from app.shifts.live.punctuality import Punctuality
from app.shifts.live.recorder import Recorder
from app.shifts.live.timekeeper import Timekeeper
from app.shifts.live.writer import Reclaim, Writer
from app.shifts.roster import Person, Roster
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.simulation.commands import HandToRobot


class Shift:
    def __init__(self, database: Database, recorder: Recorder, limits: Limits, reclaim: Reclaim):
        self.id = recorder.shift_id
        self.station: Station = recorder.simulation.station
        self.audience = Audience()
        self._database = database
        self._limits = limits
        self._writer = Writer(database, recorder, self.audience, reclaim)
        self._attendance = Attendance(self.audience, limits.robot_grace_s)
        self.people = People(self._writer, self._attendance, limits)
        self.punctuality = Punctuality(database, self.id)
        self._allowances: dict[str, Allowance] = {}
        self._one_command = asyncio.Lock()
        self._timekeeper = Timekeeper(self._writer, self.audience, self._attendance)

    @property
    def roster(self) -> Roster:
        return self._writer.recorder.roster

    @property
    def paused(self) -> bool:
        return self._writer.clock.paused

    @property
    def seq(self) -> int:
        return self._writer.recorder.seq

    async def start(self, expected: Iterable[str]) -> None:
        """The positions of those `expected` are kept from the robot while they connect."""
        self._attendance.expect(expected)
        await self._settle()
        self._timekeeper.start()

    async def close(self) -> None:
        """Any screen that is left connects again, and finds the shift wherever it has gone."""
        self._timekeeper.stop()
        with suppress(ShiftError):  # already logged, and everything acknowledged is stored
            await self._writer.close()
        await self.retire(StorageError("another_writer"))

    @property
    def in_trouble(self) -> bool:
        return "trouble" in self._writer.view["shift"]

    @property
    def gone(self) -> ShiftError | None:
        return self._writer.gone

    async def retire(self, why: ShiftError) -> None:
        """Nothing more is written, and every screen is sent away."""
        self._timekeeper.stop()
        await self._writer.retire(why)
        self.audience.follow(Roster({}))

    def halt(self) -> None:
        self._writer.halt("storage")

    def stored_state(self, person: Person) -> Json:
        """As of the last commit. It shares its tables with the shift: read it at once."""
        recorder = self._writer.recorder
        return state_of(self._writer.view, recorder.seq, recorder.time_ms, person.sees_all)

    async def state(self, person: Person, at_ms: int | None = None) -> Json:
        if not self.paused or self._writer.trouble:
            with suppress(ShiftError):  # the state itself then tells of the trouble
                await self._writer.catch_up()
        if at_ms is None:
            return self.stored_state(person)
        first_ms = await self._database.read(journal.start_ms, self.id)
        last_ms = self._writer.recorder.time_ms
        if not first_ms <= at_ms <= last_ms:
            raise InvalidError("outside_shift", first=first_ms, last=last_ms)
        seq, view = await self._database.read(journal.view_at, self.id, at_ms, self.seq)
        return state_of(view, seq, at_ms, person.sees_all)

    async def advise(self, origin: str, destination: str) -> list[Json]:
        return await self._writer.write(lambda recorder: recorder.simulation.advise(origin, destination))

    def charge(self, person: Person) -> None:
        """Counts one command, well formed or not, against its sender."""
        limits = self._limits
        allowance = self._allowances.setdefault(
            person.id, Allowance(limits.command_burst, limits.commands_per_s)
        )
        if not allowance.take():
            raise TooManyError("too_many_commands", limit=limits.commands_per_s)

    async def submit(self, sender: Person, command: AnyShiftCommand, ref: str | None = None) -> Entry:
        """Returns the command's entry once it is stored. A `ref` seen before gets its first entry again."""
        key = f"{sender.id}:{ref}" if ref else None
        async with self._one_command:
            if key and (earlier := await self._entry_with(key)):
                return earlier
            if isinstance(command, Advance):
                check_role(sender, command)
                return await self._advance(sender, command, key)
            return await self._writer.write(lambda recorder: self._obey(recorder, sender.id, command, key))

    @asynccontextmanager
    async def watched_by(self, person: Person) -> AsyncIterator[Subscriber]:
        self._check_room_for(person)
        if self.gone:
            raise self.gone
        self.charge(person)
        subscriber = Subscriber(person, self.stored_state, self._limits.queued_changes)
        self.audience.add(subscriber)
        try:
            await self._settle()
            yield subscriber
        finally:
            self.audience.discard(subscriber)
            self._attendance.expect([person.id])
            await self._settle()

    def _check_room_for(self, person: Person) -> None:
        limits = self._limits
        if sum(each.person.id == person.id for each in self.audience) >= limits.connections_per_seat:
            raise TooManyError("too_many_connections", limit=limits.connections_per_seat)
        if len(self.audience) >= limits.connections_per_shift:
            raise TooManyError("too_many_connections", limit=limits.connections_per_shift)

    async def _entry_with(self, ref: str) -> Entry | None:
        # After trouble, or a move to another node, the journal may hold what this recorder never saw.
        writer = self._writer
        if writer.trouble or writer.gone or await writer.recorder.refs.may_hold(ref):
            return await self._database.read(journal.entry_with_ref, self.id, ref)
        return None

    async def _settle(self) -> None:
        with suppress(ShiftError):  # a shift in trouble can still be watched
            await self._writer.write(self._attendance.settle)

    def _obey(self, recorder: Recorder, sender_id: str, command: AnyShiftCommand, ref: str | None) -> Entry:
        # Looked up only now: the sender may have lost their seat while the command waited its turn.
        sender = recorder.roster.people.get(sender_id)
        if sender is None:
            raise BadTokenError("bad_token")
        check_role(sender, command)
        if isinstance(command, ShiftCommand):
            rows = self._rows_after(recorder, command)
            return recorder.note({"shift": rows} if rows else {}, (), command, sender.name, ref)
        positions = recorder.simulation.positions_for(command)  # raises if it names what does not exist
        check_positions(sender, self.station, positions)
        if isinstance(command, HandToRobot) and recorder.view["shift"]["robot"]["on"]:
            recorder.note({"shift": {"robot": {"on": False}}})
        return recorder.execute(command, sender.name, ref)

    def _rows_after(self, recorder: Recorder, command: ShiftCommand) -> Json:
        """Carries out one of the shift's own commands. Gives the rows of its table that change."""
        match command:
            case SetClock():
                clock = self._writer.clock
                paused = clock.paused if command.paused is None else command.paused
                return {"clock": clock_row(paused, command.speed or clock.speed)} | _trouble_cleared(recorder)
            case Advance():
                return _trouble_cleared(recorder)
            case RobotCover():
                self._attendance.settle(recorder, robot_covers=command.on)
                if not command.on:
                    hand_to_robot(recorder, [])
                return {"robot": {"on": command.on}}
            case HandOutDebrief():
                return {"debrief": _debriefed(recorder)}

    async def _advance(self, sender: Person, command: Advance, ref: str | None) -> Entry:
        """A slice and a commit at a time, so that other shifts go on and memory stays flat."""
        if not self.paused:
            raise ConflictError("not_paused")
        until_ms = self._writer.recorder.time_ms + round(command.seconds * 1000)

        def one_slice(recorder: Recorder) -> Entry | None:
            return self._obey(recorder, sender.id, command, ref) if recorder.run_towards(until_ms) else None

        while (entry := await self._writer.write(one_slice)) is None:
            pass
        return entry


def _debriefed(recorder: Recorder) -> Json:
    """How far trainees may read. It is fixed here, so that nothing which comes later can show in it."""
    if secrets := len(recorder.view["faults"]) + len(recorder.view["planned"]):
        raise ConflictError("faults_stand", count=secrets)
    return {"seq": recorder.seq, "time_ms": recorder.time_ms}


def _trouble_cleared(recorder: Recorder) -> Json:
    return {"trouble": None} if "trouble" in recorder.view["shift"] else {}
