"""A box's history and how to work it: `story.toml`, beside a built-in station's plan."""

from functools import cache
from typing import Literal

from pydantic import Field

from app.kernel.textfile import blaming, read_text
from app.kernel.tomlfile import Table, parse_toml
from app.layout.catalogue import built_in_folder
from app.layout.schema import Id, Text

STORY_FILE = "story.toml"
FORMAT = 1


class Paragraph(Table):
    en: Text
    fr: Text


class Story(Table):
    format: Literal[1]
    year: int
    system: Paragraph
    source: Paragraph
    history: list[Paragraph] = Field(min_length=1)
    working: list[Paragraph] = Field(min_length=1)  # steps, in order
    ours: list[Paragraph] = Field(min_length=1)  # what is reconstructed or decided, and so is not history
    examples: list[Id] = Field([])  # made-up stations that show more of the system


@cache
def story_of(station_id: str) -> Story | None:
    """Raises `InputError` if there is no such station."""
    path = built_in_folder(station_id) / STORY_FILE
    if not path.is_file():
        return None
    with blaming(path):
        return parse_toml(read_text(path), Story, FORMAT)
