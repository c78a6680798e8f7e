"""Where an instructor's browser gives the passphrase, or forgets it."""

import re

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from app.shifts.errors import ShiftError
from app.web.edge.bodies import read_form
from app.web.edge.errors import failure_of
from app.web.edge.gate import COOKIE, gate_of
from app.web.edge.rendering import language_of, render

COOKIE_S = 12 * 3600  # a classroom's computer passes to other hands
_OWN_PATH = re.compile(r"(/[\w-]+)+", re.ASCII)

router = APIRouter(include_in_schema=False)


@router.get("/passphrase")
async def page(request: Request, then: str = "") -> Response:
    return render(request, "pages/passphrase.html", then=then, failure=None)


@router.post("/passphrase")
async def give(request: Request) -> Response:
    typed, _ = await read_form(request)
    gate, then = gate_of(request), typed.get("then", "")
    try:
        gate.check(typed.get("passphrase", ""))
    except ShiftError as error:
        failure = failure_of(error, language_of(request))
        return render(
            request, "pages/passphrase.html", status_code=failure.status, then=then, failure=failure
        )
    response = RedirectResponse(then if _OWN_PATH.fullmatch(then) else "/", 303)
    response.set_cookie(COOKIE, gate.key, COOKIE_S, httponly=True, secure=request.url.scheme == "https")
    return response


@router.post("/passphrase/forget")
async def forget() -> Response:
    response = RedirectResponse("/", 303)
    response.delete_cookie(COOKIE)
    return response
