"""What a simulation gives out: for each instant, its events and the changes to the view."""

from dataclasses import dataclass
from typing import Any

from app.kernel.events import Event
from app.kernel.refusal import Refusal

Tables = dict[str, Any]  # `docs/state.md` describes them

INSTRUCTOR_TABLES = frozenset(
    {"trains", "motion", "blades", "lamps", "faults", "planned", "desk", "incidents"}
)


@dataclass(frozen=True, slots=True)
class Moment:
    time_ms: int
    events: tuple[Event, ...]
    changes: Tables


@dataclass(frozen=True, slots=True)
class Outcome:
    """A refused command may still have changed something: a lever stays at the notch that it reached."""

    refusal: Refusal | None
    moment: Moment


def apply_changes(view: Tables, changes: Tables) -> None:
    for name, change in changes.items():
        if isinstance(change, list):
            view[name] = change
            continue
        table = view.setdefault(name, {})
        for id, row in change.items():
            if row is None:
                table.pop(id, None)
            else:
                table[id] = row
