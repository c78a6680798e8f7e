"""The home page, and the forms that start a shift or a class from it."""

from fastapi import APIRouter, Request, Response

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.shifts.errors import ShiftError
from app.shifts.limits import MAX_SEED, MAX_UPLOAD_BYTES
from app.shifts.roster import Role
from app.training.exercise import read_exercise
from app.training.setup import exercises_of
from app.web.api.schemas import NewClass, NewShift
from app.web.api.starting import Upload, start_class, start_shift
from app.web.edge.bodies import as_model, read_form
from app.web.edge.errors import Failure, failure_of, is_htmx
from app.web.edge.rendering import language_of, render
from app.web.pages.gallery import choices, exhibits
from app.web.pages.parts import station_of_shift, take_seat
from app.words import say

DEMONSTRATION_SPEED = 4

router = APIRouter(include_in_schema=False)


@router.api_route("/", methods=["GET", "HEAD"])
def home(request: Request) -> Response:
    return _home(request, {}, None)


@router.post("/shifts")
async def start(request: Request) -> Response:
    typed: dict[str, str] = {}
    try:
        typed, upload = await read_form(request, MAX_UPLOAD_BYTES)
        return await _start(request, typed, upload)
    except (ShiftError, InputError) as error:
        if is_htmx(request):
            raise  # the form stays as it is, chosen file and all, and only the message arrives
        return _home(request, typed, failure_of(error, language_of(request)))


async def _start(request: Request, typed: dict[str, str], upload: Upload | None) -> Response:
    mode = typed.get("mode", "alone")
    for_a_class = mode in ("together", "each")
    station_id, _, exercise = typed.get("exercise", "").partition("/")
    fields = {
        "station": station_id or None,
        "exercise_file": typed.get("exercise_file"),
        "exercise": exercise or None,
        "seed": typed.get("seed", 0),
        "robot": mode == "demonstration" or (for_a_class and "robot" in typed),
        "paused": for_a_class,  # until its instructor starts the clock
    }
    if mode == "each":
        positions = [typed["position"]] if "position" in typed else None
        group, token = await start_class(
            request, as_model(NewClass, fields | {"positions": positions}), upload
        )
        path, station = f"/classes/{group.id}", group.station
    else:
        speed = DEMONSTRATION_SPEED if mode == "demonstration" else 1
        # Someone alone holds the instructor's seat, but the log and the debrief should not call them that.
        name = None if for_a_class else say("server.role.signaller", language_of(request))
        wish = as_model(NewShift, fields | {"speed": speed, "name": name})
        shift_id, tokens = await start_shift(request, wish, [Role.INSTRUCTOR], upload)
        path, token = f"/shifts/{shift_id}{'/people' if mode == 'together' else ''}", tokens[Role.INSTRUCTOR]
        station = await station_of_shift(request, shift_id)
    language, own = language_of(request), typed.get("exercise_file")
    chosen = read_exercise(decode(own.encode())) if own else exercises_of(station_id).get(exercise)
    detail = upload[0] if upload else chosen.name[language] if chosen else ""
    return take_seat(request, path, token, kind=mode, station=station.name[language], detail=detail)


def _home(request: Request, typed: dict[str, str], failure: Failure | None) -> Response:
    return render(
        request,
        "pages/home.html",
        status_code=failure.status if failure else 200,
        exhibits=exhibits(),
        boxes=choices(),
        max_seed=MAX_SEED,
        typed=typed,
        failure=failure,
    )
