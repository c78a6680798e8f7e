"""The queries that make a shift out of another's past, and the one that deletes a shift."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection, Table, delete, func, insert, literal, select, update
from sqlalchemy.sql import ColumnElement

from app.shifts.entries import FORMAT, Entry, Json
from app.shifts.errors import NotFoundError
from app.shifts.past.reels import Record
from app.shifts.roster import Roster
from app.shifts.storage import journal
from app.shifts.storage.doors import index_links
from app.shifts.storage.journal import UNFINISHED, Snapshot
from app.shifts.storage.tables import entries, shifts, snapshots
from app.training.setup import Setup

LONGEST_COPY = timedelta(hours=1)


def begin_copy(connection: Connection, shift_id: str, setup: Setup, origin: Json) -> None:
    """Also clears away copies that a crash cut short. A recent one may be another node's, under way."""
    long_ago = datetime.now(UTC) - LONGEST_COPY
    connection.execute(delete(shifts).where(shifts.c.seq == UNFINISHED, shifts.c.created_at < long_ago))
    connection.execute(
        insert(shifts).values(
            id=shift_id,
            format=FORMAT,
            created_at=datetime.now(UTC),
            setup=asdict(setup),
            roster=Roster({}).as_json(),
            origin=origin,
            seq=UNFINISHED,
            time_ms=0,
        )
    )


def finish_copy(connection: Connection, shift_id: str, roster: Roster, seq: int, time_ms: int) -> None:
    ours = update(shifts).where(shifts.c.id == shift_id)
    connection.execute(ours.values(roster=roster.as_json(), seq=seq, time_ms=time_ms))


def seq_at(connection: Connection, record: Record, time_ms: int) -> int:
    """Of the last entry up to that moment."""
    since = journal.snapshot_before(connection, record.id, time_ms, record.seq).seq
    later = select(func.min(entries.c.seq)).where(
        entries.c.shift_id == record.id,
        entries.c.seq.between(since + 1, record.seq),
        entries.c.time_ms > time_ms,
    )
    first_later = connection.scalar(later)
    return record.seq if first_later is None else int(first_later) - 1


def copy_page(
    connection: Connection, source_id: str, shift_id: str, first: int, last: int, until_ms: int
) -> None:
    """The entries and snapshots from one `seq` to another. A `ref` belongs to a seat, and stays behind."""

    def copy(table: Table, *conditions: ColumnElement[bool]) -> None:
        kept = [column for column in table.c if column.name not in ("shift_id", "ref")]
        rows = select(literal(shift_id), *kept).where(
            table.c.shift_id == source_id, table.c.seq.between(first, last), *conditions
        )
        connection.execute(insert(table).from_select([table.c.shift_id, *kept], rows))

    if not connection.scalar(select(shifts.c.id).where(shifts.c.id == source_id)):
        raise NotFoundError("unknown_shift")  # deleted since the page before
    copy(entries)
    copy(snapshots, snapshots.c.time_ms <= until_ms)


def add_page(connection: Connection, shift_id: str, page: Sequence[Entry | Snapshot]) -> None:
    journal.add_entries(connection, shift_id, [each for each in page if isinstance(each, Entry)])
    for each in page:
        if isinstance(each, Snapshot):
            journal.add_snapshot(connection, shift_id, each)


def delete_shift(connection: Connection, shift_id: str) -> None:
    """Its entries and snapshots go with it, and its links open nothing any more."""
    index_links(connection, "shift", shift_id, Roster({}))
    connection.execute(delete(shifts).where(shifts.c.id == shift_id))
