"""The page on which an exercise is made. The browser holds the draft; the server reads, checks and writes."""

import asyncio
from dataclasses import fields
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response

from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES, decode
from app.kernel.tomllines import LineIndex
from app.layout.catalogue import built_in_ids, built_in_name, built_in_station
from app.layout.station import Station
from app.shifts.entries import Json
from app.shifts.limits import MAX_SEED, MAX_UPLOAD_BYTES
from app.simulation.aids import Aids
from app.training.assessment.marking import marks_at
from app.training.exercise import ExerciseFile
from app.training.exercise_files import (
    TIMETABLE_KEY,
    check_built_in,
    checked_setup,
    is_exercise,
    self_contained,
    station_text_of,
    trains_of,
    write_exercise,
)
from app.training.setup import Setup, built_in_setup, exercises_of, open_simulation
from app.web.desk.catalogue import catalogue_of
from app.web.edge.bodies import read_body, read_json
from app.web.edge.gate import admit
from app.web.edge.rendering import language_of, render
from app.web.pages.parts import station_of_shift
from app.web.panel import artwork_of, plan_of
from app.words import explain
from app.world.mischief import MAX_PLANNED

router = APIRouter(include_in_schema=False)

_FAULT_FIELDS = {"bad_time": "at", "fault_before_start": "at", "train_not_booked": "when_train"}

ShortText = Annotated[str, Query(max_length=255)]


@router.get("/exercises")
def editor(request: Request, station: ShortText = "") -> Response:
    return _editor(request, built_in_station(station or built_in_ids()[0]))


@router.get("/shifts/{shift_id}/exercise")
async def editor_on_shift(request: Request, shift_id: str) -> Response:
    """A shell, whose script fetches the shift's faults with the instructor's token."""
    station = await station_of_shift(request, shift_id)
    check_built_in(station)
    return await asyncio.to_thread(lambda: _editor(request, built_in_station(station.id), shift_id))


def _editor(request: Request, station: Station, shift_id: str = "") -> Response:
    return render(
        request,
        "exercises/editor.html",
        shift_id=shift_id,
        station=station,
        stations={id: built_in_name(id) for id in (*built_in_ids(), station.id)},
        exercises=exercises_of(station.id),
        artwork=artwork_of(station),
        plan=plan_of(station),
        at_rest=open_simulation(built_in_setup(station.id, None), watched=False).view(),
        catalogue=catalogue_of(station),
        aids=[aid.name for aid in fields(Aids)],
        pass_marks=marks_at(station),
        max_faults=MAX_PLANNED,
        max_seed=MAX_SEED,
    )


@router.post("/exercises/open", dependencies=[Depends(admit)])
async def open_file(request: Request, name: ShortText = "", station: ShortText = "") -> Json:
    """An exercise as a draft, or a timetable as text. What the page can put right is left to `check`."""
    raw = await read_body(request, MAX_FILE_BYTES)
    try:
        return await asyncio.to_thread(_opened, name, raw, station or None)
    except InputError as error:
        error.source = name or None
        raise


def _opened(name: str, raw: bytes, station_id: str | None) -> Json:
    text = decode(raw)
    if not is_exercise(name, text):
        return {"timetable": text}
    file = self_contained(Setup(station_text_of(text, station_id)).with_exercise(text))
    if file.steps or file.lesson:
        raise InputError("lesson_not_editable")
    return {"draft": file.model_dump(mode="json", exclude_defaults=True)}


@router.post("/exercises/check", dependencies=[Depends(admit)])
async def check(request: Request) -> Json:
    """The draft as a file, its trains, and its first mistake with the field that holds it."""
    draft = await read_json(request, ExerciseFile, MAX_UPLOAD_BYTES)
    return await asyncio.to_thread(_checked, draft, language_of(request))


def _checked(draft: ExerciseFile, language: str) -> Json:
    text = write_exercise(draft)
    setup = Setup(station_text_of(text))
    answer: Json = {"text": text, "trains": None, "problem": None}
    try:
        answer["trains"] = trains_of(setup.with_exercise(text))
    except InputError as error:
        return answer | {"problem": {"path": [TIMETABLE_KEY], "message": explain(error, language)}}
    try:
        checked_setup(setup, text)
    except InputError as error:
        answer["problem"] = _placed(error, text, language)
    return answer


def _placed(error: InputError, text: str, language: str) -> Json:
    """By its keys in place of its line, since nobody has seen the file yet."""
    path = next((path for path, line in LineIndex(text).lines.items() if line == error.line), ())
    if path[:1] == ("faults",):
        path = (*path[:2], _FAULT_FIELDS.get(error.code, "id"))
    error.line = None
    return {"path": path, "message": explain(error, language)}
