"""What a replay reads. Each query goes through an index, so none grows with the length of the shift."""

import json
from dataclasses import dataclass

from sqlalchemy import Connection, select, true

from app.shifts.entries import MARKED_EVENTS, Json, state_of, visible_events, visible_tables
from app.shifts.errors import InvalidError, NotFoundError
from app.shifts.limits import MAX_MARKS
from app.shifts.roster import Roster
from app.shifts.storage import journal
from app.shifts.storage.tables import entries, shifts, snapshots

_RECALLED_ENTRIES = 200  # before a reel, so that its first moments do not come out of the blue


@dataclass(frozen=True, slots=True)
class Record:
    """A stored shift, as far as it had got when this was read."""

    id: str
    roster: Roster
    origin: Json | None
    seq: int
    start_ms: int
    end_ms: int

    def check_holds(self, time_ms: int) -> None:
        if not self.start_ms <= time_ms <= self.end_ms:
            raise InvalidError("outside_shift", first=self.start_ms, last=self.end_ms)


def read_record(connection: Connection, shift_id: str) -> Record:
    head = select(shifts.c.roster, shifts.c.origin, shifts.c.seq, shifts.c.time_ms)
    row = connection.execute(head.where(shifts.c.id == shift_id, journal.IS_FINISHED)).first()
    if row is None:
        raise NotFoundError("unknown_shift")
    start_ms = journal.start_ms(connection, shift_id)
    return Record(shift_id, Roster.from_json(row.roster), row.origin, row.seq, start_ms, row.time_ms)


def read_marks(connection: Connection, record: Record, last_seq: int) -> list[Json]:
    """The faults, repairs and incidents, oldest first. They are secrets until a debrief has told them."""
    marked = select(entries.c.time_ms, entries.c.events).where(
        entries.c.shift_id == record.id, entries.c.marked == true(), entries.c.seq <= last_seq
    )
    return [
        {"time_ms": row.time_ms} | {name: event[name] for name in ("kind", "subject", "detail")}
        for row in connection.execute(marked.order_by(entries.c.seq).limit(MAX_MARKS))
        for event in row.events
        if event["kind"] in MARKED_EVENTS
    ][:MAX_MARKS]


def debriefed_seq(connection: Connection, record: Record) -> int | None:
    """How far trainees may read, once the debrief is handed out."""
    _, view = journal.view_at(connection, record.id, record.end_ms, record.seq)
    return int(view["shift"]["debrief"]["seq"]) if "debrief" in view["shift"] else None


def read_reel(connection: Connection, record: Record, time_ms: int, sees_all: bool) -> Json:
    """The snapshot before a moment, and the changes up to the next: enough to show any moment between."""
    first = journal.snapshot_before(connection, record.id, time_ms, record.seq, snapshots.c.view)
    following = select(snapshots.c.seq, snapshots.c.time_ms).where(
        snapshots.c.shift_id == record.id, snapshots.c.seq.between(first.seq + 1, record.seq)
    )
    last = connection.execute(following.order_by(snapshots.c.seq).limit(1)).first()
    last_ms = min(last.time_ms - 1, record.end_ms) if last else record.end_ms
    between = select(entries.c.seq, entries.c.time_ms, entries.c.changes, entries.c.events).where(
        entries.c.shift_id == record.id,
        entries.c.seq.between(first.seq + 1, last.seq if last else record.seq),
        entries.c.time_ms <= last_ms,
    )
    changes = (
        {
            "seq": row.seq,
            "time_ms": row.time_ms,
            "changes": visible_tables(row.changes, sees_all),
            "events": visible_events(row.events or [], sees_all),
        }
        for row in connection.execute(between.order_by(entries.c.seq))
    )
    earlier = journal.events_between(connection, record.id, first.seq - _RECALLED_ENTRIES + 1, first.seq)
    recalled = ({"time_ms": at_ms, "events": visible_events(events, sees_all)} for at_ms, events in earlier)
    return {
        "earlier": [each for each in recalled if each["events"]],
        "state": state_of(json.loads(journal.unpack(first.view)), first.seq, first.time_ms, sees_all),
        "changes": [change for change in changes if change["changes"] or change["events"]],
        "last_ms": last_ms,
    }
