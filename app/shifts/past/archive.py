"""Who may look at a stored shift, and the making of new shifts from old ones."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from itertools import islice
from typing import IO

from app.shifts.entries import Entry, Json, event_row
from app.shifts.errors import NotFoundError, StorageError, TooManyError
from app.shifts.limits import Allowance
from app.shifts.live.attendance import hand_to_robot, robot_positions
from app.shifts.live.clock import clock_row
from app.shifts.past import copies
from app.shifts.past.inspection import ShiftFile
from app.shifts.past.reels import Record, read_record
from app.shifts.registry import Shifts
from app.shifts.roster import Person, Role, Roster
from app.shifts.storage import journal
from app.shifts.storage.journal import Snapshot
from app.shifts.tokens import is_id, is_same_secret, new_id
from app.training.setup import Setup

_PAGE_LINES = 200  # stored in one transaction, between which the live shifts get their turn


class Archive:
    def __init__(self, shifts: Shifts, keepers_key: str):
        self._keepers_key = keepers_key
        self._shifts = shifts
        self._database = shifts.database
        self._copies = Allowance(shifts.limits.copy_burst, shifts.limits.copies_per_s)
        self._one_copy = asyncio.Lock()

    async def find(self, shift_id: str) -> Record:
        if not is_id(shift_id):
            raise NotFoundError("unknown_shift")
        return await self._database.read(read_record, shift_id)

    def reader_of(self, record: Record, token: str) -> Person:
        """The keeper reads as the shift's instructor."""
        is_keeper = is_same_secret(token, self._keepers_key)
        return record.roster.instructor if is_keeper else record.roster.holder_of(token)

    def charge_for_copying(self) -> None:
        if not self._copies.take():
            raise TooManyError("too_many_copies")

    async def setup_of(self, record: Record) -> Setup:
        setup = await self._database.read(journal.read_setup, record.id)
        if setup is None:
            raise NotFoundError("unknown_shift")
        return setup

    async def fork(self, record: Record, at_ms: int, roster: Roster, *, keep_robot: bool) -> str:
        """A paused shift with the same past up to `at_ms`. The original is only read."""
        record.check_holds(at_ms)
        origin = {"kind": "fork", "shift": record.id, "time_ms": at_ms}
        async with self._copying(await self.setup_of(record), origin) as shift_id:
            seq = await self._database.read(copies.seq_at, record, at_ms)
            for first, last in journal.pages(0, seq):
                await self._database.write(copies.copy_page, record.id, shift_id, first, last, at_ms)
            await self._database.write(copies.finish_copy, shift_id, roster, seq, at_ms)
            await self._take_up(shift_id, "shift_forked", keep_robot)
        return shift_id

    async def take_in(self, upload: IO[bytes], roster: Roster) -> str:
        """A paused shift from a file. Nothing is stored until all of it has been checked."""
        async with self._one_copy:
            file = await asyncio.to_thread(ShiftFile, upload, self._shifts.limits.file_check_s)
        async with self._copying(file.setup, {"kind": "file", "time_ms": file.time_ms}) as shift_id:
            lines = file.journal()
            while page := await asyncio.to_thread(_next_page, lines):
                await self._database.write(copies.add_page, shift_id, page)
            await self._database.write(copies.finish_copy, shift_id, roster, file.seq, file.time_ms)
            await self._take_up(shift_id, "shift_imported", keep_robot=True)
        return shift_id

    async def delete(self, record: Record) -> None:
        await self._shifts.remove(record.id, lambda: self._database.write(copies.delete_shift, record.id))

    @asynccontextmanager
    async def _copying(self, setup: Setup, origin: Json) -> AsyncIterator[str]:
        """Gives the new shift's id. If the block fails, nothing is left of it."""
        shift_id = new_id()
        async with self._one_copy:
            await self._database.write(copies.begin_copy, shift_id, setup, origin)
            try:
                yield shift_id
            except BaseException:
                with suppress(StorageError):
                    await asyncio.shield(self._database.write(copies.delete_shift, shift_id))
                raise

    async def _take_up(self, shift_id: str, event_kind: str, keep_robot: bool) -> None:
        """Stops the clock, and seats the new people: the instructor wherever the robot is not."""
        recorder = await self._shifts.open_recorder(shift_id)
        settings, everywhere = recorder.view["shift"], tuple(recorder.simulation.station.positions)
        robots = robot_positions(recorder.view) if keep_robot else set()
        instructor = recorder.roster.instructor
        seated = [replace(instructor, positions=tuple(id for id in everywhere if id not in robots))]
        seated += [
            replace(person, positions=everywhere if person.role is Role.SIGNALLER else ())
            for person in recorder.roster.people.values()
            if person is not instructor
        ]
        recorder.replace_roster(Roster.of(seated))
        # Whatever else the table held, such as a debrief handed out, was the original's.
        fresh = {"clock": clock_row(True, 1), "robot": {"on": keep_robot and settings["robot"]["on"]}}
        recorder.note(
            {"shift": dict.fromkeys(settings) | fresh}, [event_row(event_kind, "", by=instructor.name)]
        )
        seats = {person.id: person.seat() | {"present": False} for person in seated}
        recorder.note({"people": dict.fromkeys(recorder.view["people"]) | seats})
        if not keep_robot:
            hand_to_robot(recorder, [])
        await recorder.commit()
        await recorder.snapshot(after_entries=1)


def _next_page(lines: Iterator[Entry | Snapshot]) -> list[Entry | Snapshot]:
    return list(islice(lines, _PAGE_LINES))
