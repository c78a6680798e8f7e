"""Exercises as files that hold their own timetable. `exercise_file` starts a shift or a class on one."""

import asyncio

from fastapi import APIRouter, Request, Response

from app.shifts.entries import Json
from app.training.exercise import ExerciseFile
from app.training.exercise_files import self_contained, write_exercise
from app.training.setup import built_in_setup
from app.web.api.description import failures
from app.web.debrief.api import debriefs_of
from app.web.edge.access import InstructorsSeat

LEFT_OUT_HEADER = "Cabine-Faults-Left-Out"

_TOML = "application/toml"
_FILE: dict[int | str, Json] = {200: {"content": {_TOML: {"schema": {"type": "string"}}}}}

router = APIRouter(prefix="/api", tags=["Exercises"])


@router.get(
    "/stations/{station_id}/exercises/{exercise_id}", response_class=Response, responses=_FILE | failures(404)
)
def download_exercise(station_id: str, exercise_id: str) -> Response:
    """A built-in exercise as one file, to start your own from."""
    file = self_contained(built_in_setup(station_id, exercise_id))
    return _download(file, f"{station_id}-{exercise_id}")


@router.get(
    "/shifts/{shift_id}/exercise",
    response_class=Response,
    responses=_FILE | failures(401, 403, 404, 429, 503),
)
async def save_as_exercise(request: Request, seat: InstructorsSeat) -> Response:
    """For the instructor: the shift's exercise, with every fault that has come or is planned as its script.

    The header `Cabine-Faults-Left-Out` counts those that a file cannot hold.
    """
    seat.shift.charge(seat.person)
    saved = await debriefs_of(request).faults_as_exercise(seat.shift, seat.person)
    response = await asyncio.to_thread(_download, saved.file, f"exercise-{seat.shift.id}")
    response.headers[LEFT_OUT_HEADER] = str(saved.left_out)
    return response


def _download(file: ExerciseFile, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.toml"'}
    return Response(write_exercise(file), media_type=f"{_TOML}; charset=utf-8", headers=headers)
