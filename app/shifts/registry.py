"""The shifts of one server: started, brought into memory when someone comes, and put away when left."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from app.layout.loader import load_station
from app.layout.station import Station
from app.shifts.errors import CrashError, NotFoundError, ShiftError, StorageError, TooManyError
from app.shifts.limits import Allowance, Limits
from app.shifts.live.attendance import robot_positions
from app.shifts.live.clock import clock_row
from app.shifts.live.recorder import Recorder
from app.shifts.live.shift import Shift
from app.shifts.roster import Roster
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.shifts.storage.ownership import AdvisoryLocks, Ownership
from app.shifts.tokens import is_id
from app.training.setup import Setup

logger = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Settings:
    paused: bool = False
    speed: float = 1
    robot: bool = False  # it works the positions at which nobody is present


@dataclass(slots=True)
class _Resident:
    shift: Shift
    users: int = 0  # requests and connections under way
    used_at_s: float = field(default_factory=monotonic)
    timer: asyncio.TimerHandle | None = None


class Shifts:
    def __init__(self, database: Database, limits: Limits):
        self.database = database
        self.limits = limits
        self._residents: dict[str, _Resident] = {}
        self._moving: dict[str, asyncio.Task[None]] = {}  # on their way into memory, or out of it
        self._new_shifts = Allowance(limits.new_shift_burst, limits.new_shifts_per_s)
        self.connections = 0
        self._ownership = (
            AdvisoryLocks(database.engine, self._hand_over, self._halt) if database.is_shared else Ownership()
        )

    def __len__(self) -> int:
        """How many are in memory."""
        return len(self._residents)

    @property
    def in_trouble(self) -> int:
        return sum(resident.shift.in_trouble for resident in self._residents.values())

    def charge_for_starting(self) -> None:
        if not self._new_shifts.take():
            raise TooManyError("too_many_new_shifts", limit=self.limits.new_shifts_per_s)

    async def create(
        self,
        setup: Setup,
        roster: Roster,
        settings: Settings,
        class_id: str | None = None,
        expected: Iterable[str] = (),
    ) -> str:
        self.charge_for_starting()
        self._make_room()
        table = {"clock": clock_row(settings.paused, settings.speed), "robot": {"on": settings.robot}}
        recorder = await Recorder.create(self.database, setup, roster, table, class_id)
        await self._move(recorder.shift_id, self._take_on(recorder, expected))
        return recorder.shift_id

    @asynccontextmanager
    async def using(self, shift_id: str) -> AsyncIterator[Shift]:
        """The shift stays in memory, and its clock runs, during the block and for a while after it."""
        if not is_id(shift_id):
            raise NotFoundError("unknown_shift")
        while shift_id not in self._residents:
            await asyncio.shield(self._moving.get(shift_id) or self._move(shift_id, self._load(shift_id)))
        resident = self._residents[shift_id]
        resident.users += 1
        try:
            yield resident.shift
        finally:
            resident.users -= 1
            self._unload_later(resident)

    @contextmanager
    def connection(self) -> Iterator[None]:
        if self.connections >= self.limits.connections:
            raise TooManyError("too_many_connections", limit=self.limits.connections)
        self.connections += 1
        try:
            yield
        finally:
            self.connections -= 1

    async def roster_of(self, shift_id: str) -> Roster:
        """Without waking the shift."""
        if resident := self._residents.get(shift_id):
            return resident.shift.roster
        roster = await self.database.read(journal.read_roster, shift_id) if is_id(shift_id) else None
        if roster is None:
            raise NotFoundError("unknown_shift")
        return roster

    async def station_of(self, shift_id: str) -> Station | None:
        """Without waking the shift."""
        if resident := self._residents.get(shift_id):
            return resident.shift.station
        setup = await self.database.read(journal.read_setup, shift_id) if is_id(shift_id) else None
        return await asyncio.to_thread(load_station, setup.station_text) if setup else None

    async def open_recorder(self, shift_id: str) -> Recorder:
        """Only for a shift that is not in memory, which would have one already."""
        try:
            return await Recorder.open(self.database, shift_id)
        except ShiftError:
            raise
        except Exception as error:
            logger.exception("A shift cannot be opened", extra={"shift": shift_id})
            raise CrashError("damaged") from error

    async def remove(self, shift_id: str, erase: Callable[[], Awaitable[None]]) -> None:
        """Takes it out of memory, and keeps it out until `erase` has deleted what is stored."""

        async def retire_and_erase(resident: _Resident | None) -> None:
            if resident:
                await resident.shift.retire(NotFoundError("unknown_shift"))
            async with self._owning(shift_id):
                await erase()
            await self._release(shift_id)

        while moving := self._moving.get(shift_id):
            await asyncio.wait([moving])
        await asyncio.shield(self._move(shift_id, retire_and_erase(self._residents.pop(shift_id, None))))

    async def close(self) -> None:
        while self._residents or self._moving:
            for resident in list(self._residents.values()):
                self._unload(resident)
            await asyncio.gather(*self._moving.values(), return_exceptions=True)
        await self._ownership.close()

    def _move(self, shift_id: str, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        async def tracked() -> None:
            try:
                await work
            finally:
                del self._moving[shift_id]

        self._moving[shift_id] = asyncio.create_task(tracked())
        return self._moving[shift_id]

    @asynccontextmanager
    async def _owning(self, shift_id: str) -> AsyncIterator[None]:
        """It stays ours after the block, unless that fails."""
        if not await self._ownership.claim(shift_id, insist=True):
            raise StorageError("another_writer")
        try:
            yield
        except BaseException:
            await self._release(shift_id)
            raise

    async def _release(self, shift_id: str) -> None:
        with suppress(StorageError):  # the lock has gone with the database
            await self._ownership.release(shift_id)

    async def _reclaim(self, shift_id: str) -> None:
        """After trouble. Another node may have taken the shift meanwhile, and then keeps it."""
        if not await self._ownership.claim(shift_id, insist=False):
            self._hand_over(shift_id)
            raise StorageError("another_writer")

    def _halt(self, shift_id: str) -> None:
        if resident := self._residents.get(shift_id):
            resident.shift.halt()

    def _hand_over(self, shift_id: str) -> None:
        if resident := self._residents.get(shift_id):
            self._unload(resident)

    async def _take_on(self, recorder: Recorder, expected: Iterable[str]) -> None:
        async with self._owning(recorder.shift_id):
            await self._admit(recorder, expected)

    async def _load(self, shift_id: str) -> None:
        async with self._owning(shift_id):
            recorder = await self.open_recorder(shift_id)
            self._make_room()
            # After a restart, those who were working are on their way back.
            robot = robot_positions(recorder.view)
            people = recorder.roster.people.values()
            await self._admit(recorder, [each.id for each in people if robot.isdisjoint(each.positions)])

    async def _admit(self, recorder: Recorder, expected: Iterable[str]) -> None:
        shift = Shift(self.database, recorder, self.limits, self._reclaim)
        await shift.start(expected)
        logger.info("A shift came into memory", extra={"shift": shift.id, "seq": shift.seq})
        self._residents[shift.id] = _Resident(shift)
        self._unload_later(self._residents[shift.id])

    def _make_room(self) -> None:
        while len(self._residents) >= self.limits.shifts_in_memory:
            unused = [resident for resident in self._residents.values() if not resident.users]
            if not unused:
                raise TooManyError("too_many_shifts", limit=self.limits.shifts_in_memory)
            self._unload(min(unused, key=lambda resident: (not resident.shift.paused, resident.used_at_s)))

    def _unload_later(self, resident: _Resident) -> None:
        def unload_if_unused() -> None:
            if not resident.users:
                self._unload(resident)

        if resident.shift.gone:
            return
        if resident.timer:
            resident.timer.cancel()
        idle_s = self.limits.idle_paused_s if resident.shift.paused else self.limits.idle_running_s
        resident.used_at_s = monotonic()
        resident.timer = asyncio.get_running_loop().call_later(idle_s, unload_if_unused)

    def _unload(self, resident: _Resident) -> None:
        if resident.timer:
            resident.timer.cancel()
        if self._residents.get(resident.shift.id) is resident:
            del self._residents[resident.shift.id]
            self._move(resident.shift.id, self._put_away(resident.shift))

    async def _put_away(self, shift: Shift) -> None:
        await shift.close()
        await self._release(shift.id)
        logger.info("A shift left memory", extra={"shift": shift.id, "seq": shift.seq})
