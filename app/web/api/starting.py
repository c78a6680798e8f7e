"""Starting a shift or a class, which the API and the home page's forms do alike."""

import asyncio
import base64
from collections.abc import Sequence

from fastapi import Request

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.layout.loader import load_station
from app.shifts.classes import Class
from app.shifts.errors import InvalidError
from app.shifts.registry import Settings
from app.shifts.roster import ALL_POSITIONS_LINK, OBSERVER_LINK, Person, Role, Roster, known_positions
from app.shifts.tokens import new_token, token_hash
from app.training.exercise_files import checked_setup, is_exercise, station_text_of
from app.training.lessons.course import DRY_RUN, LESSON, offered_setup
from app.training.setup import Setup, plain_setup
from app.web.api.schemas import NewClass, NewShift, Start
from app.web.edge.access import classes_of, shifts_of
from app.web.edge.gate import admit, gate_of
from app.web.edge.rendering import language_of
from app.web.workshop.uploads import admit_upload
from app.words import say

Upload = tuple[str, bytes]  # a file's name and its contents

# These seats count as having come by a link, so that revoking it removes them too.
_LINKS = {Role.SIGNALLER: ALL_POSITIONS_LINK, Role.OBSERVER: OBSERVER_LINK}


async def start_shift(
    request: Request, wish: NewShift, roles: Sequence[Role], upload: Upload | None = None
) -> tuple[str, dict[str, str]]:
    """The shift's id, and a token for each role that needs no joining."""
    if not (gate_of(request).open_lessons and _is_a_plain_lesson(wish) and upload is None):
        await admit(request)
    setup = await _prepare(request, wish, upload)
    roster, tokens = new_seats(request, roles, wish.name, tuple(load_station(setup.station_text).positions))
    settings = Settings(wish.paused, wish.speed, wish.robot)
    return await shifts_of(request).create(setup, roster, settings), tokens


def new_seats(
    request: Request,
    roles: Sequence[Role],
    instructor_name: str | None = None,
    everywhere: tuple[str, ...] = (),
) -> tuple[Roster, dict[str, str]]:
    """A seat for each role, and its token."""
    tokens = {role.value: new_token() for role in roles}

    def holder(role: Role) -> Person:
        name, positions = _name(request, instructor_name, role), everywhere if role is Role.SIGNALLER else ()
        return Person(name, role, positions, token_hash(tokens[role]), _LINKS.get(role))

    return Roster.of(map(holder, roles)), tokens


async def start_class(request: Request, wish: NewClass, upload: Upload | None = None) -> tuple[Class, str]:
    await admit(request)
    setup = await _prepare(request, wish, upload)
    station = load_station(setup.station_text)
    positions = known_positions(station, wish.positions or list(station.positions))
    name = _name(request, wish.name, Role.INSTRUCTOR)
    return await classes_of(request).create(setup, name, positions, paused=wish.paused, robot=wish.robot)


def _is_a_plain_lesson(wish: Start) -> bool:
    files = (wish.station_file, wish.exercise_file, wish.timetable, wish.timetable_base64)
    return (wish.exercise or "").startswith((LESSON, DRY_RUN)) and all(file is None for file in files)


def _name(request: Request, instructor_name: str | None, role: Role) -> str:
    chosen = instructor_name if role is Role.INSTRUCTOR else None
    return chosen or say(f"server.role.{role}", language_of(request))


async def _prepare(request: Request, wish: Start, upload: Upload | None) -> Setup:
    if wish.station_file is not None:
        if wish.station is not None:
            raise InvalidError("two_stations")
        office = await admit_upload(request)
        wish = wish.model_copy(update={"station_file": await office.accept_station(wish.station_file)})
    return await asyncio.to_thread(_setup, wish, upload)


def _setup(wish: Start, upload: Upload | None) -> Setup:
    """An uploaded file is an exercise or a timetable, whichever it looks like."""
    name, raw = upload or ("", _timetable_of(wish))
    if wish.exercise_file is not None:
        if wish.exercise or raw is not None:
            raise InvalidError("two_exercises")
        return _own_exercise(wish, decode(wish.exercise_file.encode()))
    setup = _chosen(wish)
    if raw is None:
        return setup
    try:
        text = decode(raw)
        return _own_exercise(wish, text) if upload and is_exercise(name, text) else setup.with_timetable(text)
    except InputError as error:
        error.source = ", ".join(filter(None, (name, error.source))) or None
        raise


def _chosen(wish: Start) -> Setup:
    if wish.station_file is not None:
        return plain_setup(wish.station_file, wish.exercise, wish.seed)
    if wish.station is None:
        raise InvalidError("missing_field", field="station")
    return offered_setup(wish.station, wish.exercise, wish.seed)


def _own_exercise(wish: Start, text: str) -> Setup:
    station_text = wish.station_file or station_text_of(text, wish.station)
    return checked_setup(Setup(station_text, seed=wish.seed), text)


def _timetable_of(wish: Start) -> bytes | None:
    if wish.timetable_base64 is None:
        return None if wish.timetable is None else wish.timetable.encode()
    if wish.timetable is not None:
        raise InvalidError("two_timetables")
    try:
        return base64.b64decode("".join(wish.timetable_base64.split()), validate=True)
    except ValueError as error:
        raise InvalidError("not_base64") from error
