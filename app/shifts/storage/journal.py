"""The queries that write and read a shift's journal. Each runs inside a transaction of `Database`."""

import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Column, Connection, Row, bindparam, func, insert, select, update

from app.shifts.entries import FORMAT, MARKED_EVENTS, Entry, Json
from app.shifts.errors import ConflictError, NotFoundError, StorageError
from app.shifts.roster import Roster
from app.shifts.storage.doors import index_links
from app.shifts.storage.tables import entries, shifts, snapshots
from app.simulation.moments import apply_changes
from app.training.setup import Setup

PAGE_ENTRIES = 1_000  # what a reader of the whole journal takes at a time
UNFINISHED = -1  # the `seq` of a copy while it is being written
IS_FINISHED = shifts.c.seq != UNFINISHED

_ADD_ENTRIES = insert(entries)
_MOVE_HEAD = update(shifts).where(
    shifts.c.id == bindparam("ours"),
    shifts.c.seq == bindparam("after_seq"),
    shifts.c.time_ms == bindparam("after_ms"),
)


@dataclass(frozen=True, slots=True)
class Snapshot:
    """Everything as it stood after the entry `seq`, as JSON texts."""

    seq: int
    time_ms: int
    view: str
    simulation: str


@dataclass(frozen=True, slots=True)
class StoredShift:
    setup: Setup
    roster: Roster
    seq: int
    time_ms: int
    snapshot: Snapshot  # the latest
    later: list[Entry]


def pages(first_seq: int, last_seq: int) -> Iterator[tuple[int, int]]:
    """The first and last `seq` of each."""
    for first in range(first_seq, last_seq + 1, PAGE_ENTRIES):
        yield first, min(first + PAGE_ENTRIES - 1, last_seq)


def create_shift(
    connection: Connection, shift_id: str, setup: Setup, roster: Roster, first: Snapshot, class_id: str | None
) -> None:
    connection.execute(
        insert(shifts).values(
            id=shift_id,
            format=FORMAT,
            created_at=datetime.now(UTC),
            class_id=class_id,
            setup=asdict(setup),
            roster=roster.as_json(),
            seq=first.seq,
            time_ms=first.time_ms,
        )
    )
    add_snapshot(connection, shift_id, first)


def append(
    connection: Connection,
    shift_id: str,
    after: tuple[int, int],
    new: Sequence[Entry],
    time_ms: int,
    roster: Roster | None,
) -> None:
    """Moves the head only from the `seq` and time at which this writer left it: a stale one is shut out."""
    after_seq, after_ms = after
    head: Json = {"seq": after_seq + len(new), "time_ms": time_ms}
    if roster:
        head["roster"] = roster.as_json()
    moved = connection.execute(
        _MOVE_HEAD, head | {"ours": shift_id, "after_seq": after_seq, "after_ms": after_ms}
    )
    if moved.rowcount != 1:
        raise StorageError("another_writer")
    if roster:
        index_links(connection, "shift", shift_id, roster)
    add_entries(connection, shift_id, new)


def add_entries(connection: Connection, shift_id: str, new: Sequence[Entry]) -> None:
    if new:
        connection.execute(_ADD_ENTRIES, [_entry_row(shift_id, entry) for entry in new])


def add_snapshot(connection: Connection, shift_id: str, snapshot: Snapshot) -> None:
    connection.execute(
        insert(snapshots).values(
            shift_id=shift_id,
            seq=snapshot.seq,
            time_ms=snapshot.time_ms,
            view=zlib.compress(snapshot.view.encode()),
            simulation=zlib.compress(snapshot.simulation.encode()),
        )
    )


def read_setup(connection: Connection, shift_id: str) -> Setup | None:
    row = connection.execute(select(shifts.c.format, shifts.c.setup).where(shifts.c.id == shift_id)).first()
    return stored_setup(row) if row else None


def read_roster(connection: Connection, shift_id: str) -> Roster | None:
    stored = connection.scalar(select(shifts.c.roster).where(shifts.c.id == shift_id, IS_FINISHED))
    return Roster.from_json(stored) if stored else None


def stored_setup(row: Row[*tuple[Any, ...]]) -> Setup:
    if row.format > FORMAT:
        raise ConflictError("newer_format", format=row.format)
    return Setup(**row.setup)


def read_shift(connection: Connection, shift_id: str) -> StoredShift:
    head = connection.execute(select(shifts).where(shifts.c.id == shift_id, IS_FINISHED)).first()
    if head is None:
        raise NotFoundError("unknown_shift")
    setup = stored_setup(head)
    latest = select(snapshots).where(snapshots.c.shift_id == shift_id, snapshots.c.seq <= head.seq)
    row = connection.execute(latest.order_by(snapshots.c.seq.desc()).limit(1)).one()
    snapshot = Snapshot(row.seq, row.time_ms, unpack(row.view), unpack(row.simulation))
    since = select(entries).where(
        entries.c.shift_id == shift_id, entries.c.seq.between(row.seq + 1, head.seq)
    )
    later = [_entry(row) for row in connection.execute(since.order_by(entries.c.seq))]
    return StoredShift(setup, Roster.from_json(head.roster), head.seq, head.time_ms, snapshot, later)


def entry_with_ref(connection: Connection, shift_id: str, ref: str) -> Entry | None:
    row = connection.execute(
        select(entries).where(entries.c.shift_id == shift_id, entries.c.ref == ref)
    ).first()
    return _entry(row) if row else None


def refs(connection: Connection, shift_id: str) -> Sequence[str]:
    ours = select(entries.c.ref).where(entries.c.shift_id == shift_id, entries.c.ref.is_not(None))
    return connection.scalars(ours).all()


def start_ms(connection: Connection, shift_id: str) -> int:
    first = select(snapshots.c.time_ms).where(snapshots.c.shift_id == shift_id, snapshots.c.seq == 0)
    return int(connection.execute(first).scalar_one())


def snapshot_before(
    connection: Connection, shift_id: str, time_ms: int, last_seq: int, *columns: Column[Any]
) -> Row[*tuple[Any, ...]]:
    """The latest up to that moment: its `seq`, its `time_ms` and any other columns asked for."""
    before = select(snapshots.c.seq, snapshots.c.time_ms, *columns).where(
        snapshots.c.shift_id == shift_id, snapshots.c.time_ms <= time_ms, snapshots.c.seq + 0 <= last_seq
    )  # the sum keeps the planner on the index of times
    row = connection.execute(
        before.order_by(snapshots.c.time_ms.desc(), snapshots.c.seq.desc()).limit(1)
    ).first()
    if row is None:
        raise NotFoundError("unknown_shift")
    return row


def view_at(connection: Connection, shift_id: str, time_ms: int, last_seq: int) -> tuple[int, Json]:
    """The recorded view and its `seq`. It reads no further than the next snapshot, however long the shift."""
    ours = snapshots.c.shift_id == shift_id
    seq, _, packed = snapshot_before(connection, shift_id, time_ms, last_seq, snapshots.c.view)
    next_seq = connection.scalar(select(func.min(snapshots.c.seq)).where(ours, snapshots.c.seq > seq))
    since = select(entries.c.seq, entries.c.changes).where(
        entries.c.shift_id == shift_id,
        entries.c.seq.between(seq + 1, next_seq or last_seq),
        entries.c.time_ms <= time_ms,
    )
    view = json.loads(unpack(packed))
    for row in connection.execute(since.order_by(entries.c.seq)):
        apply_changes(view, row.changes)
        seq = row.seq
    return seq, view


def events_between(
    connection: Connection, shift_id: str, first: int, last: int
) -> list[tuple[int, list[Json]]]:
    """The time and the events of each entry that has some, from one `seq` to another."""
    page = select(entries.c.time_ms, entries.c.events).where(
        entries.c.shift_id == shift_id, entries.c.seq.between(first, last), entries.c.events.is_not(None)
    )
    return [(row.time_ms, row.events) for row in connection.execute(page.order_by(entries.c.seq))]


def _entry_row(shift_id: str, entry: Entry) -> Json:
    return {
        "shift_id": shift_id,
        "seq": entry.seq,
        "time_ms": entry.time_ms,
        "changes": entry.changes,
        "events": entry.events or None,
        "command": entry.command,
        "by": entry.by,
        "ref": entry.ref,
        "refusal": entry.refusal,
        "marked": any(event["kind"] in MARKED_EVENTS for event in entry.events) or None,
    }


def _entry(row: Row[*tuple[Any, ...]]) -> Entry:
    return Entry(
        row.seq, row.time_ms, row.changes, row.events or [], row.command, row.by, row.ref, row.refusal
    )


def unpack(packed: bytes) -> str:
    return zlib.decompress(packed).decode()
