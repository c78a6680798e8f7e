"""Track as SVG paths, and the ways that lead through a track circuit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.layout.geometry import cross, heading
from app.layout.model import XY, Section, Step
from app.layout.station import Station

SCALE = 10  # SVG units to a unit of the station file, so that lettering has ordinary font sizes


@dataclass(frozen=True, slots=True)
class Way:
    """One path from joint to joint, and how the points must lie for it."""

    steps: tuple[Step, ...]
    lies: dict[str, str]


def scaled(spot: XY) -> XY:
    return round(spot[0] * SCALE, 1), round(spot[1] * SCALE, 1)


def corners_of(steps: Sequence[Step], inset: float = 0) -> list[XY]:
    """Where a run of track starts, bends and ends. `inset` shortens both ends, to show the joints."""
    headings = [heading(step.start, step.end) for step in steps]
    bends = [
        scaled(step.end)
        for step, before, after in zip(steps, headings, headings[1:], strict=False)
        if abs(cross(before, after)) > 0.01
    ]
    start = shifted(scaled(steps[0].start), headings[0], inset)
    end = shifted(scaled(steps[-1].end), headings[-1], -inset)
    return [start, *bends, end]


def shifted(spot: XY, direction: XY, distance: float) -> XY:
    return round(spot[0] + direction[0] * distance, 1), round(spot[1] + direction[1] * distance, 1)


def path_through(corners: Sequence[XY]) -> str:
    return "M" + "L".join(f"{x:g} {y:g}" for x, y in corners)


def ways_by_section(station: Station) -> dict[str, list[Way]]:
    """Each way once, whichever direction it is run in."""
    found: dict[str, dict[frozenset[str], Way]] = {id: {} for id in station.sections}
    for step in station.steps.values():
        section = station.sections[step.piece.section]
        if all(passage.onto.piece.section != section.id for passage in step.reverse.exits):
            for way in _ways_on(Way((step,), {}), section):
                found[section.id].setdefault(frozenset(each.piece.id for each in way.steps), way)
    return {id: list(ways.values()) for id, ways in found.items()}


def _ways_on(way: Way, section: Section) -> Iterator[Way]:
    onward = [
        passage
        for passage in way.steps[-1].exits
        if passage.onto.piece.section == section.id and passage.onto not in way.steps
    ]
    if not onward:
        yield way
    for passage in onward:
        lies = way.lies | dict(passage.facing + passage.trailing)
        yield from _ways_on(Way((*way.steps, passage.onto), lies), section)
