"""Station files to start from. The first is the manual's worked example."""

import tomllib
from functools import cache
from pathlib import Path

from app.kernel.textfile import read_text
from app.layout.catalogue import built_in_ids, built_in_text, example_ids
from app.layout.schema import in_both_languages

_FOLDER = Path(__file__).with_name("starters")
_SMALL = ("halt", "passing-loop", "junction")


@cache
def example_texts() -> dict[str, str]:
    small = {id: read_text(_FOLDER / f"{id}.toml") for id in _SMALL}
    return small | {id: built_in_text(id) for id in (*example_ids(), *built_in_ids())}


@cache
def example_names() -> dict[str, dict[str, str]]:
    return {id: in_both_languages(tomllib.loads(text)["name"]) for id, text in example_texts().items()}
