"""The boxes as exhibits, and each one's page on its history and how to work it."""

from dataclasses import dataclass
from functools import cache

from fastapi import APIRouter, HTTPException, Request, Response

from app.frames.catalogue import FRAMES
from app.layout.catalogue import built_in_ids, built_in_station, original_of, variants
from app.layout.station import Station
from app.layout.story import Story, story_of
from app.training.exercise import Exercise
from app.training.lessons.course import course
from app.training.setup import exercises_of
from app.web.edge.rendering import render
from app.web.panel.sketch import Lit, Sketch, showcase_of, sketch_of

_WORTH_WATCHING = ("peak-hour", "ordinary-day")

router = APIRouter(include_in_schema=False)


@dataclass(frozen=True, slots=True)
class Exhibit:
    station: Station
    story: Story | None
    exercises: dict[str, Exercise]
    look: str
    sketch: Sketch
    lit: Lit

    @property
    def first_exercise(self) -> str:
        return f"{self.station.id}/{next(iter(self.exercises), '')}"

    @property
    def demonstration(self) -> str:
        busy = next((id for id in _WORTH_WATCHING if id in self.exercises), None)
        return f"{self.station.id}/{busy}" if busy else self.first_exercise

    @property
    def lesson(self) -> str | None:
        """The first that is given at this box."""
        given = (each for each in course().values() if each.station_id == self.station.id)
        return next((f"{each.station_id}/{each.exercise_id}" for each in given), None)


@cache
def exhibit_of(station_id: str) -> Exhibit:
    station = built_in_station(station_id)
    look = FRAMES[station.frame].look(station)
    return Exhibit(
        station,
        None if station_id in variants() else story_of(station_id),
        exercises_of(station_id),
        look,
        sketch_of(station),
        showcase_of(station),
    )


def exhibits() -> list[Exhibit]:
    return [exhibit_of(id) for id in built_in_ids()]


def choices() -> list[Exhibit]:
    """Every box that a form offers: each exhibit, then its variants."""
    ids = [*built_in_ids(), *variants()]
    return [exhibit_of(id) for original in built_in_ids() for id in ids if original_of(id) == original]


@router.get("/boxes/{station_id}")
def box(request: Request, station_id: str) -> Response:
    station_id = original_of(station_id)
    if station_id not in built_in_ids() or not (story := story_of(station_id)):
        raise HTTPException(404)
    return render(
        request,
        "pages/box.html",
        exhibit=exhibit_of(station_id),
        variants=[exhibit_of(id) for id in variants() if original_of(id) == station_id],
        examples=[exhibit_of(id) for id in story.examples],
        others=[each for each in exhibits() if each.story and each.station.id != station_id],
    )
