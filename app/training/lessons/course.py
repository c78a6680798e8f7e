"""The built-in lessons: exercise files in `lessons/`, beside their station."""

from dataclasses import dataclass, replace
from functools import cache

from app.kernel.errors import InputError
from app.kernel.textfile import blaming, read_text
from app.layout.catalogue import built_in_folder, built_in_ids, built_in_text
from app.training.exercise import Exercise, read_exercise
from app.training.lessons.file import Heading
from app.training.setup import Setup, built_in_setup

LESSONS_FOLDER = "lessons"
LESSON = "lesson:"
DRY_RUN = "dry-run:"


@dataclass(frozen=True, slots=True)
class Lesson:
    heading: Heading
    station_id: str
    exercise: Exercise

    @property
    def exercise_id(self) -> str:
        return LESSON + self.heading.id

    def setup(self) -> Setup:
        folder = built_in_folder(self.station_id) / LESSONS_FOLDER
        return Setup(built_in_text(self.station_id)).with_exercise(self.exercise.text, folder)


@cache
def course() -> dict[str, Lesson]:
    """By id, in the order in which they are taken."""
    lessons = []
    for station_id in built_in_ids():
        for path in sorted((built_in_folder(station_id) / LESSONS_FOLDER).glob("*.toml")):
            with blaming(path):
                exercise = read_exercise(read_text(path))
            if exercise.file.lesson:
                lessons.append(Lesson(exercise.file.lesson, station_id, exercise))
    lessons.sort(key=lambda lesson: (lesson.heading.introduction, lesson.exercise.file.order))
    return {lesson.heading.id: lesson for lesson in lessons}


def lesson_named(id: str, station_id: str) -> Lesson:
    known = [each for each, lesson in course().items() if lesson.station_id == station_id]
    if id not in known:
        built_in_text(station_id)  # an unknown station is the likelier cause
        raise InputError("unknown_lesson", id=id, known=", ".join(known) or "–")
    return course()[id]


def offered_setup(station_id: str, exercise_id: str | None, seed: int = 0) -> Setup:
    """A built-in exercise; or a lesson, as `lesson:ID`; or a dry run of an exercise, as `dry-run:ID`."""
    if exercise_id and exercise_id.startswith(LESSON):
        return replace(lesson_named(exercise_id.removeprefix(LESSON), station_id).setup(), seed=seed)
    if exercise_id and exercise_id.startswith(DRY_RUN):
        setup = built_in_setup(station_id, exercise_id.removeprefix(DRY_RUN), seed)
        return replace(setup, exercise_text=f"dry_running = true\n{setup.exercise_text}")
    return built_in_setup(station_id, exercise_id, seed)
