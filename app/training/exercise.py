"""The exercise file, format 1: a name, a timetable, and when and how punctually it runs."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from pydantic import Field

from app.kernel.errors import InputError
from app.kernel.tomlfile import Table, line_of, parse_toml
from app.layout.levers import in_both_languages
from app.layout.schema import Id, Wording
from app.training.clocktime import parse_time

FORMAT = 1


class ExerciseFile(Table):
    format: Literal[1]
    name: Wording
    about: Wording = ""
    order: int = 0
    timetable: Id
    start: Id | None = None
    mean_lateness_s: float = Field(default=0, ge=0, le=3600)


@dataclass(frozen=True, slots=True)
class Exercise:
    name: dict[str, str]  # by language
    about: dict[str, str]
    order: int  # in lists
    timetable: str  # the name of the file beside it
    start_ms: int | None
    mean_lateness_s: float


@lru_cache(maxsize=64)
def read_exercise(text: str) -> Exercise:
    file = parse_toml(text, ExerciseFile, FORMAT)
    start_ms = parse_time(file.start) if file.start else None
    if file.start and start_ms is None:
        raise InputError("bad_time", line=line_of(text, ("start",)), cell=file.start)
    name, about = in_both_languages(file.name), in_both_languages(file.about)
    return Exercise(name, about, file.order, file.timetable, start_ms, file.mean_lateness_s)
