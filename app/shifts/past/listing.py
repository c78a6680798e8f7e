"""Stored shifts in a list: those whose tokens someone holds, or all of them for the server's keeper."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Row, Select, or_, select

from app.kernel.errors import InputError
from app.layout.loader import load_station
from app.shifts.entries import Json
from app.shifts.errors import ShiftError
from app.shifts.journal import stored_setup
from app.shifts.limits import MAX_LISTED
from app.shifts.roster import Person, Role, Roster
from app.shifts.tables import shifts, snapshots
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
    role: Role | None  # the best among the seats shown


def list_held(connection: Connection, tokens: Mapping[str, Iterable[str]]) -> list[Summary]:
    """`tokens` is by the id of a shift, or of a class, whose instructor has a seat in each of its shifts."""
    hashes = {id: {token_hash(token) for token in held} for id, held in tokens.items()}
    named = _newest_first().where(or_(shifts.c.id.in_(hashes), shifts.c.class_id.in_(hashes)))
    found = []
    for row in connection.execute(named):
        shown = hashes.get(row.id, set()) | hashes.get(row.class_id, set())
        roles = {person.role for person in _people(row) if person.token_hash in shown}
        if roles:
            found.append(_summary(row, next(role for role in Role if role in roles)))
    return found


def list_all(connection: Connection, skip: int) -> list[Summary]:
    return [_summary(row, None) for row in connection.execute(_newest_first().offset(skip).limit(MAX_LISTED))]


def _newest_first() -> Select[*tuple[Any, ...]]:
    first = (snapshots.c.shift_id == shifts.c.id) & (snapshots.c.seq == 0)
    listed = select(shifts, snapshots.c.time_ms.label("start_ms")).join(snapshots, first)
    return listed.where(shifts.c.seq >= 0).order_by(shifts.c.created_at.desc(), shifts.c.id)


def _people(row: Row[*tuple[Any, ...]]) -> list[Person]:
    return list(Roster.from_json(row.roster).people.values())


def _summary(row: Row[*tuple[Any, ...]], role: Role | None) -> Summary:
    station: dict[str, str] = {}
    exercise: dict[str, str] = {}
    with suppress(ShiftError, InputError):  # it can still be deleted
        setup = stored_setup(row)
        station = dict(load_station(setup.station_text).name)
        exercise = read_exercise(setup.exercise_text).name if setup.exercise_text else {}
    created_at = row.created_at if row.created_at.tzinfo else row.created_at.replace(tzinfo=UTC)
    names = [person.name for person in _people(row)]
    return Summary(
        row.id,
        row.class_id,
        created_at,
        station,
        exercise,
        row.start_ms,
        row.time_ms,
        names,
        row.origin,
        role,
    )
