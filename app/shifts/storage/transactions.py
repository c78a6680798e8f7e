"""Runs queries in transactions, in threads. A future is given its result only after the commit."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from sqlalchemy import Connection, Engine

T = TypeVar("T")
_Job = tuple[Callable[[Connection], Any], Future[Any]]


class Transactions:
    """One for each query."""

    def __init__(self, engine: Engine, threads: int, name: str):
        self._engine = engine
        self._threads = ThreadPoolExecutor(threads, name)

    def submit(self, query: Callable[[Connection], T]) -> Future[T]:
        return self._threads.submit(self._alone, query)

    def close(self) -> None:
        self._threads.shutdown()

    def _alone(self, query: Callable[[Connection], T]) -> T:
        with self._engine.begin() as connection:
            return query(connection)


class GroupedTransactions(Transactions):
    """Queries that gather during one commit share the next, so that a slow disk is waited for once.

    If one of them fails, all are rolled back and each is run again alone. So a query must have no
    effect but on the database.
    """

    def __init__(self, engine: Engine, name: str):
        super().__init__(engine, 1, name)
        self._waiting: deque[_Job] = deque()

    def submit(self, query: Callable[[Connection], T]) -> Future[T]:
        future: Future[T] = Future()
        self._waiting.append((query, future))
        self._threads.submit(self._run_waiting)
        return future

    def _run_waiting(self) -> None:
        jobs = [self._waiting.popleft() for _ in range(len(self._waiting))]
        if wanted := [(query, future) for query, future in jobs if future.set_running_or_notify_cancel()]:
            self._together(wanted)

    def _together(self, jobs: list[_Job]) -> None:
        results = None
        try:
            with self._engine.begin() as connection:
                results = [query(connection) for query, _ in jobs]
        except Exception as error:
            # A commit that fails may yet have reached the disk, and so is never tried again.
            may_repeat = results is None and len(jobs) > 1
            for query, future in jobs:
                if may_repeat:
                    self._together([(query, future)])
                else:
                    future.set_exception(error)
        else:
            for (_, future), result in zip(jobs, results, strict=True):
                future.set_result(result)
