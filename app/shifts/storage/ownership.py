"""Which node may write a shift, where several share one PostgreSQL database.

The owner holds an advisory lock, which ends with its connection. The proxy sends all of a shift's requests
to one node, so a node that is asked for another's shift asks for it in turn, and the owner lets it go.
A node that has lost its locks and does not know it yet is shut out by `journal.append`.
"""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from time import monotonic
from typing import Any

from sqlalchemy import Connection, Engine, text
from sqlalchemy.exc import SQLAlchemyError

from app.shifts.errors import StorageError

HEARTBEAT_S = 0.25  # also how soon an owner hears that its shift is wanted
SILENCE_S = 4  # after which the database takes a node for dead, and frees its locks
PATIENCE_S = 2 * SILENCE_S
RETRY_S = 0.05
CHANNEL = "cabine_wanted"

logger = logging.getLogger(__name__)


class Ownership:
    """A server that is alone with its database owns every shift."""

    async def claim(self, shift_id: str, *, insist: bool) -> bool:
        """To insist is to ask the owner for it, and wait."""
        return True

    async def release(self, shift_id: str) -> None:
        pass

    async def close(self) -> None:
        pass


class AdvisoryLocks(Ownership):
    def __init__(self, engine: Engine, on_wanted: Callable[[str], None], on_lost: Callable[[str], None]):
        self._engine = engine
        self._on_wanted = on_wanted
        self._on_lost = on_lost
        self._thread = ThreadPoolExecutor(1, "shift-locks")
        self._turn = asyncio.Lock()
        self._connection: Connection | None = None
        self._held: set[str] = set()
        self._wanted: list[str] = []
        self._heartbeat: asyncio.Task[None] | None = None

    async def claim(self, shift_id: str, *, insist: bool) -> bool:
        give_up_s = monotonic() + PATIENCE_S
        while not await self._try_lock(shift_id):
            if not insist or monotonic() > give_up_s:
                return False
            async with self._turn:
                await self._ask("SELECT pg_notify(:channel, :id)", channel=CHANNEL, id=shift_id)
            await asyncio.sleep(RETRY_S)
        if not self._heartbeat or self._heartbeat.done():
            self._heartbeat = asyncio.create_task(self._beat())
        return True

    async def release(self, shift_id: str) -> None:
        async with self._turn:
            if shift_id in self._held:
                self._held.remove(shift_id)
                await self._ask("SELECT pg_advisory_unlock(:key)", key=int(shift_id, 16))

    async def close(self) -> None:
        async with self._turn:
            self._held.clear()
            await asyncio.get_running_loop().run_in_executor(self._thread, self._hang_up)
        if self._heartbeat:
            self._heartbeat.cancel()

    async def _try_lock(self, shift_id: str) -> bool:
        async with self._turn:
            if not self._held:  # with no heartbeat, the database may have closed the connection
                await asyncio.get_running_loop().run_in_executor(self._thread, self._hang_up)
            lock = "SELECT pg_try_advisory_lock(:key)"
            if shift_id not in self._held and await self._ask(lock, key=int(shift_id, 16)):
                self._held.add(shift_id)
            return shift_id in self._held

    async def _beat(self) -> None:
        while self._held:
            await asyncio.sleep(HEARTBEAT_S)
            async with self._turn:
                try:
                    if self._held:
                        await self._ask("SELECT 1")
                except StorageError:
                    return

    async def _ask(self, query: str, **values: object) -> Any:
        """Only in turn. A failure ends the connection, and so every lock."""
        try:
            answer = await asyncio.get_running_loop().run_in_executor(self._thread, self._run, query, values)
        except SQLAlchemyError as error:
            logger.error("The locks on shifts were lost", extra={"count": len(self._held)})
            lost, self._held = self._held, set()
            for shift_id in lost:
                self._on_lost(shift_id)
            raise StorageError("storage") from error
        wanted, self._wanted = self._wanted, []
        for shift_id in self._held.intersection(wanted):
            self._on_wanted(shift_id)
        return answer

    def _run(self, query: str, values: dict[str, object]) -> Any:
        if self._connection is None:
            self._connection = self._engine.connect().execution_options(isolation_level="AUTOCOMMIT")
            driver: Any = self._connection.connection.driver_connection
            driver.add_notify_handler(self._hear)
            self._connection.execute(text(f"SET idle_session_timeout = '{SILENCE_S}s'"))
            self._connection.execute(text(f"LISTEN {CHANNEL}"))
        return self._connection.scalar(text(query), values)

    def _hear(self, notice: Any) -> None:
        if notice.payload in self._held:  # a node also hears itself ask
            self._wanted.append(notice.payload)

    def _hang_up(self) -> None:
        if self._connection:
            self._connection.invalidate()  # in the pool, it would keep its locks
            self._connection.close()
            self._connection = None
