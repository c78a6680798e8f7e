"""The bodies of the routes about past shifts."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints

from app.kernel.command import Id
from app.shifts.limits import MAX_LISTED
from app.shifts.roster import Role
from app.web.api.schemas import Body, PersonSeat, State


class Origin(Body):
    kind: Literal["fork", "file"]
    time_ms: int
    """Up to this moment, the shift's past is the original's."""
    shift: str | None = None


class Mark(Body):
    time_ms: int
    kind: Literal["fault_began", "fault_ended", "incident"]
    subject: str
    detail: str


class Timeline(Body):
    seq: int
    start_ms: int
    end_ms: int
    origin: Origin | None
    marks: list[Mark]
    """For anyone but the instructor, only those up to the debrief that was handed out."""
    debriefed: bool
    """Whether this reader may open a debrief."""
    you: PersonSeat


class Reel(Body):
    earlier: list[dict[str, Any]]
    """The `time_ms` and `events` of the last entries before `state`."""
    state: State
    """At or before the moment asked for."""
    changes: list[dict[str, Any]]
    """As the WebSocket sends them, leaving out those with nothing to see."""
    last_ms: int
    """The last moment that this reel can show."""


class NewFork(Body):
    at_ms: Annotated[int, Field(strict=True)] | None = None
    """The moment to go on from; the latest if left out."""
    keep_robot: bool = True
    """Whether the robot keeps the positions that it had then."""


class HeldSeat(Body):
    id: Id
    """Of a shift or of a class."""
    token: Annotated[str, StringConstraints(max_length=100)]


class HeldSeats(Body):
    seats: list[HeldSeat] = Field(max_length=MAX_LISTED)


class CopiedShift(Body):
    id: str
    tokens: dict[Role, str]
    """One for each role, or with `alone` only the instructor's."""


class KeepersKey(Body):
    key: str


class PastShift(Body):
    id: str
    class_id: str | None
    created_at: datetime
    station: str
    exercise: str
    start_ms: int
    end_ms: int
    people: list[str]
    origin: Origin | None
    role: Role | None
    """The best among the seats shown; null in the keeper's list."""
    seat: int | None
    """Which of them that is, counted from 0."""
