"""A few processes of low priority, started at the first need, which never outlive the server."""

import asyncio
import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar, TypeVarTuple

from sqlalchemy.exc import SQLAlchemyError

from app.shifts.errors import CrashError, StorageError, TooManyError

WORKERS = 2
NICENESS = 10

Arguments = TypeVarTuple("Arguments")
T = TypeVar("T")

logger = logging.getLogger(__name__)


class Workers:
    def __init__(self, most_waiting: int) -> None:
        self._most_waiting = most_waiting
        self._waiting = 0
        self._pool: ProcessPoolExecutor | None = None
        self._lifeline: tuple[Connection, ...] = ()

    async def run(self, job: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        if self._waiting >= self._most_waiting:
            raise TooManyError("too_many_debriefs", limit=self._most_waiting)
        pool = self._pool or self._start()
        self._waiting += 1
        try:
            return await asyncio.wrap_future(pool.submit(job, *arguments))
        except BrokenExecutor as error:
            logger.error("A worker process has stopped")
            if pool is self._pool:
                self.close()  # the next job starts new ones
            raise CrashError("debrief_failed") from error
        except SQLAlchemyError as error:
            raise StorageError("storage") from error
        finally:
            self._waiting -= 1

    def close(self) -> None:
        pool, self._pool = self._pool, None
        for end in self._lifeline:
            end.close()
        if pool:
            pool.shutdown(cancel_futures=True)

    def _start(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("spawn")  # a fork would copy the server's threads and sockets
        self._lifeline = context.Pipe(duplex=False)
        self._pool = ProcessPoolExecutor(WORKERS, context, _settle_in, self._lifeline[:1])
        return self._pool


def _settle_in(lifeline: Connection) -> None:
    def leave_with_the_server() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=leave_with_the_server, daemon=True).start()
