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


@dataclass(frozen=True, slots=True)
class Lesson:
    heading: Heading
    station_id: str
    exercise: Exercise

    def setup(self) -> Setup:
        folder = built_in_folder(self.station_id) / LESSONS_FOLDER
        return Setup(built_in_text(self.station_id)).with_exercise(self.exercise.text, folder)


@cache
def course() -> dict[str, Lesson]:
    """By id, in the order in which they are taken."""
    lessons = []
    for station_id in built_in_ids():
        for path in (built_in_folder(station_id) / LESSONS_FOLDER).glob("*.toml"):
            with blaming(path):
                exercise = read_exercise(read_text(path))
            if exercise.file.lesson:
                lessons.append(Lesson(exercise.file.lesson, station_id, exercise))
    lessons.sort(key=lambda lesson: lesson.exercise.file.order)
    return {lesson.heading.id: lesson for lesson in lessons}


def lesson_named(id: str) -> Lesson:
    if id not in course():
        raise InputError("unknown_lesson", id=id, known=", ".join(course()))
    return course()[id]


def lesson_after(id: str) -> Lesson | None:
    """None at the end of the course, and after an introduction or a lesson of someone's own."""
    ids = [id for id, lesson in course().items() if not lesson.heading.introduction]
    return course()[ids[ids.index(id) + 1]] if id in ids[:-1] else None


def dry_run_setup(station_id: str, exercise_id: str) -> Setup:
    setup = built_in_setup(station_id, exercise_id)
    return replace(setup, exercise_text=f"dry_running = true\n{setup.exercise_text}")
