"""Joining track and walking along it, however the station file gave it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from app.layout.model import Passage, Place, PlaceKind, Section, Step


def join(one: Step, other: Step) -> None:
    """Two steps that leave the same spot."""
    one.reverse.exits = (Passage(other),)
    other.reverse.exits = (Passage(one),)


def plain_track(first: Step) -> Iterator[Step]:
    """`first` and the steps after it, until there are points or the track ends."""
    step = first
    while True:
        yield step
        if len(step.exits) != 1 or step.exits[0].trailing or step.exits[0].onto is first:
            return
        step = step.exits[0].onto


def sections_of(steps: Iterable[Step]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(step.piece.section for step in steps))


def plain_sections(sections: Mapping[str, Section], first: Step) -> tuple[str, ...]:
    """Track circuits from `first` as far as the next points or the next signal, whichever way it faces."""
    steps = [first]
    for last, step in pairwise(plain_track(first)):
        if step.signal or last.reverse.signal or sections[step.piece.section].points:
            break
        steps.append(step)
    return sections_of(steps)


def place_along(id: str, kind: PlaceKind, steps: tuple[Step, ...]) -> Place:
    length_m = round(sum(step.piece.length_m for step in steps), 3)
    return Place(id, kind, steps[0].start, sections_of(steps), length_m, steps)
