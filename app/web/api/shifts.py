"""Starting a shift, reading it and commanding it."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.responses import JSONResponse, StreamingResponse

from app.shifts.limits import MAX_UPLOAD_BYTES
from app.shifts.past.log import log_csv
from app.shifts.roster import Role
from app.web.api.commanding import answer_command
from app.web.api.description import failures, takes
from app.web.api.schemas import NewShift, ShiftTokens, StartedShift, State, Stored, Way
from app.web.api.starting import start_shift
from app.web.edge.access import AnySeat, shifts_of
from app.web.edge.bodies import read_body, read_json
from app.web.edge.rendering import language_of
from app.web.edge.validation import json_object

router = APIRouter(prefix="/api/shifts", tags=["Shifts"], responses=failures(404, 429, 503))


@router.post("", status_code=201, responses=failures(401, 413), openapi_extra=takes(NewShift))
async def create_shift(request: Request) -> StartedShift:
    """Start a shift. Its three tokens work at once, with no joining, and are never shown again."""
    wish = await read_json(request, NewShift, MAX_UPLOAD_BYTES)
    shift_id, tokens = await start_shift(request, wish, list(Role))
    return StartedShift(id=shift_id, tokens=ShiftTokens(**tokens))


@router.get("/{shift_id}/state", response_model=State, responses=failures(401))
async def read_state(
    seat: AnySeat, at_ms: Annotated[int | None, Query(description="A past `time_ms` of this shift.")] = None
) -> JSONResponse:
    """The state now, or as it was recorded at a past moment."""
    return JSONResponse(await seat.shift.state(seat.person, at_ms))


@router.post(
    "/{shift_id}/commands",
    response_model=Stored,
    responses=failures(401, 403, 409, 413),
    openapi_extra=takes("Command"),
)
async def send_command(request: Request, seat: AnySeat) -> JSONResponse:
    """Answers once the command is stored."""
    seat.shift.charge(seat.person)
    fields = json_object(await read_body(request))
    status, body = await answer_command(request, seat.shift, seat.person, fields)
    return JSONResponse(body, status)


@router.get(
    "/{shift_id}/log.csv",
    response_class=StreamingResponse,
    responses={200: {"content": {"text/csv": {"schema": {"type": "string"}}}}} | failures(401),
)
async def read_log(request: Request, seat: AnySeat) -> StreamingResponse:
    """A row per event. What the signaller cannot see is there for the instructor only."""
    shift = seat.shift
    last_seq = (await shift.state(seat.person))["seq"]
    database, language = shifts_of(request).database, language_of(request)
    return StreamingResponse(
        log_csv(database, shift.id, last_seq, seat.person.sees_all, language, shift.station.frame),
        media_type="text/csv",
        headers={"Content-Disposition": f'attachment; filename="cabine-{shift.id}.csv"'},
    )


@router.get("/{shift_id}/routes", response_model=list[Way], responses=failures(401))
async def advise_routes(
    seat: AnySeat,
    origin: Annotated[str, Query(alias="from", max_length=40)],
    destination: Annotated[str, Query(alias="to", max_length=40)],
) -> JSONResponse:
    """The ways from one place to another as things stand, the best first."""
    return JSONResponse(await seat.shift.advise(origin, destination))
