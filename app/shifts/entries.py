"""A line of the journal, and how much of it a trainee may see."""

from dataclasses import dataclass, field
from typing import Any

from app.kernel.events import Happened
from app.simulation.moments import INSTRUCTOR_TABLES

# Raise it when an older release could no longer read what is stored, and keep reading the older formats.
FORMAT = 1

MARKED_EVENTS = (Happened.FAULT_BEGAN, Happened.FAULT_ENDED, Happened.INCIDENT)  # on a replay's timeline

Json = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Entry:
    seq: int
    time_ms: int
    changes: Json = field(default_factory=dict)
    events: list[Json] = field(default_factory=list)
    command: Json | None = None
    by: str = ""
    ref: str | None = None  # the sender's id and their own reference
    refusal: Json | None = None


def event_row(kind: str, subject: str, detail: str = "", by: str = "", secret: bool = False) -> Json:
    return {"kind": str(kind), "subject": subject, "detail": detail, "by": by, "secret": secret}


def visible_tables(tables: Json, sees_all: bool) -> Json:
    """Of a state, or of a change to it."""
    return {name: table for name, table in tables.items() if sees_all or name not in INSTRUCTOR_TABLES}


def visible_events(events: list[Json], sees_all: bool) -> list[Json]:
    return [event for event in events if sees_all or not event["secret"]]


def state_of(view: Json, seq: int, time_ms: int, sees_all: bool) -> Json:
    return {"seq": seq, "time_ms": time_ms} | visible_tables(view, sees_all)


def difference(old: Json, new: Json) -> Json:
    """The change that turns the tables of `old` into those of `new`. It leaves other tables alone."""
    changes = {}
    for name, table in new.items():
        before = old.get(name)
        if table == before:
            continue
        if isinstance(table, dict) and isinstance(before, dict):
            gone = dict.fromkeys(before.keys() - table.keys())
            changes[name] = gone | {id: row for id, row in table.items() if before.get(id) != row}
        else:
            changes[name] = table
    return changes
