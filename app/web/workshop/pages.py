"""`/workshop` and its tools. A new tool adds its routes here, and its id to `TOOLS`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Literal

from fastapi import APIRouter, FastAPI, Request, Response

from app.web.rendering import language_of, render
from app.web.workshop.jobs import Jobs, start_job
from app.workshop.locking import limits
from app.workshop.locking.examples import examples

TOOLS = {"locking": "cabine locking FILE"}

_LOCKING_WORKER = "app.web.workshop.locking"


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.workshop_jobs = Jobs()
    yield


router = APIRouter(prefix="/workshop", include_in_schema=False, lifespan=_lifespan)


@router.get("")
def index(request: Request) -> Response:
    return render(request, "workshop/index.html", tools=TOOLS)


@router.get("/locking")
def locking(request: Request) -> Response:
    return render(request, "workshop/locking.html", examples=examples(language_of(request)), limits=limits)


@router.post("/locking/{task}")
async def work_on_table(
    request: Request, task: Literal["text", "report", "json", "derivation"], lock: str = ""
) -> Response:
    """The body is the table, as its file holds it."""
    return await start_job(request, _LOCKING_WORKER, task=task, lock=lock)
