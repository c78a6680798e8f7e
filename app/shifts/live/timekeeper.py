"""What a shift does unasked: it follows the clock, ticks to its screens, and stops waiting for people."""

import asyncio
from contextlib import suppress
from time import monotonic

from app.shifts.errors import ShiftError
from app.shifts.live.attendance import Attendance
from app.shifts.live.audience import Audience
from app.shifts.live.writer import Writer

RUNNING_TICK_S = 1.0
PAUSED_TICK_S = 3.0
UNWATCHED_STORE_S = 5.0  # how often a quiet clock that nobody watches is stored
BATCH_S = 0.02  # events closer together than a screen's frame share one commit


class Timekeeper:
    def __init__(self, writer: Writer, audience: Audience, attendance: Attendance):
        self._writer = writer
        self._audience = audience
        self._attendance = attendance
        self._task: asyncio.Task[None] | None = None

    def start(self) -> None:
        self._task = asyncio.create_task(self._keep_time())

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    @property
    def _paused(self) -> bool:
        return self._writer.clock.paused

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
                self._audience.tick(writer.recorder.time_ms)
            await asyncio.sleep(BATCH_S if self._is_on_time() else 0)

    async def _keep_up(self, is_time_owed: bool) -> None:
        grace_s = self._attendance.grace_left_s()
        with suppress(ShiftError):  # the shift has halted, and says why
            if grace_s is not None and grace_s <= 0:
                await self._writer.write(self._attendance.settle)
            elif not self._paused:
                await (self._writer.catch_up() if is_time_owed else self._writer.run_on())

    def _waits_s(self, stored_at_s: float) -> list[float]:
        """How long until each thing that needs doing. A paused shift that nobody watches has none."""
        waits_s = [self._tick_s() - self._audience.silent_s()] if self._audience else []
        if not self._writer.trouble and (grace_s := self._attendance.grace_left_s()) is not None:
            waits_s.append(grace_s)
        if not self._paused:
            waits_s.append(stored_at_s + UNWATCHED_STORE_S - monotonic())
            if (due_ms := self._writer.recorder.simulation.next_due_ms()) is not None:
                waits_s.append(self._writer.clock.wait_s(due_ms))
        return waits_s

    def _tick_s(self) -> float:
        return PAUSED_TICK_S if self._paused else RUNNING_TICK_S

    def _is_tick_due(self) -> bool:
        return bool(self._audience) and self._audience.silent_s() >= self._tick_s()

    def _is_on_time(self) -> bool:
        writer = self._writer
        return self._paused or -writer.clock.wait_s(writer.recorder.simulation.now_ms) < 5 * BATCH_S
