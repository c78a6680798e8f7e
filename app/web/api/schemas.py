"""The bodies of the API's requests and answers. Commands are in `app.simulation` and `app.shifts`."""

import unicodedata
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from app.kernel.command import Id
from app.shifts.commands import Speed
from app.shifts.limits import MAX_NAME, MAX_SEED
from app.shifts.roster import Role

NO_CONTROLS = r"^[^\x00-\x1f\x7f-\x9f]*$"
# A name that turned the writing round could pass for someone else's, or garble the line that it stands in.
_NO_CONTROLS_OR_OVERRIDES = r"^[^\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]*$"

Name = Annotated[
    str,
    StringConstraints(
        strip_whitespace=True, min_length=1, max_length=MAX_NAME, pattern=_NO_CONTROLS_OR_OVERRIDES
    ),
    AfterValidator(lambda name: unicodedata.normalize("NFC", name)),
]
Positions = Annotated[list[Id], Field(max_length=12)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


class Start(Body):
    station: Id | None = None
    """A built-in one. Needed unless there is a `station_file`, or `exercise_file` names one."""
    station_file: str | None = None
    """The text of a station of your own, in place of `station`. Its only `exercise` is `generated`."""
    exercise: Id | None = None
    """With neither an exercise nor a timetable, the station is empty."""
    exercise_file: str | None = None
    """The text of an exercise of your own, in place of `exercise`."""
    seed: int = Field(default=0, ge=-MAX_SEED, le=MAX_SEED)
    paused: bool = False
    robot: bool = False
    """The robot works every position at which nobody is present."""
    name: Name | None = None
    """The instructor's."""
    timetable: str | None = None
    """The text of a CSV timetable, to run instead of the exercise's."""
    timetable_base64: str | None = None
    """The same, as the bytes that a spreadsheet saved, in any common encoding."""


class NewShift(Start):
    speed: Speed = 1


class NewClass(Start):
    positions: Annotated[Positions, Field(min_length=1)] | None = None
    """Those that each trainee works; all of them if left out."""


class Joining(Body):
    name: Name


class Reassignment(Body):
    positions: Positions
    """With none, a signaller becomes an observer; with some, an observer becomes a signaller."""


class ClassClock(Body):
    paused: bool


class Problem(Body):
    code: str
    message: str
    """One sentence, in the language of `?lang=` or Accept-Language."""
    line: int | None = None
    """For a timetable, the row at fault."""


class Blocker(Body):
    kind: str
    id: str


class Refused(Body):
    code: str
    message: str
    blockers: list[Blocker]
    """The things in the way."""
    facts: dict[str, str]
    seq: int | None = None
    """A refused command is stored too, since a lever may have moved part of the way."""


class Stored(Body):
    seq: int


class ShiftTokens(Body):
    instructor: str
    signaller: str
    """Works every position."""
    observer: str


class StartedShift(Body):
    id: str
    tokens: ShiftTokens


class State(BaseModel, extra="allow"):
    """Only the main tables are listed: `docs/state.md` has them all."""

    seq: int
    time_ms: int
    levers: dict[str, dict[str, str | None]]
    points: dict[str, dict[str, str | None]]
    sections: dict[str, dict[str, str]]
    signals: dict[str, dict[str, str]]
    alarms: list[Blocker]
    shift: dict[str, dict[str, Any]]
    people: dict[str, dict[str, Any]]
    trains: dict[str, dict[str, list[str]]] = Field(default={}, description="For the instructor only.")
    faults: list[Blocker] = Field(default=[], description="For the instructor only.")
    incidents: list[dict[str, Any]] = Field(default=[], description="For the instructor only.")


class LeverStroke(Body):
    id: str
    sense: str
    notch: str


class Way(BaseModel, extra="allow"):
    levers: list[LeverStroke] = Field(description="In the order to work them.")
    restore: list[str] = Field(description="Spent levers to put back first.")
    sections: list[str]
    length_m: float
    refusal: dict[str, Any] | None = Field(description="Why it cannot be set now.")


class StationName(Body):
    id: str
    name: str


class LeverFacts(Body):
    id: str
    position: str
    ends: tuple[str, str]
    """Its left end on the diagram, then its right: a platform, a nodal point or a line."""
    points: dict[str, str]
    sections: list[str]
    """The track circuits whose occupation holds the lever."""


class StationFacts(StationName):
    platforms: list[str]
    lines: list[str]
    positions: list[str]
    exercises: list[str]
    levers: list[LeverFacts]


class PersonSeat(Body):
    id: str
    name: str
    role: Role
    positions: list[str]


class Joined(PersonSeat):
    shift: str
    token: str
    """This person's own, for every other route."""


class LinkFacts(Body):
    id: str
    role: Role
    positions: list[str]
    url: str | None
    """Null once revoked."""


class ClassTokens(Body):
    instructor: str
    """Also the instructor's token for every shift of the class."""


class StartedClass(Body):
    id: str
    tokens: ClassTokens
    link: LinkFacts


class TraineeShift(Body):
    id: str
    name: str
    present: bool
    time_ms: int | None
    """Null if the shift cannot be opened."""
    paused: bool
    late_s: int
    """How long after its time the latest movement is still waiting for its route."""
    movements: int
    """Those that have ended."""
    mean_delay_s: int
    """Of those that have ended."""
    alarms: int
    incidents: int
    trouble: str | None
    """Why the server had to pause the shift."""


class ClassState(Body):
    id: str
    station: str
    seed: int
    paused: bool
    link: LinkFacts
    shifts: list[TraineeShift]
