"""The exercise file, format 1: traffic, scripted faults, the aids allowed and the marks to reach."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.faults import Fault
from app.kernel.textfile import MAX_FILE_BYTES
from app.kernel.tomlfile import KeyPath, Table, line_of, parse_toml
from app.kernel.tomllines import LineIndex
from app.layout.schema import Id, Wording, in_both_languages
from app.simulation.aids import NO_AIDS, Aids
from app.simulation.commands import InjectFault, RandomFaults, SwitchTimeLock
from app.training.lessons.file import MAX_STEPS, Heading, Step
from app.training.timetables.clocktime import DAY_MS, parse_time
from app.world.mischief import MAX_PLANNED

FORMAT = 1

# TOML reads a bare 10:05:00 as a time of its own kind.
ClockTime = Annotated[Id, BeforeValidator(lambda given: str(given) if hasattr(given, "hour") else given)]


class FaultEntry(Table):
    kind: Fault
    id: Id
    at: ClockTime | None = None  # a time of day; with neither this nor a train, it is there from the start
    when_train: Id | None = None

    @model_validator(mode="after")
    def _one_trigger(self) -> Self:
        if self.at and self.when_train:
            raise ValueError("give at or when_train, not both")
        return self


class RandomFaultsEntry(Table):
    per_hour: float = Field(ge=0, le=120)
    kinds: list[Fault] = Field([], max_length=len(Fault))


class AidsEntry(Table):
    routes: bool = True
    assisted: bool = True
    explanations: bool = True
    hints: bool = True


class PassMarks(Table):
    """The most that a trainee may have of each and still pass. None is not marked."""

    incidents: int | None = Field(default=0, ge=0)
    signals_put_back: int | None = Field(default=None, ge=0)
    wrong_routes: int | None = Field(default=None, ge=0)
    wagons_missorted: int | None = Field(default=None, ge=0)
    mean_delay_caused_s: int | None = Field(default=120, ge=0)  # or doing nothing would be a way to pass
    time_to_notice_s: int | None = Field(default=None, ge=0)
    procedures_missed: int | None = Field(default=None, ge=0)
    wrong_seals: int | None = Field(default=None, ge=0)
    unsafe_orders: int | None = Field(default=None, ge=0)
    refusals: int | None = Field(default=None, ge=0)


class ExerciseFile(Table):
    format: Literal[1]
    name: Wording
    about: Wording = ""
    order: int = 0
    station: Id | None = None  # a built-in one; not needed by a file that lies beside its station
    timetable: Id | None = None  # the name of a CSV file beside this one
    timetable_csv: Annotated[str, StringConstraints(max_length=MAX_FILE_BYTES)] = ""  # or its text
    start: ClockTime | None = None
    mean_lateness_s: float = Field(default=0, ge=0, le=3600)
    time_lock: bool = True
    faults: list[FaultEntry] = Field([], max_length=MAX_PLANNED)
    random_faults: RandomFaultsEntry | None = None
    examination: bool = False  # no aids, whatever `aids` says
    aids: AidsEntry = AidsEntry()
    pass_marks: PassMarks = PassMarks()
    lesson: Heading | None = None
    steps: list[Step] = Field([], max_length=MAX_STEPS)  # with these it is a lesson
    dry_running: bool = False


@dataclass(frozen=True, slots=True)
class Exercise:
    file: ExerciseFile
    text: str

    @property
    def name(self) -> dict[str, str]:
        return in_both_languages(self.file.name)

    @property
    def about(self) -> dict[str, str]:
        return in_both_languages(self.file.about)

    @property
    def start_ms(self) -> int | None:
        return self._time_ms(self.file.start, ("start",))

    @property
    def aids(self) -> Aids:
        """Assisted mode would give the levers away, so it goes with the advice."""
        given = Aids(**self.file.aids.model_dump())
        return NO_AIDS if self.file.examination else replace(given, assisted=given.assisted and given.routes)

    def fault_time_ms(self, index: int, start_ms: int) -> int | None:
        at_ms = self._time_ms(self.file.faults[index].at, ("faults", index, "at"))
        if at_ms is not None and at_ms < start_ms - DAY_MS // 2:
            return at_ms + DAY_MS  # in the small hours of a shift that began the evening before
        return at_ms

    def script(self, start_ms: int) -> list[tuple[int, Command]]:
        """What an instructor would send before starting the clock, each with its line in the file."""
        script: list[tuple[KeyPath, Command]] = []
        for index, fault in enumerate(self.file.faults):
            at_ms = self.fault_time_ms(index, start_ms)
            if not fault.when_train:
                at_ms = max(at_ms or 0, start_ms + 1)  # so that even a fault at the start is in the log
            command = InjectFault(kind=fault.kind, id=fault.id, at_ms=at_ms, when_train=fault.when_train)
            script.append((("faults", index), command))
        if rate := self.file.random_faults:
            script.append((("random_faults",), RandomFaults(per_hour=rate.per_hour, kinds=rate.kinds)))
        if not self.file.time_lock:
            script.append((("time_lock",), SwitchTimeLock(on=False)))
        lines = LineIndex(self.text).lines if script else {}
        return [(lines[path], command) for path, command in script]

    def _time_ms(self, text: str | None, path: KeyPath) -> int | None:
        time_ms = parse_time(text) if text else None
        if text and time_ms is None:
            raise InputError("bad_time", line=line_of(self.text, path), cell=text)
        return time_ms


@lru_cache(maxsize=64)
def read_exercise(text: str) -> Exercise:
    """Its times and faults are checked when a simulation is opened on it."""
    return Exercise(parse_toml(text, ExerciseFile, FORMAT), text)
