"""From bytes that anyone may have sent to a checked value, or to the one thing that is wrong with them."""

import difflib
import json
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import from_json

from app.shifts.entries import Json
from app.shifts.errors import InvalidError

_SHOWN_CHARACTERS = 40

# Pydantic's kind of error, or its first word, and our code for it.
_CODES = {
    "missing": "missing_field",
    "extra_forbidden": "unknown_field",
    "literal_error": "not_a_choice",
    "enum": "not_a_choice",
    "greater_than_equal": "too_small",
    "less_than_equal": "too_large",
    "string_too_short": "empty",
    "string_too_long": "too_long",
    "too_long": "too_many_items",
    "too_short": "empty",
    "string_pattern_mismatch": "control_characters",
    "finite_number": "not_finite",
    "value_error": "contradiction",
    "string": "not_text",
    "int": "not_whole_number",
    "float": "not_number",
    "bool": "not_boolean",
    "list": "not_list",
}

T = TypeVar("T")


def json_object(raw: bytes | str) -> Json:
    try:
        value = from_json(raw, allow_inf_nan=False)
    except ValueError as error:
        raise _unreadable(raw, str(error)) from error
    if not isinstance(value, dict):
        raise InvalidError("not_an_object")
    return value


def validated(adapter: TypeAdapter[T], fields: Mapping[str, Any], *, tagged: bool = False) -> T:
    """With `tagged`, the adapter is a union, and Pydantic puts the member's tag before each field's name."""
    try:
        return adapter.validate_python(fields)
    except ValidationError as error:
        # A misspelt field is both unknown and missing, and the first says more.
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise invalid({**first, "loc": first["loc"][tagged:]}) from error


def invalid(error: Mapping[str, Any]) -> InvalidError:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "union_tag_not_found":
        return InvalidError("missing_field", field="do")
    if kind == "union_tag_invalid":
        return _unknown_command(context["tag"], _choices(context["expected_tags"]))
    return InvalidError(
        _CODES.get(kind) or _CODES.get(kind.partition("_")[0], "bad_value"),
        field=_short(".".join(map(str, error["loc"]))),
        value=_short(json.dumps(error.get("input"), ensure_ascii=False, default=str)),
        limit=_number(next((context[name] for name in ("ge", "le", "max_length") if name in context), "")),
        choices=", ".join(_choices(context.get("expected", ""))),
        cause=context.get("error", ""),
    )


def _unreadable(raw: bytes | str, cause: str) -> InvalidError:
    if "recursion" in cause:
        return InvalidError("too_deep")
    if "out of range" in cause or _is_json_but_for_nan(raw):
        return InvalidError("not_finite")
    if any(sign in cause for sign in ("surrogate", "hex escape", "unicode")):
        return InvalidError("not_unicode")
    line, _, column = cause.rpartition(" at line ")[2].partition(" column ")
    return InvalidError("not_json", line=line, column=column) if raw.strip() else InvalidError("no_body")


def _is_json_but_for_nan(raw: bytes | str) -> bool:
    try:
        from_json(raw, allow_inf_nan=True)
    except ValueError:
        return False
    return True


def _unknown_command(name: str, known: list[str]) -> InvalidError:
    nearest = difflib.get_close_matches(_short(name), known, n=1)
    return InvalidError("unknown_command", name=_short(name), known=", ".join(nearest or known))


def _choices(listed: str) -> list[str]:
    """Pydantic lists them as `'a', 'b' or 'c'`."""
    return listed.split("'")[1::2]


def _number(limit: object) -> object:
    return int(limit) if isinstance(limit, float) and limit.is_integer() else limit


def _short(text: str) -> str:
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:_SHOWN_CHARACTERS]}…"
