"""Where a link or its code leads: a seat in a shift, or a shift of one's own in a class."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from app.layout.station import Station
from app.shifts.errors import ShiftError
from app.shifts.limits import MAX_NAME
from app.shifts.roster import Link, Person
from app.shifts.storage.doors import find_door
from app.shifts.tokens import tidy_code
from app.web.api.schemas import Joining
from app.web.edge.access import Credentials, LinkedShift, classes_of, shifts_of, token_of
from app.web.edge.bodies import as_model, read_form
from app.web.edge.errors import failure_of
from app.web.edge.rendering import language_of, render
from app.web.pages.parts import station_of_shift, take_seat
from app.web.panel.sketch import showcase_of, sketch_of

_FOLDERS = {"shift": "shifts", "class": "classes"}

router = APIRouter(include_in_schema=False)


@router.get("/join")
async def code_page(request: Request) -> Response:
    return render(request, "pages/code.html", typed="", failure=None)


@router.post("/join")
async def follow_code(request: Request) -> Response:
    typed = (await read_form(request))[0].get("code", "")
    code = tidy_code(typed)
    try:
        kind, id = await shifts_of(request).database.read(find_door, code)
    except ShiftError as error:
        failure = failure_of(error, language_of(request))
        return render(request, "pages/code.html", status_code=failure.status, typed=typed, failure=failure)
    return RedirectResponse(f"/{_FOLDERS[kind]}/{id}/join#token={code}", 303)


@router.get("/shifts/{shift_id}/join")
async def shift_page(request: Request, shift_id: str) -> Response:
    return _page(request, await station_of_shift(request, shift_id))


@router.get("/classes/{class_id}/join")
async def class_page(request: Request, class_id: str) -> Response:
    return _page(request, (await classes_of(request).find(class_id)).station)


@router.get("/shifts/{shift_id}/join/form")
async def shift_form(request: Request, shift: LinkedShift, credentials: Credentials) -> Response:
    return _form(request, shift.station, shift.roster.link_of(token_of(credentials)), own_box=False)


@router.get("/classes/{class_id}/join/form")
async def class_form(request: Request, class_id: str, credentials: Credentials) -> Response:
    group = await classes_of(request).find(class_id)
    return _form(request, group.station, group.roster.link_of(token_of(credentials)), own_box=True)


@router.post("/shifts/{shift_id}/join/form")
async def join_shift(request: Request, shift: LinkedShift, credentials: Credentials) -> Response:
    person, token = await shift.people.join(token_of(credentials), await _name(request))
    return await _seat(request, shift.id, person, token)


@router.post("/classes/{class_id}/join/form")
async def join_class(request: Request, class_id: str, credentials: Credentials) -> Response:
    return await _seat(
        request, *await classes_of(request).join(class_id, token_of(credentials), await _name(request))
    )


def _page(request: Request, station: Station) -> Response:
    return render(
        request, "pages/join.html", station=station, sketch=sketch_of(station), lit=showcase_of(station)
    )


def _form(request: Request, station: Station, link: Link, own_box: bool) -> Response:
    return render(
        request, "pages/join_form.html", station=station, link=link, own_box=own_box, max_name=MAX_NAME
    )


async def _name(request: Request) -> str:
    typed, _ = await read_form(request)
    return as_model(Joining, typed).name


async def _seat(request: Request, shift_id: str, person: Person, token: str) -> Response:
    station = (await station_of_shift(request, shift_id)).name[language_of(request)]
    door = request.url.path.removesuffix("/form")
    return take_seat(
        request, f"/shifts/{shift_id}", token, kind="joined", station=station, detail=person.name, door=door
    )
