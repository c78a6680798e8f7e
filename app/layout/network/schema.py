"""The network file, format 1: wiring that does not depend on geometry. `docs/importing.md` describes it."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints

from app.kernel.tomlfile import Table
from app.layout.schema import Id, Metres, RulesEntry, Speed, Spot, Wording

MAX_ENTRIES = 8000
MAX_BENDS = 200
MAX_PORTS = 12
MAX_SOURCE_ID = 255
MAX_EDGE_M = 1_000_000

JOINT, PLAIN, BUFFER, LINE = "joint", "plain", "buffer", "line"
EDGES_AT = {JOINT: 2, PLAIN: 2, BUFFER: 1, LINE: 1}  # every other kind of node is a junction

SourceId = Annotated[str, StringConstraints(min_length=1, max_length=MAX_SOURCE_ID, pattern=r"^[^\p{C}]*$")]
Port = tuple[Id, Id]  # a node, and the name of one of its sides
Ways = Annotated[list[tuple[Id, Id]], Field(min_length=1, max_length=MAX_PORTS)]
Kind = Annotated[dict[Id, Ways], Field(min_length=1, max_length=MAX_PORTS)]  # the ports that each lie joins

_NODES = re.compile(r"^[ \t]*(nodes[ \t]*=|\[\[[ \t]*nodes[ \t]*\]\])", re.MULTILINE)


def is_network(text: str) -> bool:
    return _NODES.search(text) is not None


class NodeEntry(Table):
    id: Id
    at: Spot
    kind: Id = JOINT
    known_as: SourceId | None = None  # its name in the list of routes, where that is not its id
    paired: Id | None = None  # points that a route sets the same way as these


class EdgeEntry(Table):
    ends: tuple[Port, Port]
    length_m: float = Field(ge=1, le=MAX_EDGE_M)
    speed_kmh: Speed | None = None
    bends: list[Spot] = Field([], max_length=MAX_BENDS)


class CrossingEntry(Table):
    id: Id
    nodes: tuple[Id, Id]  # a plain node on each of two tracks


class SignalEntry(Table):
    id: Id
    guards: Port
    kind: Literal["main", "block"] = "main"
    sight_m: Metres = 300


class PlatformEntry(Table):
    id: Id
    on: Port
    group: Id | None = None


class RouteEntry(Table):
    start: Port
    end: Id
    points: dict[Id, Id] = Field({}, max_length=MAX_ENTRIES)
    listed: bool = True


class NetworkFile(Table):
    format: Literal[1]
    id: Id
    name: Wording
    about: Wording = ""
    frame: Literal["route_buttons"]
    speed_kmh: Speed
    rules: RulesEntry = RulesEntry()
    kinds: dict[Id, Kind] = Field({}, max_length=100)
    nodes: list[NodeEntry] = Field(min_length=2, max_length=MAX_ENTRIES)
    edges: list[EdgeEntry] = Field(min_length=1, max_length=MAX_ENTRIES)
    crossings: list[CrossingEntry] = Field([], max_length=MAX_ENTRIES)
    signals: list[SignalEntry] = Field([], max_length=MAX_ENTRIES)
    platforms: list[PlatformEntry] = Field([], max_length=MAX_ENTRIES)
    routes: list[RouteEntry] | None = Field(default=None, max_length=MAX_ENTRIES)
    controls: dict[str, Any] = Field({})
