"""Dependencies that turn an address and a token into a seat, or into 404, 401 or 403."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.requests import HTTPConnection

from app.shifts.classes import Class, Classes
from app.shifts.commands import check_instructor
from app.shifts.errors import BadTokenError
from app.shifts.live.shift import Shift
from app.shifts.registry import Shifts
from app.shifts.roster import Person

Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


@dataclass(frozen=True, slots=True)
class Seat:
    shift: Shift
    person: Person
    token: str


@dataclass(frozen=True, slots=True)
class Lectern:
    """A class, and its instructor's token."""

    group: Class
    token: str


def shifts_of(connection: HTTPConnection) -> Shifts:
    shifts: Shifts = connection.app.state.shifts
    return shifts


def classes_of(connection: HTTPConnection) -> Classes:
    classes: Classes = connection.app.state.classes
    return classes


def token_of(credentials: HTTPAuthorizationCredentials | None) -> str:
    if credentials is None:
        raise BadTokenError("no_token")
    return credentials.credentials


@asynccontextmanager
async def seat_in(connection: HTTPConnection, shift_id: str, token: str | None) -> AsyncIterator[Seat]:
    """The token is checked before the shift is woken, which would set its clock going."""
    shifts = shifts_of(connection)
    roster = await shifts.roster_of(shift_id)
    if token is None:
        raise BadTokenError("no_token")
    roster.holder_of(token)
    async with shifts.using(shift_id) as shift:
        yield Seat(shift, shift.roster.holder_of(token), token)


async def _seat(request: Request, shift_id: str, credentials: Credentials) -> AsyncIterator[Seat]:
    async with seat_in(request, shift_id, credentials.credentials if credentials else None) as seat:
        yield seat


async def _linked_shift(request: Request, shift_id: str, credentials: Credentials) -> AsyncIterator[Shift]:
    """For someone who has a link's token, and no seat yet."""
    shifts = shifts_of(request)
    (await shifts.roster_of(shift_id)).link_of(token_of(credentials))
    async with shifts.using(shift_id) as shift:
        yield shift


AnySeat = Annotated[Seat, Depends(_seat)]
LinkedShift = Annotated[Shift, Depends(_linked_shift)]


async def _instructors_seat(seat: AnySeat) -> Seat:
    check_instructor(seat.person)
    return seat


async def _lectern(request: Request, class_id: str, credentials: Credentials) -> Lectern:
    group = await classes_of(request).find(class_id)
    token = token_of(credentials)
    check_instructor(group.roster.holder_of(token))
    return Lectern(group, token)


InstructorsSeat = Annotated[Seat, Depends(_instructors_seat)]
InstructorsClass = Annotated[Lectern, Depends(_lectern)]
