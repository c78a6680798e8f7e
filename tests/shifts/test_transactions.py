"""Writes that share a commit."""

from contextlib import closing, contextmanager
from threading import Event

import pytest
from sqlalchemy import create_engine, event
from sqlalchemy.exc import IntegrityError

from app.shifts.storage.transactions import GroupedTransactions


class Ledger:
    """Numbers are unique. A negative one passes its statement and fails at the commit."""

    def __init__(self, path):
        self.engine, self.commits = create_engine(f"sqlite:///{path}"), []
        event.listen(self.engine, "connect", lambda raw, _: raw.execute("PRAGMA foreign_keys = ON"))
        with self.engine.begin() as connection:
            connection.exec_driver_sql(
                "CREATE TABLE numbers (n PRIMARY KEY, size REFERENCES numbers DEFERRABLE INITIALLY DEFERRED)"
            )
        event.listen(self.engine, "commit", self.commits.append)
        self.transactions = GroupedTransactions(self.engine, "test")

    def add(self, n):
        def query(connection):
            connection.exec_driver_sql("INSERT INTO numbers VALUES (?, ?)", (n, abs(n)))
            return n

        return self.transactions.submit(query)

    def stored(self):
        with self.engine.connect() as connection:
            return connection.exec_driver_sql("SELECT n FROM numbers ORDER BY n").scalars().all()

    @contextmanager
    def busy(self):
        begun, free = Event(), Event()
        self.transactions.submit(lambda _: (begun.set(), free.wait()))
        begun.wait()
        try:
            yield
        finally:
            free.set()

    def close(self):
        self.transactions.close()
        self.engine.dispose()


@pytest.fixture
def ledger(tmp_path):
    with closing(Ledger(tmp_path / "ledger.db")) as ledger:
        yield ledger


def test_writes_that_wait_share_one_commit_and_are_answered_only_after_it(ledger):
    seen = []
    with ledger.busy():
        first, withdrawn, last = ledger.add(1), ledger.add(2), ledger.add(3)
        first.add_done_callback(lambda _: seen.append(ledger.stored()))
        withdrawn.cancel()
    assert (first.result(), last.result()) == (1, 3)
    assert seen == [[1, 3]]
    assert len(ledger.commits) == 2


def test_a_write_that_fails_harms_none_that_came_with_it(ledger):
    with ledger.busy():
        first, repeated, last = ledger.add(1), ledger.add(1), ledger.add(2)
    assert isinstance(repeated.exception(), IntegrityError)
    assert [first.result(), last.result()] == ledger.stored() == [1, 2]


def test_a_commit_that_fails_acknowledges_none_of_its_writes(ledger):
    with ledger.busy():
        writes = [ledger.add(1), ledger.add(-2)]
    assert [type(write.exception()) for write in writes] == [IntegrityError] * 2
    assert ledger.add(3).result() == 3
    assert ledger.stored() == [3]
