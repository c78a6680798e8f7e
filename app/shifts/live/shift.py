"""A shift in memory: it keeps time, takes commands, and lets people watch."""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress
from time import monotonic

from app.layout.station import Station
from app.shifts.commands import (
    Advance,
    AnyShiftCommand,
    HandOutDebrief,
    RobotCover,
    SetClock,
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
from app.shifts.live.writer import Reclaim, Writer
from app.shifts.roster import Person, Role, Roster
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.simulation.commands import HandToRobot

RUNNING_TICK_S = 1.0
PAUSED_TICK_S = 3.0
UNWATCHED_STORE_S = 5.0  # how often a quiet clock that nobody watches is stored
BATCH_S = 0.02  # events closer together than a screen's frame share one commit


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
        self._timekeeper: asyncio.Task[None] | None = None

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
        self._timekeeper = asyncio.create_task(self._keep_time())

    async def close(self) -> None:
        """Any screen that is left connects again, and finds the shift wherever it has gone."""
        if self._timekeeper:
            self._timekeeper.cancel()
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
        if self._timekeeper:
            self._timekeeper.cancel()
        await self._writer.retire(why)
        self.audience.follow(Roster({}))

    def halt(self) -> None:
        self._writer.halt("storage")

    def stored_state(self, person: Person) -> Json:
        """As of the last commit. It shares its tables with the shift: read it at once."""
        recorder = self._writer.recorder
        return state_of(self._writer.view, recorder.seq, recorder.time_ms, person.role is Role.INSTRUCTOR)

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
        return state_of(view, seq, at_ms, person.role is Role.INSTRUCTOR)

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
        match command:
            case SetClock():
                clock = self._writer.clock
                paused = clock.paused if command.paused is None else command.paused
                changes = {"clock": clock_row(paused, command.speed or clock.speed)} | _trouble_cleared(
                    recorder
                )
                return recorder.note({"shift": changes}, (), command, sender.name, ref)
            case Advance():
                cleared = _trouble_cleared(recorder)
                return recorder.note({"shift": cleared} if cleared else {}, (), command, sender.name, ref)
            case RobotCover():
                self._attendance.settle(recorder, robot_covers=command.on)
                if not command.on:
                    hand_to_robot(recorder, [])
                return recorder.note({"shift": {"robot": {"on": command.on}}}, (), command, sender.name, ref)
            case HandOutDebrief():
                return recorder.note(
                    {"shift": {"debrief": _debriefed(recorder)}}, (), command, sender.name, ref
                )
        recorder.simulation.check(command)
        check_positions(sender, self.station, recorder.simulation.positions_for(command))
        if isinstance(command, HandToRobot) and recorder.view["shift"]["robot"]["on"]:
            recorder.note({"shift": {"robot": {"on": False}}})
        return recorder.execute(command, sender.name, ref)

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

    async def _keep_time(self) -> None:
        writer = self._writer
        stored_at_s = monotonic()
        while True:
            writer.wrote.clear()
            waits_s = self._waits_s(stored_at_s)
            if not waits_s or min(waits_s) > 0:
                # Any write may bring the next event forward, so it makes this look again.
                with suppress(TimeoutError):
                    async with asyncio.timeout(min(waits_s, default=None)):
                        await writer.wrote.wait()
                continue
            stored_ms = writer.recorder.time_ms
            is_time_owed = self._is_tick_due() or monotonic() >= stored_at_s + UNWATCHED_STORE_S
            if not writer.trouble:
                await self._keep_up(is_time_owed)
            if is_time_owed or writer.recorder.time_ms != stored_ms:
                stored_at_s = monotonic()
            if is_time_owed and self._is_tick_due():
                self.audience.tick(writer.recorder.time_ms)
            await asyncio.sleep(BATCH_S if self._is_on_time() else 0)

    async def _keep_up(self, is_time_owed: bool) -> None:
        grace_s = self._attendance.grace_left_s()
        if grace_s is not None and grace_s <= 0:
            await self._settle()
        elif not self.paused:
            with suppress(ShiftError):
                await (self._writer.catch_up() if is_time_owed else self._writer.run_on())

    def _waits_s(self, stored_at_s: float) -> list[float]:
        """How long until each thing that needs doing. A paused shift that nobody watches has none."""
        waits_s = [self._tick_s() - self.audience.silent_s()] if self.audience else []
        if not self._writer.trouble and (grace_s := self._attendance.grace_left_s()) is not None:
            waits_s.append(grace_s)
        if not self.paused:
            waits_s.append(stored_at_s + UNWATCHED_STORE_S - monotonic())
            if (due_ms := self._writer.recorder.simulation.next_due_ms()) is not None:
                waits_s.append(self._writer.clock.wait_s(due_ms))
        return waits_s

    def _tick_s(self) -> float:
        return PAUSED_TICK_S if self.paused else RUNNING_TICK_S

    def _is_tick_due(self) -> bool:
        return bool(self.audience) and self.audience.silent_s() >= self._tick_s()

    def _is_on_time(self) -> bool:
        writer = self._writer
        return self.paused or -writer.clock.wait_s(writer.recorder.simulation.now_ms) < 5 * BATCH_S


def _debriefed(recorder: Recorder) -> Json:
    """How far trainees may read. It is fixed here, so that nothing which comes later can show in it."""
    if secrets := len(recorder.view["faults"]) + len(recorder.view["planned"]):
        raise ConflictError("faults_stand", count=secrets)
    return {"seq": recorder.seq, "time_ms": recorder.time_ms}


def _trouble_cleared(recorder: Recorder) -> Json:
    return {"trouble": None} if "trouble" in recorder.view["shift"] else {}
