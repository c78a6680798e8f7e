"""`/workshop` and its tools. A new tool adds its routes here, and its id to `tools.TOOLS`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request, Response

from app.descubes import limits
from app.kernel.textfile import MAX_FILE_BYTES
from app.layout.drawn.schema import StationFile
from app.shifts.limits import MAX_SEED, MAX_UPLOAD_BYTES
from app.shifts.roster import Role
from app.web.api.schemas import NewShift
from app.web.api.starting import start_shift
from app.web.edge.bodies import read_body, read_json
from app.web.edge.rendering import language_of
from app.web.workshop import drafting, verify_pages
from app.web.workshop.jobs import Jobs, start_job
from app.web.workshop.tools import render_page
from app.web.workshop.uploads import DrawingOffice, Office, admit_upload
from app.workshop.drafting.examples import example_names, example_texts
from app.workshop.importing import MAX_IMPORT_BYTES
from app.workshop.locking.examples import examples

_IMPORT_WORKER = "app.web.workshop.importing"
_LOCKING_WORKER = "app.web.workshop.locking"


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.workshop_jobs = Jobs()
    app.state.open_jobs = Jobs()
    app.state.drawing_office = DrawingOffice()
    yield
    app.state.drawing_office.close()


router = APIRouter(prefix="/workshop", include_in_schema=False, lifespan=_lifespan)
router.include_router(verify_pages.router)


@router.get("")
def index(request: Request) -> Response:
    return render_page(request, "index")


@router.get("/station")
def station(request: Request) -> Response:
    return render_page(
        request,
        "station",
        examples=example_names(),
        keys=StationFile.model_fields,
        max_seed=MAX_SEED,
        max_kb=MAX_FILE_BYTES // 1000,
        max_cpu_s=drafting.MAX_STATION_CPU_S,
    )


@router.get("/station/examples/{id}")
def example_station(id: str) -> str:
    if id not in example_texts():
        raise HTTPException(404)
    return example_texts()[id]


@router.post("/station/text")
async def read_station(request: Request, office: Office) -> str:
    """Here and below, the body is the station as its file holds it."""
    return await office.run(str, await read_body(request, MAX_FILE_BYTES))


@router.post("/station/draft")
async def draft_station(request: Request, office: Office) -> dict[str, object]:
    return await office.run(drafting.draft, await read_body(request, MAX_FILE_BYTES), language_of(request))


@router.post("/station/timetable")
async def generate_traffic(
    request: Request, office: Office, seed: Annotated[int, Query(ge=-MAX_SEED, le=MAX_SEED)] = 0
) -> str:
    return await office.run(drafting.generated_timetable, await read_body(request, MAX_FILE_BYTES), seed)


@router.post("/shifts", dependencies=[Depends(admit_upload)])
async def start(request: Request) -> dict[str, str]:
    """As the API does, but with no seat other than the author's."""
    wish = await read_json(request, NewShift, MAX_UPLOAD_BYTES)
    shift_id, tokens = await start_shift(request, wish, [Role.INSTRUCTOR])
    return {"id": shift_id, "token": tokens[Role.INSTRUCTOR]}


@router.get("/import")
def importing(request: Request) -> Response:
    return render_page(request, "import", max_mb=MAX_IMPORT_BYTES // 1_000_000)


@router.post("/import", dependencies=[Depends(admit_upload)])
async def import_file(request: Request, name: str = "") -> Response:
    """`name` serves for a layout that has none of its own."""
    return await start_job(request, _IMPORT_WORKER, MAX_IMPORT_BYTES, name=name)


@router.get("/locking")
def locking(request: Request) -> Response:
    return render_page(request, "locking", examples=examples(language_of(request)), limits=limits)


@router.post("/locking/{task}", dependencies=[Depends(admit_upload)])
async def work_on_table(
    request: Request, task: Literal["text", "report", "json", "derivation"], lock: str = ""
) -> Response:
    """The body is the table, as its file holds it."""
    return await start_job(request, _LOCKING_WORKER, task=task, lock=lock)
