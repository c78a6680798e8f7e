"""The entries of a station file's lists, read as far as they can be even when it is not valid TOML."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.kernel.tomllines import LineIndex

_NUMBER = r"[-+]?\d{1,9}(?:\.\d{1,9})?"
_SPOT = re.compile(rf"\[ *({_NUMBER}) *, *({_NUMBER}) *\]")
_AT = re.compile(rf"\bat *= *{_SPOT.pattern}")
_HEADING = re.compile(r"\s*\[\[? *([a-z_]+) *\]")
_KEY = re.compile(r"\s*([\w.]+) *=")
_INLINE_TABLE = re.compile(r"\{[^{}]*\}?")
_END_OF_TRACK = re.compile(r"(?<=\]) *\]")
_LISTS_OF_SPOTS = ("joints", "spurs", "bridges")


@dataclass(frozen=True, slots=True)
class Entry:
    table: str
    index: int | None  # unknown in a file that is not valid TOML
    line: int
    value: Any


def read_entries(text: str) -> list[Entry]:
    document = _parsed(text)
    if document is None:
        return list(_line_by_line(text))
    lines = LineIndex(text).lines
    return [
        Entry(table, index, lines.get((table, index), 1), value)
        for table, values in document.items()
        if isinstance(values, list)
        for index, value in enumerate(values)
    ]


def included_texts(text: str) -> dict[str, str]:
    """The cabins' own files that a joined file carries."""
    included = (_parsed(text) or {}).get("included")
    texts = included.items() if isinstance(included, dict) else ()
    return {name: each for name, each in texts if isinstance(each, str)}


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        return None


def _line_by_line(text: str) -> Iterator[Entry]:
    table = ""
    block: dict[str, Any] | None = None  # under a heading: filled in by the lines that follow
    for number, line in enumerate(text.split("\n"), start=1):
        if line.lstrip().startswith("#"):
            continue
        if heading := _HEADING.match(line):
            block = {}
            yield Entry(heading[1], None, number, block)
        elif block is not None:
            block.update(_parsed(line) or {})
        else:
            table = key[1] if (key := _KEY.match(line)) else table
            yield from (Entry(table, None, number, value) for value in _values(table, line))


def _values(table: str, line: str) -> list[Any]:
    if table == "tracks":
        return [_spots(track) for track in _END_OF_TRACK.split(line)]
    if table in _LISTS_OF_SPOTS:
        return _spots(line)
    return [_inline_table(text) for text in _INLINE_TABLE.findall(line)]


def _spots(text: str) -> list[list[float]]:
    return [[float(x), float(y)] for x, y in _SPOT.findall(text)]


def _inline_table(text: str) -> Any:
    """Of a broken one, only where it is."""
    if parsed := _parsed(f"value = {text}"):
        return parsed["value"]
    return {"at": [float(at[1]), float(at[2])]} if (at := _AT.search(text)) else {}
