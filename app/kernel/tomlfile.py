"""TOML into a validated model, with every mistake placed on its line."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from app.kernel.errors import InputError

KeyPath = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_TOKEN = re.compile(
    r'''(?P<skip>[ \t]+|\#[^\n]*)
      | """(?:\\.|[^\\])*?"{3,5} | \'\'\'.*?\'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
      | [\w+:-]+ | .''',
    re.VERBOSE | re.DOTALL,
)


class Table(BaseModel):
    """A table of one of our files. A misspelt key is an error, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


def parse_toml(text: str, model: type[Model], newest_format: int) -> Model:
    document = _load(text)
    version = document.get("format")
    if isinstance(version, int) and version > newest_format:
        raise InputError("newer_format", line=line_of(text, ("format",)), found=version, known=newest_format)
    try:
        return model.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one: the spelling is the cause.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        key = ".".join(part for part in first["loc"] if isinstance(part, str) and "[" not in part)
        code = {"missing": "missing_key", "extra_forbidden": "unknown_key"}.get(first["type"], "bad_value")
        raise InputError(code, line=line_of(text, first["loc"]), key=key, cause=first["msg"]) from error


def _load(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise InputError("bad_toml", cause="nested too deeply") from error
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        found = re.search(r"line (\d+)", place)
        line = int(found[1]) if found else text.count("\n") + 1
        raise InputError("bad_toml", line=line, cause=cause) from error


def line_of(text: str, path: KeyPath) -> int:
    """The line of the value at `path` in valid TOML, or of the nearest table that should hold it."""
    lines = _LineIndex(text).lines
    while path and path not in lines:
        path = path[:-1]
    return lines.get(path, 1)


class _LineIndex:
    """tomllib keeps no positions, so this walks the same text again for them."""

    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._tokens = self._scan(text)
        self._line = 1
        self._table_counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        for token in self._tokens:
            if token == "[":
                table = self._header()
            elif token != "\n":
                self._pair(table, token)

    def _scan(self, text: str) -> Iterator[str]:
        for match in _TOKEN.finditer(text):
            if not match["skip"]:
                yield match[0]
            self._line += match[0].count("\n")

    def _key(self, token: str, until: str) -> KeyPath:
        parts = []
        while token != until:
            if token != ".":
                parts.append(token.strip("\"'"))
            token = next(self._tokens, until)
        return tuple(parts)

    def _header(self) -> KeyPath:
        token = next(self._tokens, "]")
        repeats = token == "["
        path: KeyPath = ()
        for part in self._key(next(self._tokens, "]") if repeats else token, "]"):
            if path in self._table_counts:
                path += (self._table_counts[path],)
            path += (part,)
        if repeats:
            next(self._tokens, None)
            self._table_counts[path] = self._table_counts.get(path, -1) + 1
            path += (self._table_counts[path],)
        self.lines[path] = self._line
        return path

    def _pair(self, table: KeyPath, token: str) -> None:
        self._value(table + self._key(token, "="), next(self._tokens, ""))

    def _value(self, path: KeyPath, token: str) -> None:
        self.lines[path] = self._line
        if token not in ("[", "{"):
            return
        index, item_begins = 0, True
        for inner in self._tokens:
            if inner in ("]", "}"):
                return
            if inner == ",":
                index, item_begins = index + 1, True
            elif item_begins and inner != "\n":
                item_begins = False
                if token == "[":
                    self._value((*path, index), inner)
                else:
                    self._pair(path, inner)
