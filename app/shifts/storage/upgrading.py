"""Brings a database's tables up to date. Alembic is slow to import, so it is loaded only if there is work."""

from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect, text

if TYPE_CHECKING:
    from alembic.config import Config

_LOCK = "SELECT pg_advisory_xact_lock(1935, 1)"  # a pair, which no shift's single key can meet
_PACKAGE = Path(__file__).parents[2]
_IN_WHEEL, _IN_CHECKOUT = _PACKAGE / "migrations", _PACKAGE.parent / "migrations"
_FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT


def upgrade(connection: Connection) -> bool:
    """False, with nothing changed, if the database has had a migration that this release lacks."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(_LOCK)  # nodes may start together
    known, stored = revisions(), _stored_revision(connection)
    if stored not in (None, *known):
        return False
    if stored != known[-1]:
        import alembic.command

        alembic.command.upgrade(migrations_config(connection), "head")
    return True


def revisions() -> list[str]:
    """Oldest first. A migration's file is named after its revision, as in `0002_doors.py`."""
    return sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def migrations_config(connection: Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


def _stored_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    stored: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return stored
