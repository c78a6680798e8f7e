"""`/workshop/verify`. Its worker is `verifying.py`."""

from fastapi import APIRouter, Depends, Request, Response

from app.kernel.textfile import MAX_FILE_BYTES
from app.layout.catalogue import built_in_ids, built_in_name
from app.web.edge.rendering import language_of
from app.web.workshop.jobs import start_job, start_open_job
from app.web.workshop.tools import render_page
from app.web.workshop.uploads import admit_upload
from app.workshop.verifying.states import MAX_LEVERS

_WORKER = "app.web.workshop.verifying"

router = APIRouter(prefix="/verify")


@router.get("")
def page(request: Request) -> Response:
    stations = {id: built_in_name(id)[language_of(request)] for id in built_in_ids()}
    limits = {"kilobytes": MAX_FILE_BYTES // 1000, "levers": MAX_LEVERS}
    return render_page(request, "verify", stations=stations, limits=limits)


@router.post("/built-in")
async def verify_built_in(request: Request, station: str) -> Response:
    return await start_open_job(request, _WORKER, station=station)


@router.post("/file", dependencies=[Depends(admit_upload)])
async def verify_file(request: Request) -> Response:
    """The body is the station file."""
    return await start_job(request, _WORKER)
