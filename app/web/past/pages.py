"""The replay and the list of past shifts. Both are shells, which read the API with this browser's tokens."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.shifts.limits import MAX_LISTED, MAX_SHIFT_FILE_BYTES
from app.shifts.past.shiftfile import SUFFIX
from app.web.desk.catalogue import catalogue_of
from app.web.edge.gate import gate_of
from app.web.edge.rendering import render
from app.web.panel.pages import box_page

router = APIRouter(include_in_schema=False)


@router.get("/shifts")
def past_shifts(request: Request) -> HTMLResponse:
    return render(
        request,
        "past/list.html",
        keepers_key=_key_for(request),
        suffix=SUFFIX,
        max_bytes=MAX_SHIFT_FILE_BYTES,
        page=MAX_LISTED,
    )


@router.get("/shifts/{shift_id}/replay")
async def replay(request: Request, shift_id: str) -> HTMLResponse:
    return await box_page(
        request, shift_id, "past/replay.html", keepers_key=_key_for(request), catalogue_of=catalogue_of
    )


def _key_for(request: Request) -> str | None:
    gate = gate_of(request)
    return gate.key if gate.knows(request) else None
