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
from app.words import say

_REFERENCE = "#/components/schemas/{model}"
_BODIES: dict[str, type[BaseModel]] = {}  # those that a route has named


def failures(*statuses: int) -> dict[int | str, Json]:
    """By reference: given a model, FastAPI would build it again for each status of each route."""
    return {
        status: {"description": _sentence(f"status.{status}")}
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
        introduction = "\n\n".join(map(_sentence, ("http", "socket")))
        described = get_openapi(
            title=app.title, version=version("cabine"), description=introduction, routes=app.routes
        )
        described["components"]["schemas"] |= _body_schemas()
        return described

    app.openapi = openapi  # type: ignore[method-assign]


def _sentence(key: str) -> str:
    return say(f"pages.reference.{key}", "en")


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
