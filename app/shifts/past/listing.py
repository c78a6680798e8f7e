"""Stored shifts in a list: those whose tokens someone holds, or all of them for the server's keeper."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Row, Select, or_, select

from app.kernel.errors import InputError
from app.layout.loader import load_station
from app.shifts.entries import Json
from app.shifts.errors import ShiftError
from app.shifts.limits import MAX_LISTED
from app.shifts.roster import Person, Role, Roster
from app.shifts.storage.journal import IS_FINISHED, stored_setup
from app.shifts.storage.tables import shifts, snapshots
from app.shifts.tokens import token_hash
from app.training.exercise import read_exercise


@dataclass(frozen=True, slots=True)
class Summary:
    id: str
    class_id: str | None
    created_at: datetime
    station: dict[str, str]  # names by language; empty if this release cannot read the shift
    exercise: dict[str, str]
    start_ms: int
    end_ms: int
    people: list[str]
    origin: Json | None
    role: Role | None = None  # the best among the seats shown
    seat: int | None = None  # which of them that is


def list_held(connection: Connection, seats: Sequence[tuple[str, str]]) -> list[Summary]:
    """A seat is an id and a token: a shift's, or a class's, whose instructor sits in each of its shifts."""
    shown = {(id, token_hash(token)): number for number, (id, token) in enumerate(seats)}
    ids = {id for id, _ in seats}
    named = _newest_first().where(or_(shifts.c.id.in_(ids), shifts.c.class_id.in_(ids)))
    found = []
    for row in connection.execute(named):
        held = {
            person.role: shown[id, person.token_hash]
            for person in _people(row)
            for id in (row.id, row.class_id)
            if (id, person.token_hash) in shown
        }
        if best := next((role for role in Role if role in held), None):
            found.append(replace(_summary(row), role=best, seat=held[best]))
    return found


def list_all(connection: Connection, skip: int) -> list[Summary]:
    return [_summary(row) for row in connection.execute(_newest_first().offset(skip).limit(MAX_LISTED))]


def _newest_first() -> Select[*tuple[Any, ...]]:
    first = (snapshots.c.shift_id == shifts.c.id) & (snapshots.c.seq == 0)
    listed = select(shifts, snapshots.c.time_ms.label("start_ms")).join(snapshots, first)
    return listed.where(IS_FINISHED).order_by(shifts.c.created_at.desc(), shifts.c.id)


def _people(row: Row[*tuple[Any, ...]]) -> list[Person]:
    return list(Roster.from_json(row.roster).people.values())


def _summary(row: Row[*tuple[Any, ...]]) -> Summary:
    station: dict[str, str] = {}
    exercise: dict[str, str] = {}
    with suppress(ShiftError, InputError):  # it can still be deleted
        setup = stored_setup(row)
        station = dict(load_station(setup.station_text).name)
        exercise = read_exercise(setup.exercise_text).name if setup.exercise_text else {}
    created_at = row.created_at if row.created_at.tzinfo else row.created_at.replace(tzinfo=UTC)
    names = [person.name for person in _people(row)]
    return Summary(
        row.id, row.class_id, created_at, station, exercise, row.start_ms, row.time_ms, names, row.origin
    )
