"""Replaying, forking, exporting, importing, listing and deleting shifts."""

from dataclasses import asdict
from tempfile import TemporaryFile
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from fastapi.responses import JSONResponse, StreamingResponse

from app.shifts.limits import MAX_SHIFT_FILE_BYTES, MAX_UPLOAD_BYTES
from app.shifts.past import listing, reels, shiftfile
from app.shifts.roster import Role
from app.web.api.description import failures, takes
from app.web.api.starting import new_seats
from app.web.edge.access import shifts_of
from app.web.edge.bodies import copy_body, read_json
from app.web.edge.gate import admit, gate_of
from app.web.edge.rendering import language_of
from app.web.past.access import AnyReader, Instructor, archive_of, may_fork, may_upload
from app.web.past.schemas import CopiedShift, HeldSeats, KeepersKey, NewFork, PastShift, Reel, Timeline
from app.web.workshop.uploads import Office

_FILE = {"content": {"application/gzip": {"schema": {"type": "string", "format": "binary"}}}}
_MOST_SKIPPED = 10**9

router = APIRouter(prefix="/api/shifts", tags=["Past shifts"], responses=failures(404, 429, 503))


def _roles(alone: Annotated[bool, Query(description="Seat only the instructor.")] = False) -> list[Role]:
    """The pages ask to be `alone`: a seat that nobody will take would be listed among the people."""
    return [Role.INSTRUCTOR] if alone else list(Role)


Roles = Annotated[list[Role], Depends(_roles)]


@router.get("", dependencies=[Depends(admit)], responses=failures(401))
async def list_every_shift(
    request: Request, skip: Annotated[int, Query(ge=0, le=_MOST_SKIPPED)] = 0
) -> list[PastShift]:
    """With the passphrase, where there is one: a page of all the shifts, the newest first."""
    return _listed(request, await shifts_of(request).database.read(listing.list_all, skip))


@router.get("/key", dependencies=[Depends(admit)], responses=failures(401))
async def read_keepers_key(request: Request) -> KeepersKey:
    """With the passphrase, where there is one: a token to replay, export, fork or delete any shift."""
    return KeepersKey(key=gate_of(request).key)


@router.post("/held", responses=failures(413), openapi_extra=takes(HeldSeats))
async def list_held_shifts(request: Request) -> list[PastShift]:
    """The shifts in which these tokens have a seat, the newest first. Any other token is passed over."""
    seats = [(seat.id, seat.token) for seat in (await read_json(request, HeldSeats, MAX_UPLOAD_BYTES)).seats]
    return _listed(request, await shifts_of(request).database.read(listing.list_held, seats))


@router.post(
    "/import",
    status_code=201,
    response_model=CopiedShift,
    dependencies=[Depends(may_upload)],
    responses=failures(401, 413),
    openapi_extra={"requestBody": _FILE},
)
async def import_shift(request: Request, office: Office, roles: Roles) -> JSONResponse:
    """Open a shift file as a new, paused shift. A file that is refused stores nothing."""
    roster, tokens = new_seats(request, roles)
    with TemporaryFile() as upload:
        await copy_body(request, upload, MAX_SHIFT_FILE_BYTES)
        await office.accept_shift_file(upload)
        shift_id = await archive_of(request).take_in(upload, roster)
    return JSONResponse({"id": shift_id, "tokens": tokens}, 201)


@router.get("/{shift_id}/timeline", responses=failures(401))
async def read_timeline(request: Request, reader: AnyReader) -> Timeline:
    """The span of the shift and the faults, repairs and incidents that this reader may know of."""
    record, person, database = reader.record, reader.person, shifts_of(request).database
    told_seq = record.seq if person.sees_all else await database.read(reels.debriefed_seq, record)
    marks = await database.read(reels.read_marks, record, told_seq) if told_seq else []
    span = {"seq": record.seq, "start_ms": record.start_ms, "end_ms": record.end_ms, "origin": record.origin}
    you = {"id": person.id} | person.seat()
    return Timeline.model_validate(span | {"marks": marks, "debriefed": told_seq is not None, "you": you})


@router.get("/{shift_id}/reel", response_model=Reel, responses=failures(401))
async def read_reel(request: Request, reader: AnyReader, at_ms: int) -> JSONResponse:
    """The recorded stretch that holds a moment: a state, and the changes that followed it."""
    reader.record.check_holds(at_ms)
    database = shifts_of(request).database
    return JSONResponse(await database.read(reels.read_reel, reader.record, at_ms, reader.person.sees_all))


@router.post(
    "/{shift_id}/forks",
    status_code=201,
    response_model=CopiedShift,
    dependencies=[Depends(may_fork)],
    responses=failures(401, 403),
    openapi_extra=takes(NewFork),
)
async def fork_shift(request: Request, reader: Instructor, roles: Roles) -> JSONResponse:
    """Take over from a moment, in a new, paused shift with the same past. The original is left whole."""
    wish, record = await read_json(request, NewFork), reader.record
    roster, tokens = new_seats(request, roles, reader.person.name)
    at_ms = record.end_ms if wish.at_ms is None else wish.at_ms
    shift_id = await archive_of(request).fork(record, at_ms, roster, keep_robot=wish.keep_robot)
    return JSONResponse({"id": shift_id, "tokens": tokens}, 201)


@router.get(
    "/{shift_id}/export", response_class=StreamingResponse, responses={200: _FILE} | failures(401, 403)
)
async def export_shift(request: Request, reader: Instructor) -> StreamingResponse:
    """The whole shift as one file, with its faults and its people's names but no token."""
    await archive_of(request).setup_of(reader.record)  # a failure can be told only before the first byte
    name = f"shift-{reader.record.id}{shiftfile.SUFFIX}"
    return StreamingResponse(
        shiftfile.export_shift(shifts_of(request).database, reader.record),
        media_type="application/gzip",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


@router.delete("/{shift_id}", status_code=204, responses=failures(401, 403))
async def delete_shift(request: Request, reader: Instructor) -> None:
    """For good. Its sockets close, and its forks keep their own copy of the past."""
    await archive_of(request).delete(reader.record)


def _listed(request: Request, summaries: list[listing.Summary]) -> list[PastShift]:
    language = language_of(request)
    return [
        PastShift.model_validate(
            asdict(each)
            | {"station": each.station.get(language, ""), "exercise": each.exercise.get(language, "")}
        )
        for each in summaries
    ]
