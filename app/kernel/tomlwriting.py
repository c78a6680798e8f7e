"""Values as TOML, for the files that Cabine writes for people to read and edit."""

import json
import re
from typing import Any

_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_NOT_LITERAL = re.compile(r"'''|[\x00-\x08\x0b-\x1f\x7f]")


def toml(value: Any) -> str:
    """On one line. A table leaves out its keys that have no value."""
    if isinstance(value, dict):
        keys = {
            key if _BARE_KEY.fullmatch(key) else toml(key): v for key, v in value.items() if v is not None
        }
        return "{ " + ", ".join(f"{key} = {toml(v)}" for key, v in keys.items()) + " }" if keys else "{}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml, value)) + "]"
    if isinstance(value, float):
        return f"{value:.10g}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")  # which JSON leaves bare


def toml_lines(text: str) -> str:
    """A text that keeps its own lines, where TOML can hold it unescaped."""
    return toml(text) if _NOT_LITERAL.search(text) else f"'''\n{text}'''"
