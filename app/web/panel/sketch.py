"""A station's diagram in miniature: its track and its lit windows, with no lettering."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from app.layout.model import XY, Leg, PlaceKind, Route
from app.layout.station import Station
from app.shifts.entries import Json
from app.web.panel.strokes import corners_of, path_through, scaled, ways_by_section

_MARGIN = 24
_CACHED_STATIONS = 16


@dataclass(frozen=True, slots=True)
class Lit:
    """Two SVG paths."""

    white: str = ""
    red: str = ""


@dataclass(frozen=True, slots=True)
class Sketch:
    view_box: str
    track: str
    buffers: list[XY]
    ways: dict[
        str, list[tuple[dict[str, str], str]]
    ]  # through each track circuit: the points' lies, and the path

    def lit(self, state: Json) -> Lit:
        paths = {"white": "", "red": ""}
        for section, row in state["sections"].items():
            if row["lamp"] in paths:
                paths[row["lamp"]] += self._way_set(section, state["points"])
        return Lit(**paths)

    def _way_set(self, section: str, points: Json) -> str:
        ways = self.ways[section]
        set_up = [
            path for lies, path in ways if all(points[id]["commanded"] == lie for id, lie in lies.items())
        ]
        return "".join(set_up or (path for _, path in ways))


@lru_cache(_CACHED_STATIONS)
def sketch_of(station: Station) -> Sketch:
    ways = {
        section: [(way.lies, path_through(corners_of(way.steps))) for way in found]
        for section, found in ways_by_section(station).items()
    }
    xs, ys = zip(*(scaled(step.start) for step in station.steps.values()), strict=True)
    left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
    return Sketch(
        view_box=f"{left:g} {top:g} {max(xs) + _MARGIN - left:g} {max(ys) + _MARGIN - top:g}",
        track="".join(path for found in ways.values() for _, path in found),
        buffers=[scaled(place.at) for place in station.places_of(PlaceKind.PLATFORM) if not place.is_through],
        ways=ways,
    )


@lru_cache(_CACHED_STATIONS)
def showcase_of(station: Station) -> Lit:
    """For a picture: a few routes that could stand together, each with a train at its start."""
    ways = sketch_of(station).ways
    used: set[str] = set()
    white = red = ""
    for route in _parallel_routes(station):
        sections = [section for leg in route.legs for section in _circuits(leg)]
        if used.isdisjoint(sections):
            used.update(sections)
            white += "".join(path for id in sections for lies, path in ways[id] if _agree(lies, route.lies))
            red += "".join(path for id in route.origin.sections for _, path in ways[id])
    return Lit(white, red)


def _parallel_routes(station: Station) -> Iterator[Route]:
    """To or from every other line, each from a platform about as far down the diagram."""
    platforms, lines = (
        sorted(station.places_of(kind), key=lambda place: place.at[1])
        for kind in (PlaceKind.PLATFORM, PlaceKind.LINE)
    )
    if station.hump:
        yield station.routes[len(station.routes) // 3]
    elif not platforms:
        yield from (routes[0] for routes in station.moves.values())
    for index in range(0, len(lines) if platforms else 0, 2):
        ends = platforms[(index * len(platforms) + len(platforms) // 2) // len(lines)].id, lines[index].id
        yield from (station.moves.get(ends) or station.moves.get((ends[1], ends[0]), ()))[:1]


def _circuits(leg: Leg) -> tuple[str, ...]:
    return *leg.sections, *leg.destination.sections


def _agree(lies: dict[str, str], set_up: dict[str, str]) -> bool:
    return lies.items() <= set_up.items()
