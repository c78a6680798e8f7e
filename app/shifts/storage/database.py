"""Opening the database, and running transactions off the event loop."""

import asyncio
import json
import logging
from collections.abc import Callable
from functools import partial
from typing import Any, Concatenate, ParamSpec, TypeVar

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError, NoSuchModuleError, SQLAlchemyError

from app.kernel.errors import InputError
from app.shifts.errors import StorageError
from app.shifts.storage.tables import installation
from app.shifts.storage.transactions import GroupedTransactions, Transactions
from app.shifts.storage.upgrading import upgrade

_THREADS = 4
# A database that has gone silent must fail a command, not hang it; a frozen node must not keep rows locked.
_POSTGRESQL_PATIENCE = {
    "connect_timeout": 5,
    "tcp_user_timeout": 10_000,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "options": "-c idle_in_transaction_session_timeout=10s",
}

P = ParamSpec("P")
T = TypeVar("T")

logger = logging.getLogger(__name__)


class Database:
    """Raises `InputError` unless the database can be opened and brought up to date."""

    def __init__(self, url: str | None):
        self.engine = _open(url or default_url())
        self.is_shared = self.engine.dialect.name == "postgresql"  # other nodes may be using it
        self._readers = Transactions(self.engine, _THREADS, "database-reader")
        # SQLite has one writer at a time, and a queue serves them faster than its own retries do.
        self._writers = (
            Transactions(self.engine, _THREADS, "database-writer")
            if self.is_shared
            else GroupedTransactions(self.engine, "database-writer")
        )

    def salt(self) -> str:
        """What the nodes on this database have in common, and nobody else knows."""
        with self.engine.connect() as connection:
            return str(connection.execute(select(installation.c.salt)).scalar_one())

    async def read(
        self, query: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._run(self._readers, lambda connection: query(connection, *args, **kwargs))

    async def write(
        self, query: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Returns once the transaction is committed. The query may be rolled back and run again."""
        return await self._run(self._writers, lambda connection: query(connection, *args, **kwargs))

    def close(self) -> None:
        self._writers.close()
        self._readers.close()
        self.engine.dispose()

    async def _run(self, transactions: Transactions, work: Callable[[Connection], T]) -> T:
        try:
            return await asyncio.wrap_future(transactions.submit(work))
        except SQLAlchemyError as error:
            logger.error("The database failed", extra={"cause": _cause(error)})
            raise StorageError("storage") from error


def default_url() -> str:
    folder = user_data_path("cabine", appauthor=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError("database_unusable", url=folder, cause=error.strerror) from error
    return URL.create("sqlite", database=str(folder / "cabine.db")).render_as_string()


def _open(text: str) -> Engine:
    engine = _engine(text)
    shown = engine.url.render_as_string(hide_password=True)
    try:
        with engine.begin() as connection:
            is_usable = upgrade(connection)
    except SQLAlchemyError as error:
        engine.dispose()
        raise InputError("database_unusable", url=shown, cause=_cause(error)) from error
    if not is_usable:
        engine.dispose()
        raise InputError("database_too_new", url=shown)
    return engine


def _engine(text: str) -> Engine:
    try:
        url = make_url(text)
        is_sqlite = url.get_backend_name() == "sqlite"
        if is_sqlite and url.database in (None, "", ":memory:"):
            raise InputError("database_in_memory")
        engine = create_engine(
            url,
            json_serializer=partial(json.dumps, separators=(",", ":")),
            connect_args=_patience(url),
            pool_size=2 * _THREADS + 1,
            pool_pre_ping=not is_sqlite,
            hide_parameters=True,
        )
    except (NoSuchModuleError, ImportError) as error:
        raise InputError("database_driver", driver=url.drivername) from error
    except (ArgumentError, ValueError) as error:
        raise InputError("bad_database_url") from error
    if engine.dialect.is_async or engine.dialect.driver not in ("pysqlite", "psycopg"):
        raise InputError("database_driver", driver=url.drivername)
    if is_sqlite:
        event.listen(engine, "connect", _tune_sqlite)
    return engine


def _patience(url: URL) -> dict[str, object]:
    """The URL has the last word."""
    settings = _POSTGRESQL_PATIENCE.items() if url.get_backend_name() == "postgresql" else ()
    return {name: value for name, value in settings if name not in url.query}


def _tune_sqlite(connection: Any, _record: object) -> None:
    # With a write-ahead log, reading the past never holds up a command. FULL survives a power cut.
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _cause(error: SQLAlchemyError) -> str:
    return str(error.orig if isinstance(error, DBAPIError) else error).strip().partition("\n")[0]
