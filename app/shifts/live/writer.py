"""A shift's one writer: every change is made in turn, stored, and only then shown.

When the database or the simulation fails, the shift stands still at what was last stored and says why.
The next write opens it again from the journal.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from typing import TypeVar

from app.kernel.errors import InputError
from app.shifts.entries import Json
from app.shifts.errors import CrashError, ShiftError, StorageError
from app.shifts.live.audience import Audience
from app.shifts.live.clock import Clock, clock_row
from app.shifts.live.recorder import SNAPSHOT_EVERY, Recorder
from app.shifts.storage.database import Database

MAX_LAG_S = 1.0  # a machine that cannot keep up lets the clock slip, and does not race to make it good

T = TypeVar("T")
Reclaim = Callable[[str], Awaitable[None]]  # raises unless this server may still write that shift

logger = logging.getLogger(__name__)


class Writer:
    def __init__(self, database: Database, recorder: Recorder, audience: Audience, reclaim: Reclaim):
        self.recorder = recorder
        self.clock = Clock(recorder.time_ms, **recorder.view["shift"]["clock"])
        self.trouble: str | None = None  # why the recorder can no longer be trusted
        self.gone: ShiftError | None = None  # why nothing more is written here
        self.wrote = asyncio.Event()
        self._database = database
        self._audience = audience
        self._reclaim = reclaim
        self._turn = asyncio.Lock()

    @property
    def view(self) -> Json:
        view = self.recorder.view
        return view | {"shift": view["shift"] | self._halted()} if self.trouble else view

    async def write(self, action: Callable[[Recorder], T]) -> T:
        """Brings the simulation up to the clock, then acts. An action may object only before it begins."""
        # A caller that goes away must not leave a change half made.
        return await asyncio.shield(self._in_turn(action))

    async def catch_up(self) -> None:
        await self.write(lambda _: None)

    async def run_on(self) -> None:
        """Catches up, but commits only if there is something to show: half of all timers change nothing."""
        await asyncio.shield(self._in_turn(lambda _: None, only_news=True))

    async def close(self) -> None:
        """Ends on a snapshot, so that a later release has nothing to replay."""
        await self.catch_up()
        async with self._turn:
            if not self.trouble:  # a write that failed meanwhile has left the simulation ahead of the journal
                await self._snapshot(after_entries=1)

    async def retire(self, why: ShiftError) -> None:
        async with self._turn:
            self.gone = why

    def halt(self, trouble: str) -> None:
        self.trouble = trouble
        self.clock = Clock(self.recorder.time_ms, True, self.clock.speed)
        self._audience.start_afresh()

    async def _in_turn(self, action: Callable[[Recorder], T], only_news: bool = False) -> T:
        async with self._turn:
            if self.gone:
                raise self.gone
            try:
                if self.trouble:
                    await self._reopen()
                self._run_to_clock()
                try:
                    outcome: T | ShiftError | InputError = action(self.recorder)
                except (ShiftError, InputError) as objection:
                    outcome = objection
                is_stored = self.recorder.has_news or not only_news
                if is_stored:
                    await self._commit()
            except StorageError:
                self.halt("storage")
                raise
            except Exception as error:
                logger.exception("A shift failed", extra={"shift": self.recorder.shift_id})
                self.halt("internal")
                raise CrashError("internal") from error
            if is_stored:
                await self._snapshot(SNAPSHOT_EVERY)
        if isinstance(outcome, ShiftError | InputError):
            raise outcome
        return outcome

    def _run_to_clock(self) -> None:
        if self.clock.paused or self.recorder.run_towards(self.clock.now_ms()):
            return
        reached_ms = self.recorder.simulation.now_ms
        if -self.clock.wait_s(reached_ms) > MAX_LAG_S:
            self.clock = Clock(reached_ms, self.clock.paused, self.clock.speed)

    async def _commit(self) -> None:
        recorder = self.recorder
        roster = recorder.roster
        entries = await recorder.commit()
        setting = self.view["shift"]["clock"]  # it may have been halted during the commit
        if self.clock.paused or setting != clock_row(self.clock.paused, self.clock.speed):
            self.clock = Clock(recorder.time_ms, **setting)
        if recorder.roster is not roster:
            self._audience.follow(recorder.roster)
        self._audience.publish(entries)
        self.wrote.set()

    async def _snapshot(self, after_entries: int) -> None:
        try:
            await self.recorder.snapshot(after_entries)
        except Exception:
            # What was committed stands, and is acknowledged: a snapshot only saves time later.
            logger.exception("A snapshot could not be taken", extra={"shift": self.recorder.shift_id})

    def _halted(self) -> Json:
        return {"clock": clock_row(True, self.clock.speed), "trouble": {"code": self.trouble}}

    async def _reopen(self) -> None:
        await self._reclaim(self.recorder.shift_id)
        recorder = await Recorder.open(self._database, self.recorder.shift_id)
        recorder.note({"shift": self._halted()})
        await recorder.commit()
        self.recorder, self.trouble = recorder, None
        self._audience.follow(recorder.roster)
        self._audience.start_afresh()
