"""A table of the view: how its rows are read, and which events can change them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from app.kernel.events import Event, Happened

Row = dict[str, Any]
Touched = Callable[[Event], Iterable[str]]


@dataclass(frozen=True, slots=True)
class Keyed:
    """A row per thing in the station. Only the rows that an event touches are read again."""

    ids: Iterable[str]
    row: Callable[[str], Row]
    touched_by: Mapping[Happened, Touched]


@dataclass(frozen=True, slots=True)
class Whole:
    """As long as what is going on, whatever the size of the station, and so read again whole."""

    rows: Callable[[], dict[str, Row] | list[Row]]
    touched_by: Iterable[Happened]


def subject(event: Event) -> Iterable[str]:
    return (event.subject,)
