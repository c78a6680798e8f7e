"""The file of a joined station, as its author writes it. `docs/stations.md` describes it."""

import re
from typing import Annotated, Literal

from pydantic import Field

from app.kernel.tomlfile import Table
from app.layout.drawn.schema import NodalEntry, PointsEntry, SectionEntry, SignalEntry, SlipEntry
from app.layout.schema import MAX_ITEMS, Id, Spot, Wording

MAX_CABINS = 4
MAX_LINKS = 20

_CABINS = re.compile(r"^[ \t]*(cabins[ \t]*=|\[\[[ \t]*cabins[ \t]*\]\])", re.MULTILINE)


def is_joined(text: str) -> bool:
    return _CABINS.search(text) is not None


class CabinEntry(Table):
    id: Id
    station: Id  # a built-in id, or the name of a file beside this one
    offset: Spot = (0, 0)
    renumber: int = Field(default=0, ge=0, le=9000)


class LinkEntry(Table):
    lever: Id
    ends: tuple[Id, Id]
    position: Id
    lamp: Spot


class JoinedFile(Table):
    format: Literal[1]
    id: Id
    name: Wording
    about: Wording = ""
    cabins: list[CabinEntry] = Field(min_length=2, max_length=MAX_CABINS)
    links: list[LinkEntry] = Field([], max_length=MAX_LINKS)
    tracks: list[Annotated[list[Spot], Field(min_length=2, max_length=50)]] = Field([], max_length=MAX_ITEMS)
    joints: list[Spot] = Field([], max_length=MAX_ITEMS)
    points: list[PointsEntry] = Field([], max_length=MAX_ITEMS)
    slips: list[SlipEntry] = Field([], max_length=MAX_ITEMS)
    crossings: list[PointsEntry] = Field([], max_length=MAX_ITEMS)
    bridges: list[Spot] = Field([], max_length=MAX_ITEMS)
    sections: list[SectionEntry] = Field([], max_length=MAX_ITEMS)
    nodal_points: list[NodalEntry] = Field([], max_length=MAX_ITEMS)
    signals: list[SignalEntry] = Field([], max_length=MAX_ITEMS)
    included: dict[Id, str] = Field({}, max_length=MAX_CABINS)  # each cabin's own file, by its `station`
