"""Walking along track, however the station file gave it."""

from collections.abc import Iterable, Iterator

from app.layout.model import Step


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
