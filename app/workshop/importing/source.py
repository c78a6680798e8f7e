"""A foreign file as JSON, within limits, and then as a model whose mistakes say where they are."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints, ValidationError

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.layout.network.schema import MAX_SOURCE_ID

MAX_IMPORT_BYTES = 10_000_000
MAX_NESTING = 40
MAX_OBJECTS = 6000  # of any one kind

_LABELS = ("__type__", "type", "id", "tiId", "trainId", "code", "serviceCode")  # they repeat what is read
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_OUR_OWN = re.compile(r"^(?:frame|cabins) *=", re.MULTILINE)
_BRACKET = re.compile(r"[\[\]{}]")


def _printable(id: str) -> str:
    if not id.isprintable():
        raise ValueError("invisible character")
    return id


SourceId = Annotated[
    str, StringConstraints(min_length=1, max_length=MAX_SOURCE_ID), AfterValidator(_printable)
]
Number = Annotated[float, Field(ge=-1e9, le=1e9)]


class Foreign(BaseModel):
    """Part of another program's file. What we have no use for is kept, to be reported."""

    model_config = ConfigDict(extra="allow", allow_inf_nan=False, coerce_numbers_to_str=True)

    def unread(self) -> Iterator[str]:
        """The keys that hold something and that the model does not know, at any depth."""
        yield from (
            visible(key)[:60]
            for key, value in (self.model_extra or {}).items()
            if value and key not in _LABELS
        )
        for name, field in type(self).model_fields.items():
            value = getattr(self, name)
            parts = (
                value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]
            )
            for part in parts:
                if isinstance(part, Foreign):
                    yield from (f"{field.alias or name}.{key}" for key in part.unread())


Model = TypeVar("Model", bound=Foreign)


def read_json(raw: bytes) -> Any:
    if raw.startswith(b"PK\x03\x04"):
        raise InputError("import_is_zip")
    text = decode(raw, MAX_IMPORT_BYTES)
    brackets = _BRACKET.findall(_STRING.sub("", text))
    if any(depth > MAX_NESTING for depth in accumulate(1 if each in "[{" else -1 for each in brackets)):
        raise InputError("import_too_deep", limit=MAX_NESTING)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if _OUR_OWN.search(text):
            raise InputError("import_is_station") from error
        raise InputError("bad_json", line=error.lineno, cause=error.msg) from error
    except ValueError as error:
        raise InputError("bad_json", cause="a number is too long") from error


def validated(model: type[Model], document: Any) -> Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        where = _spell_path(document, first["loc"])
        if first["type"] == "missing":
            raise InputError("import_missing", where=where) from error
        if first["type"] == "too_long":
            raise InputError("import_too_many", where=where, limit=first["ctx"]["max_length"]) from error
        as_written = visible(json.dumps(first["input"], ensure_ascii=False))
        raise InputError("import_bad_value", where=where, value=as_written[:60]) from error


def _spell_path(document: Any, path: tuple[int | str, ...]) -> str:
    """An entry of a list goes by its id, where it has one."""
    parts = []
    for part in path:
        inner = document.get(part) if isinstance(document, dict) else None
        if isinstance(document, list) and isinstance(part, int) and part < len(document):
            inner = document[part]
        id = inner.get("id") if isinstance(inner, dict) and isinstance(part, int) else None
        parts.append(visible(str(id if isinstance(id, str) else part))[:60])
        document = inner
    return " / ".join(parts)


def visible(text: str) -> str:
    """On one line, with nothing in it that cannot be printed."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
