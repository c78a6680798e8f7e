"""Feeds a stored journal to the assessor, a page at a time. It runs in a worker, on its own connection."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Engine, NullPool, Row, case, create_engine, select

from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.shifts.commands import COMMANDS
from app.shifts.entries import Json
from app.shifts.errors import NotFoundError
from app.shifts.storage.journal import pages, read_setup, unpack
from app.shifts.storage.tables import entries, shifts, snapshots
from app.training.assessment.assessor import Assessor
from app.training.assessment.results import Assessment
from app.training.assessment.yardstick import SCRIPTED
from app.training.setup import Setup

_KINDS = {kind.value: kind for kind in Happened}
_SCRIPTED = {command.model_fields["do"].default for command in SCRIPTED}


class Head(NamedTuple):
    """How far a shift's journal is to be read."""

    shift_id: str
    seq: int
    time_ms: int


@dataclass(frozen=True, slots=True)
class Reading:
    setup: Setup
    snapshot: str  # the first
    script: list[tuple[int, Command]]
    assessment: Assessment


def stored_head(connection: Connection, shift_id: str) -> Head:
    row = connection.execute(select(shifts.c.seq, shifts.c.time_ms).where(shifts.c.id == shift_id)).first()
    if row is None:
        raise NotFoundError("unknown_shift")
    return Head(shift_id, row.seq, row.time_ms)


def read_journal(database_url: str, head: Head) -> Reading | None:
    """None if the shift has been deleted."""
    engine = create_engine(database_url, poolclass=NullPool)
    with engine.connect() as connection:
        setup = read_setup(connection, head.shift_id)
        ours = select(snapshots).where(snapshots.c.shift_id == head.shift_id)
        first = connection.execute(ours.order_by(snapshots.c.seq).limit(1)).first()
    if not (setup and first):
        return None
    snapshot, view = unpack(first.simulation), unpack(first.view)
    assessor, script = Assessor(setup, snapshot, json.loads(view)["people"]), list[tuple[int, Command]]()
    for row in _entries(engine, head, first.seq + 1):
        if row.events:
            assessor.hear(row.time_ms, (_event(event) for event in row.events if event["kind"] in _KINDS))
        elif people := row.changes.get("people"):
            assessor.seat(row.time_ms, people)
        if row.command and row.command["do"] in _SCRIPTED and not row.refusal:
            script.append((row.time_ms, COMMANDS.validate_python(row.command)))
    return Reading(setup, snapshot, script, assessor.close(head.time_ms))


def _entries(engine: Engine, head: Head, from_seq: int) -> Iterator[Row[*tuple[Any, ...]]]:
    # The changes are most of a journal, and only those of the seats, which come with no events, are wanted.
    changes = case((entries.c.events.is_(None), entries.c.changes)).label("changes")
    wanted = select(entries.c.time_ms, entries.c.events, entries.c.command, entries.c.refusal, changes)
    for first, last in pages(from_seq, head.seq):
        page = entries.c.seq.between(first, last)
        with engine.connect() as connection:
            query = wanted.where(entries.c.shift_id == head.shift_id, page).order_by(entries.c.seq)
            rows = connection.execute(query).all()
        yield from rows


def _event(row: Json) -> Event:
    facts = tuple(row.get("facts", {}).items())
    return Event(_KINDS[row["kind"]], row["subject"], row["detail"], row["by"], facts)
