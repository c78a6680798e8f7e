"""Every failure becomes one sentence in the reader's language: JSON for the API, a page for a person."""

from dataclasses import dataclass

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.kernel.errors import InputError
from app.shifts import errors
from app.shifts.entries import Json
from app.web.edge.rendering import language_of, render
from app.web.edge.validation import invalid
from app.words import explain, say

_STATUSES: dict[type[errors.ShiftError], int] = {
    errors.BadTokenError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.TooLargeError: 413,
    errors.InvalidError: 422,
    errors.TooManyError: 429,
    errors.CrashError: 500,
    errors.StorageError: 503,
}
_INPUT_STATUSES = {"unknown_station": 404, "unknown_exercise": 404, "file_too_large": 413}
_ROUTING_CODES = {404: "unknown_address", 405: "wrong_method"}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}


@dataclass(frozen=True, slots=True)
class Failure:
    status: int
    code: str
    message: str
    line: int | None = None

    def body(self) -> Json:
        body: Json = {"code": self.code, "message": self.message}
        if self.status == 409:
            body |= {"blockers": [], "facts": {}}
        return body | ({"line": self.line} if self.line else {})


def failure_of(error: Exception, language: str) -> Failure:
    match error:
        case InputError():
            return Failure(
                _INPUT_STATUSES.get(error.code, 422), error.code, explain(error, language), error.line
            )
        case errors.ShiftError():
            message = say(f"server.error.{error.code}", language, error.facts_in(language))
            return Failure(_STATUSES[type(error)], error.code, message)
        case RequestValidationError():
            first = error.errors()[0]
            return failure_of(invalid(first | {"loc": first["loc"][1:]}), language)
        case HTTPException() | ClientDisconnect():
            status = getattr(error, "status_code", 400)
            code = _ROUTING_CODES.get(status, "bad_request")
            return Failure(status, code, say(f"server.error.{code}", language))
    return Failure(500, "unexpected", say("server.error.unexpected", language))


def is_htmx(request: Request) -> bool:
    return "hx-request" in request.headers


async def answer_failure(request: Request, error: Exception) -> Response:
    failure = failure_of(error, language_of(request))
    if request.url.path.startswith("/api/") or request.headers.get("accept") == "application/json":
        response: Response = JSONResponse(failure.body(), failure.status)
    else:
        template = "pages/problem.html" if is_htmx(request) else "pages/error.html"
        response = render(request, template, status_code=failure.status, failure=failure)
    response.headers.update(_HEADERS.get(failure.status, {}))
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def handle_failures(app: FastAPI) -> None:
    for kind in (
        errors.ShiftError,
        InputError,
        RequestValidationError,
        HTTPException,
        ClientDisconnect,
        Exception,
    ):
        app.add_exception_handler(kind, answer_failure)
