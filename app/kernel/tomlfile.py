"""TOML into a validated model, with every mistake placed on its line."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from app.kernel.errors import InputError
from app.kernel.tomllines import KeyPath as KeyPath
from app.kernel.tomllines import LineIndex

Model = TypeVar("Model", bound=BaseModel)

# By the first word of pydantic's name for the mistake. Their words are under `value_kind`.
_VALUE_KINDS = {
    "string": "text",
    "float": "number",
    "finite": "number",
    "int": "whole_number",
    "bool": "boolean",
    "list": "list",
    "tuple": "list",
    "dict": "table",
    "model": "table",
}
# tomllib's messages that quote the file, by the nearest that `words/causes.toml` can hold.
_FIXED_CAUSES = {
    "Cannot overwrite a value": re.compile("Cannot |Duplicate "),
    "Unterminated string": re.compile(r"""Expected ["']{3}|(Illegal|Found invalid) character '\\n'"""),
    "Illegal character": re.compile("(Illegal|Found invalid) character"),
}
_QUOTED_OR_COMMENT = re.compile(r"""\"(?:\\.|[^"\\])*"|'[^']*'|#.*""")
# A word processor or a French keyboard puts these in, and they look just like the right ones.
_TYPOGRAPHIC = re.compile("[\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{MINUS SIGN}–“”«»]")


class Table(BaseModel):
    """A table of one of our files. A misspelt key is an error, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


def parse_toml(text: str, model: type[Model], newest_format: int) -> Model:
    document = _load(text)
    version = document.get("format")
    if isinstance(version, int) and version > newest_format:
        raise InputError("newer_format", line=line_of(text, ("format",)), known=newest_format)
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise next(problems_in(text, error)) from error
    except ValueError as error:  # Python will not spell a number of thousands of digits as an id
        raise InputError("bad_toml", cause="a number is too long") from error


def problems_in(text: str, error: ValidationError) -> Iterator[InputError]:
    """Each that the model found, on its line."""
    document, mistakes = _load(text), error.errors()
    # A misspelt key is also a missing one: the spelling is the cause.
    misspelt = {found["loc"][:-1] for found in mistakes if found["type"] == "extra_forbidden"}
    for mistake in sorted(mistakes, key=lambda found: found["type"] != "extra_forbidden"):
        if mistake["type"] != "missing" or mistake["loc"][:-1] not in misspelt:
            path = _path_in(document, mistake)
            problem = _problem(mistake, ".".join(part for part in path if isinstance(part, str)))
            problem.line = line_of(text, path)
            yield problem


def _path_in(document: Any, mistake: ErrorDetails) -> KeyPath:
    """Where the mistake is, without the labels that pydantic adds for the members of a union."""
    path: KeyPath = ()
    for part in mistake["loc"]:
        keys = range(len(document)) if isinstance(document, list) else document
        if isinstance(keys, range | dict) and part in keys:
            path, document = (*path, part), document[part]
    return (*path, mistake["loc"][-1]) if mistake["type"] == "missing" else path


def _problem(mistake: ErrorDetails, key: str) -> InputError:
    """pydantic's own messages are in English only, and speak of Python's types."""
    limits = mistake.get("ctx", {})
    match mistake["type"]:
        case "extra_forbidden":
            return InputError("unknown_key", key=key)
        case "missing" if isinstance(mistake["loc"][-1], str):
            return InputError("missing_key", key=key)
        case "missing":
            return InputError("too_few_items", key=key, limit=len(mistake["input"]) + 1)
        case "too_short":
            return InputError("too_few_items", key=key, limit=limits["min_length"])
        case "too_long":
            return InputError("too_many_items", key=key, limit=limits["max_length"])
        case "greater_than_equal":
            return InputError("number_too_small", key=key, limit=f"{limits['ge']:.10g}")
        case "less_than_equal":
            return InputError("number_too_large", key=key, limit=f"{limits['le']:.10g}")
        case "string_too_short" if limits["min_length"] == 1:
            return InputError("empty_text", key=key)
        case "string_too_long":
            return InputError("text_too_long", key=key, limit=limits["max_length"])
        case "string_pattern_mismatch":
            return InputError("bad_characters", key=key, text=repr(mistake["input"]))
        case "literal_error" if mistake["input"] == limits["expected"]:  # a text's would be in quotes
            return InputError("quoted_number", key=key, number=limits["expected"])
        case "literal_error" | "enum":
            return InputError("not_a_choice", key=key, choices=limits["expected"].replace(" or ", ", "))
        case name if name.endswith(("_type", "_parsing", "_from_float", "finite_number")):
            if kind := _VALUE_KINDS.get(name.partition("_")[0]):
                return InputError("wrong_kind_of_value", key=key, kind=kind)
    return InputError("bad_value", key=key, cause=mistake["msg"])


def _load(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise InputError("bad_toml", cause="nested too deeply") from error
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        cause = next((fixed for fixed, varying in _FIXED_CAUSES.items() if varying.match(cause)), cause)
        found = re.search(r"line (\d+)", place)
        last_line = text.rstrip().count("\n") + 1 if place else None
        line = int(found[1]) if found else last_line
        written = text.split("\n")[line - 1] if line else ""
        if odd := _TYPOGRAPHIC.search(_QUOTED_OR_COMMENT.sub("", written)):
            raise InputError("typographic_character", line=line, character=f"U+{ord(odd[0]):04X}") from error
        raise InputError("bad_toml", line=line, cause=cause) from error


def line_of(text: str, path: KeyPath) -> int:
    """The line of the value at `path` in valid TOML, or of the nearest table that should hold it."""
    lines = LineIndex(text).lines
    while path and path not in lines:
        path = path[:-1]
    return lines.get(path, 1)
