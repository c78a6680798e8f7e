"""The OpenAPI description. The routes read their own bodies, after the token, so each names its body here."""

from functools import cache
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel, TypeAdapter

from app.shifts.commands import COMMANDS
from app.shifts.entries import Json
from app.web.api import schemas
from app.web.api.commanding import Reference

_REFERENCE = "#/components/schemas/{model}"
_BODIES: dict[str, type[BaseModel]] = {}  # those that a route has named
_FAILURES = {
    401: "No token, or one that is unknown or revoked",
    403: "Not allowed to this role or position, or sent by another site's page",
    404: "No such thing",
    409: "Refused as things stand",
    413: "The body is too large",
    422: "Malformed; nothing changed",
    429: "A limit is reached",
    503: "The database failed; nothing was acknowledged",
}
_INTRODUCTION = """\
A shift is one running signal box. Start one, then send its token as `Authorization: Bearer TOKEN`. \
`?lang=fr` or Accept-Language picks the language of messages.

`WS /ws/shifts/{id}?token=` takes the same commands as HTTP does. It sends the `state`, then each \
`change` with its `seq`, a `tick` when there is nothing to tell, and a `reply` to each command with its \
`ref` and `status`. It closes with 4000 plus the HTTP status of the failure."""


def failures(*statuses: int) -> dict[int | str, Json]:
    """By reference: given a model, FastAPI would build it again for each status of each route."""
    return {
        status: {"description": _FAILURES[status]}
        | _json(schemas.Refused if status == 409 else schemas.Problem)
        for status in sorted({*statuses, 422})
    }


def takes(body: type[BaseModel] | str) -> Json:
    return {"requestBody": {"required": True} | _json(body)}


def _json(body: type[BaseModel] | str) -> Json:
    if not isinstance(body, str):
        _BODIES[body.__name__] = body
    schema = {"$ref": _REFERENCE.format(model=body if isinstance(body, str) else body.__name__)}
    return {"content": {"application/json": {"schema": schema}}}


def describe(app: FastAPI) -> None:
    @cache
    def openapi() -> dict[str, Any]:
        described = get_openapi(
            title=app.title, version=version("cabine"), description=_INTRODUCTION, routes=app.routes
        )
        described["components"]["schemas"] |= _body_schemas()
        return described

    app.openapi = openapi  # type: ignore[method-assign]


def _body_schemas() -> Json:
    command = COMMANDS.json_schema(ref_template=_REFERENCE)
    found: Json = command.pop("$defs") | {"Command": command}
    for choice in command["oneOf"]:
        member = found[choice["$ref"].rpartition("/")[2]]
        del member["properties"]["do"]["default"]
        member["required"] = ["do", *member.get("required", [])]
        member["properties"] |= Reference.model_json_schema()["properties"]
    for name, body in _BODIES.items():
        found[name] = TypeAdapter(body).json_schema(ref_template=_REFERENCE)
        found |= found[name].pop("$defs", {})
    return found
