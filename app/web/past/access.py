"""Like a seat, but in a stored shift: looking at the past must not set a finished shift's clock going."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from starlette.requests import HTTPConnection

from app.shifts.commands import check_instructor
from app.shifts.past.archive import Archive
from app.shifts.past.reels import Record
from app.shifts.roster import Person
from app.web.edge.access import Credentials, token_of
from app.web.edge.gate import admit, admit_seated


@dataclass(frozen=True, slots=True)
class Reader:
    record: Record
    person: Person


def archive_of(connection: HTTPConnection) -> Archive:
    archive: Archive = connection.app.state.archive
    return archive


async def _reader(request: Request, shift_id: str, credentials: Credentials) -> Reader:
    archive = archive_of(request)
    record = await archive.find(shift_id)
    return Reader(record, archive.reader_of(record, token_of(credentials)))


AnyReader = Annotated[Reader, Depends(_reader)]


async def _instructor(reader: AnyReader) -> Reader:
    check_instructor(reader.person)
    return reader


Instructor = Annotated[Reader, Depends(_instructor)]


async def may_upload(request: Request) -> None:
    await admit(request)
    archive_of(request).charge_for_copying()


async def may_fork(request: Request, _: Instructor) -> None:
    await admit_seated(request)
    archive_of(request).charge_for_copying()
