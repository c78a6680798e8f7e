"""Reading a request's body, never past its limit."""

from collections.abc import Awaitable, Callable
from functools import cache
from io import BytesIO
from typing import IO, Any, TypeVar

from fastapi import Request
from pydantic import BaseModel, TypeAdapter
from starlette.datastructures import UploadFile
from starlette.types import Message

from app.shifts.errors import TooLargeError
from app.shifts.limits import MAX_COMMAND_BYTES
from app.web.edge.validation import json_object, validated

_MAX_FORM_FIELDS = 20
# A sender who is cut off in mid-upload sees a broken connection and never our message.
_DRAINED_BYTES = 50_000_000

Model = TypeVar("Model", bound=BaseModel)


async def read_body(request: Request, limit: int = MAX_COMMAND_BYTES) -> bytes:
    body = BytesIO()
    await copy_body(request, body, limit)
    return body.getvalue()


async def copy_body(request: Request, file: IO[bytes], limit: int) -> None:
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size <= limit:
            file.write(chunk)
        elif size > limit + _DRAINED_BYTES:
            break
    check_size(size, limit)


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise TooLargeError("body_too_large", limit=limit // 1000)


async def read_json(request: Request, model: type[Model], limit: int = MAX_COMMAND_BYTES) -> Model:
    """Whatever the Content-Type, so that a bare `curl -d` works."""
    return as_model(model, json_object(await read_body(request, limit)))


async def read_form(
    request: Request, limit: int = MAX_COMMAND_BYTES
) -> tuple[dict[str, str], tuple[str, bytes] | None]:
    """The fields that were filled in, and the name and bytes of the file if one was chosen."""
    replayed = Request(request.scope, _replay(await read_body(request, limit)))
    fields, file = {}, None
    async with replayed.form(max_files=1, max_fields=_MAX_FORM_FIELDS) as form:
        for name, value in form.items():
            if isinstance(value, UploadFile):
                file = (value.filename, await value.read()) if value.filename else None
            elif value:
                fields[name] = value
    return fields, file


def as_model(model: type[Model], fields: dict[str, Any]) -> Model:
    checked: Model = validated(_adapter(model), fields)
    return checked


@cache
def _adapter(model: type[BaseModel]) -> TypeAdapter[Any]:
    return TypeAdapter(model)


def _replay(body: bytes) -> Callable[[], Awaitable[Message]]:
    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    return receive
