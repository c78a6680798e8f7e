"""Opening the database, and its migrations."""

import sqlite3
from contextlib import closing

import alembic.command
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect

from app.kernel.errors import InputError
from app.shifts.storage.database import Database
from app.shifts.storage.tables import metadata
from app.shifts.storage.upgrading import migrations_config, revisions
from app.words import explain


def test_the_migrations_build_exactly_the_tables_and_can_be_undone(database_url):
    with (
        closing(Database(database_url)) as database,
        database.engine.begin() as connection,
    ):
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        scripts = ScriptDirectory.from_config(migrations_config(connection)).walk_revisions()
        assert [script.revision for script in scripts][::-1] == revisions()
        alembic.command.downgrade(migrations_config(connection), "base")
        assert inspect(connection).get_table_names() == ["alembic_version"]


def test_the_default_database_is_in_the_users_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "Zoé 100% ?"))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    Database(None).close()
    assert [path.parent.name for path in tmp_path.rglob("cabine.db")] == ["cabine"]


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("cabine.db", "must be given as a URL"),
        ("sqlite://", "in memory"),
        ("abacus://teacher:secret@host/cabine", "no usable driver"),
        ("sqlite+aiosqlite:///{folder}/cabine.db", "no usable driver"),
        ("sqlite:///{folder}/missing/cabine.db", "unable to open"),
        ("sqlite:///{folder}/notes.txt", "not a database"),
        ("sqlite:///{folder}/later.db", "later release"),
    ],
)
def test_a_database_that_cannot_be_used_is_named_clearly(tmp_path, url, cause):
    (tmp_path / "notes.txt").write_text("Not a database at all. " * 20)
    with closing(sqlite3.connect(tmp_path / "later.db")) as later:
        later.executescript(
            "CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('9999')"
        )
    with pytest.raises(InputError) as raised:
        Database(url.format(folder=tmp_path))
    assert cause in explain(raised.value)
    assert "secret" not in explain(raised.value)
