"""Every sentence that Cabine says, in English and French. The core speaks only in codes.

The `.toml` files beside this one hold tables such as `[refusal.plane_held]` with `en` and `fr`.
`{lever}` is a fact. `{lie:word}` looks the fact up again under `word`, so `left` can become `à gauche`.
`static/js/words.js` reads the same sentences in the browser.

A *dialect*, `dialects/<frame>.toml`, rewords some of them for the boxes that have that frame.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from app.kernel.errors import InputError

LANGUAGES = ("en", "fr")

_SLOT = re.compile(r"\{(\w+)(?::([\w.]+))?\}")


@cache
def sentences(language: str, dialect: str = "") -> dict[str, str]:
    """All the sentences of one language, by dotted key."""
    folder = Path(__file__).parent
    if dialect:
        return sentences(language) | _read(folder.glob(f"dialects/{dialect}.toml"), language)
    return _read(folder.glob("*.toml"), language)


def _read(paths: Iterator[Path], language: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for path in sorted(paths):
        for key, wording in _flatten(tomllib.loads(path.read_text(encoding="utf-8")), ""):
            if key in found:
                raise ValueError(f"{key} is defined twice, the second time in {path.name}")
            found[key] = wording[language]
    return found


def _flatten(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, dict[str, str]]]:
    for name, inner in table.items():
        if isinstance(inner.get("en"), str):
            yield prefix + name, inner
        else:
            yield from _flatten(inner, f"{prefix}{name}.")


def say(key: str, language: str, facts: Mapping[str, object] | None = None, dialect: str = "") -> str:
    known = sentences(language, dialect)
    given = facts or {}

    def fill(slot: re.Match[str]) -> str:
        fact = str(given.get(slot[1], ""))
        return known.get(f"{slot[2]}.{fact}", fact) if slot[2] else fact

    return _SLOT.sub(fill, known[key])


def explain(error: InputError, language: str = "en") -> str:
    """The cause of a bad input, after its file and line where it has them."""
    line = say(f"word.{error.counted_in}_number", language, {"line": error.line}) if error.line else None
    where = ", ".join(part for part in (error.source, line) if part)
    cause = say(f"problem.{error.code}", language, error.facts)
    return say("word.where", language, {"where": where, "cause": cause}) if where else cause
