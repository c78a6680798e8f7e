"""The one door for visitors' own files, and the processes in which their stations are first opened.

A station can be made costly to load. So the server opens none that a worker has not opened within its budget.
"""

import asyncio
from collections.abc import Callable
from typing import IO, Annotated, TypeVar, cast

from fastapi import Depends, Request

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_ids, built_in_text
from app.shifts.errors import CrashError, TooManyError
from app.shifts.past.inspection import station_text_in
from app.shifts.workers import Workers
from app.web.edge.gate import admit
from app.web.workshop.drafting import Refused, try_out, within_budget
from app.web.workshop.jobs import MAX_JOBS

T = TypeVar("T")


class DrawingOffice:
    """Its workers stay, unlike a job's, so that a drawing can follow its author's typing."""

    def __init__(self) -> None:
        self._workers = Workers(MAX_JOBS)

    async def run(self, job: Callable[..., T], raw: bytes, *options: object) -> T:
        """`job` takes the file's text, then the options. Raises `InputError`, with the line."""
        try:
            outcome = await self._workers.run(within_budget, job, raw, *options)
        except TooManyError as error:
            raise TooManyError("workshop_busy", limit=MAX_JOBS) from error
        except CrashError as error:
            raise CrashError("unexpected") from error
        if isinstance(outcome, Refused):
            raise outcome.error()
        return cast(T, outcome)

    async def accept_station(self, text: str) -> str:
        """The text as it is to be stored."""
        return await self.run(try_out, text.encode(errors="replace"))

    async def accept_shift_file(self, file: IO[bytes]) -> None:
        """Only its station. The lines of that are not the file's, so a mistake is blamed on the head."""
        text = await asyncio.to_thread(station_text_in, file)
        if await asyncio.to_thread(_is_ours, text):
            return
        try:
            await self.accept_station(text)
        except InputError as error:
            if error.code == "station_too_costly":
                raise
            raise InputError("shift_file_unsound", number=1) from error

    def close(self) -> None:
        self._workers.close()


def _is_ours(station_text: str) -> bool:
    return any(station_text == built_in_text(id) for id in built_in_ids())


async def admit_upload(request: Request) -> DrawingOffice:
    """Every route that works on a visitor's station, layout or locking table comes through here."""
    await admit(request)
    office: DrawingOffice = request.app.state.drawing_office
    return office


Office = Annotated[DrawingOffice, Depends(admit_upload)]
