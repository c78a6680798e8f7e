"""What a station file draws, entry by entry, whether or not the whole makes a station."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from app.layout.catalogue import built_in_ids, built_in_text
from app.layout.geometry import between
from app.layout.joining.schema import MAX_CABINS
from app.layout.model import XY
from app.layout.network.schema import EDGES_AT, JOINT
from app.layout.schema import MAX_COORDINATE
from app.workshop.drafting.salvage import Entry, included_texts, read_entries

MAX_FIGURES = 20_000
MAX_LABEL = 40

_AT_A_SPOT = {"joints": "joint", "spurs": "buffer", "bridges": "bridge"}
_NAMED = {
    "points": "points",
    "slips": "points",
    "crossings": "points",
    "sections": "section",
    "platforms": "platform",
    "nodal_points": "nodal",
    "lines": "line",
    "signals": "signal",
}


@dataclass(frozen=True, slots=True)
class Figure:
    kind: str
    spots: tuple[XY, ...]  # several only for a track
    entry: Entry
    label: str = ""
    forward: int = 1  # -1 for a signal that trains pass to the left
    way: str = ""  # of a line

    @property
    def middle(self) -> XY:
        half = len(self.spots) // 2
        return between(self.spots[half - 1], self.spots[half], 0.5)


def read_figures(text: str) -> list[Figure]:
    entries = read_entries(text)[:MAX_FIGURES]
    drawn = (figure for entry in entries for figure in _drawn(entry))
    return [*islice(_joined(entries, text), MAX_FIGURES), *drawn, *_networked(entries)]


def _joined(entries: list[Entry], text: str) -> Iterator[Figure]:
    """What is added must meet the cabins' track. A cabin's figures belong to the line that names it."""
    for cabin in [entry for entry in entries if entry.table == "cabins"][:MAX_CABINS]:
        fields = _fields(cabin)
        station = _name(fields.get("station"))
        fallback = built_in_text(station) if station in built_in_ids() else ""
        ((dx, dy),) = _spots([fields.get("offset")]) or ((0, 0),)
        for entry in read_entries(included_texts(text).get(station, fallback)):
            for figure in _drawn(entry):
                # Points go unnamed, since the joined station renumbers them.
                label = "" if figure.kind == "points" else figure.label
                spots = tuple((x + dx, y + dy) for x, y in figure.spots)
                yield replace(figure, spots=spots, entry=cabin, label=label)


def _drawn(entry: Entry) -> Iterator[Figure]:
    fields = _fields(entry)
    if entry.table == "tracks" and len(spots := _spots(entry.value)) > 1:
        yield Figure("track", spots, entry)
    elif entry.table in _AT_A_SPOT and (spots := _spots([entry.value])):
        yield Figure(_AT_A_SPOT[entry.table], spots, entry)
    elif entry.table in _NAMED and (spots := _spots([fields.get("at")])):
        label = "/".join(map(_name, _items(fields.get("ids"))[:2])) or _name(fields.get("id"))
        forward = -1 if fields.get("faces") == "left" else 1
        yield Figure(_NAMED[entry.table], spots, entry, label, forward, _name(fields.get("way")))
        if limit := _spots([fields.get("limit")]):
            yield Figure("limit", limit, entry)


def _networked(entries: list[Entry]) -> Iterator[Figure]:
    """In a network only nodes have coordinates. The rest hangs on their ports."""
    nodes: dict[str, XY] = {}
    for entry in (entry for entry in entries if entry.table == "nodes"):
        fields = _fields(entry)
        if spots := _spots([fields.get("at")]):
            id, kind = _name(fields.get("id")), _name(fields.get("kind", JOINT))
            nodes[id] = spots[0]
            yield Figure(kind if kind in EDGES_AT else "points", spots, entry, id)
    leaving: dict[tuple[str, ...], tuple[XY, ...]] = {}
    for entry in (entry for entry in entries if entry.table == "edges"):
        ports = [_port(end) for end in _items(_fields(entry).get("ends"))]
        if len(ports) == 2 and all(port and port[0] in nodes for port in ports):
            spots = (nodes[ports[0][0]], *_spots(_fields(entry).get("bends")), nodes[ports[1][0]])
            leaving[ports[0]], leaving[ports[1]] = spots, spots[::-1]
            yield Figure("track", spots, entry)
    for entry in entries:
        fields = _fields(entry)
        id = _name(fields.get("id"))
        if entry.table == "signals" and (way := leaving.get(_port(fields.get("guards")))):
            yield Figure("signal", way[:1], entry, id, -1 if way[1][0] < way[0][0] else 1)
        elif entry.table == "platforms" and (way := leaving.get(_port(fields.get("on")))):
            yield Figure("platform", (between(way[0], way[1], 0.5),), entry, id)


def _fields(entry: Entry) -> dict[str, Any]:
    return entry.value if isinstance(entry.value, dict) else {}


def _items(value: object) -> list[Any]:
    return value if isinstance(value, list) else []


def _port(value: object) -> tuple[str, ...]:
    return tuple(map(_name, _items(value)))


def _name(value: object) -> str:
    return str(value)[:MAX_LABEL] if isinstance(value, str) or _is_number(value) else ""


def _spots(values: object) -> tuple[XY, ...]:
    pairs = (value for value in map(_items, _items(values)) if len(value) == 2)
    return tuple((float(x), float(y)) for x, y in pairs if _is_number(x) and _is_number(y))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and abs(value) <= MAX_COORDINATE
