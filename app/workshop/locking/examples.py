"""Tables to start from."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Example:
    name: str
    text: str


@cache
def examples(language: str) -> dict[str, Example]:
    written = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        id: Example(
            each["name"][language],
            "\n".join((each["head"][language], each["locks"], each["moves"][language])),
        )
        for id, each in written.items()
    }
