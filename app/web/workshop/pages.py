"""`/workshop` and its tools. A new tool adds its routes here, and its id to `TOOLS`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request, Response

from app.descubes import limits
from app.kernel.textfile import MAX_FILE_BYTES
from app.layout.catalogue import built_in_ids, built_in_name
from app.layout.drawn.schema import StationFile
from app.shifts.limits import MAX_SEED, MAX_UPLOAD_BYTES
from app.shifts.roster import Role
from app.web.api.schemas import NewShift
from app.web.api.starting import start_shift
from app.web.edge.bodies import read_body, read_json
from app.web.edge.rendering import language_of, render
from app.web.workshop import drafting
from app.web.workshop.jobs import Jobs, start_job, start_open_job
from app.web.workshop.uploads import DrawingOffice, Office, admit_upload
from app.workshop.drafting.examples import example_names, example_texts
from app.workshop.importing import MAX_IMPORT_BYTES
from app.workshop.locking.examples import examples
from app.workshop.verifying.states import MAX_LEVERS

# With the command that does the same in a terminal.
TOOLS = {
    "station": "cabine routes FILE",
    "import": "cabine import FILE --output STATION_FILE",
    "verify": "cabine verify STATION",
    "locking": "cabine locking FILE",
}

_IMPORT_JOB = "app.web.workshop.import_job"
_VERIFY_JOB = "app.web.workshop.verify_job"
_LOCKING_JOB = "app.web.workshop.locking_job"


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.workshop_jobs = Jobs()
    app.state.open_jobs = Jobs()
    app.state.drawing_office = DrawingOffice()
    yield
    app.state.drawing_office.close()


router = APIRouter(prefix="/workshop", include_in_schema=False, lifespan=_lifespan)


def _page(request: Request, name: str, **context: Any) -> Response:
    return render(request, f"workshop/{name}.html", tools=TOOLS, **context)


@router.get("")
def index(request: Request) -> Response:
    return _page(request, "index")


@router.get("/station")
def station(request: Request) -> Response:
    return _page(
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
    return _page(request, "import", max_mb=MAX_IMPORT_BYTES // 1_000_000)


@router.post("/import", dependencies=[Depends(admit_upload)])
async def import_file(request: Request, name: str = "") -> Response:
    """`name` serves for a layout that has none of its own."""
    return await start_job(request, _IMPORT_JOB, MAX_IMPORT_BYTES, name=name)


@router.get("/verify")
def verifying(request: Request) -> Response:
    stations = {id: built_in_name(id)[language_of(request)] for id in built_in_ids()}
    most = {"kilobytes": MAX_FILE_BYTES // 1000, "levers": MAX_LEVERS}
    return _page(request, "verify", stations=stations, limits=most)


@router.post("/verify/built-in")
async def verify_built_in(request: Request, station: str) -> Response:
    return await start_open_job(request, _VERIFY_JOB, station=station)


@router.post("/verify/file", dependencies=[Depends(admit_upload)])
async def verify_file(request: Request) -> Response:
    """The body is the station file."""
    return await start_job(request, _VERIFY_JOB)


@router.get("/locking")
def locking(request: Request) -> Response:
    return _page(request, "locking", examples=examples(language_of(request)), limits=limits)


@router.post("/locking/{task}", dependencies=[Depends(admit_upload)])
async def work_on_table(
    request: Request, task: Literal["text", "report", "json", "derivation"], lock: str = ""
) -> Response:
    """The body is the table, as its file holds it."""
    return await start_job(request, _LOCKING_JOB, task=task, lock=lock)
