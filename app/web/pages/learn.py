"""The course page, and the list of lessons. Both start their shifts as any other page does."""

from itertools import groupby

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel

from app.training.lessons.course import DRY_RUN, course
from app.web.edge.rendering import render
from app.web.pages.gallery import exhibit_of, exhibits

router = APIRouter()


class LessonSummary(BaseModel):
    id: str
    station: str
    exercise: str
    name: dict[str, str]
    about: dict[str, str]
    minutes: int
    introduction: bool


@router.get("/api/lessons", tags=["Stations"], summary="The lessons, in order")
def lessons() -> list[LessonSummary]:
    """Start one as a shift or a class, with its `station` and `exercise`."""
    return [
        LessonSummary(
            **lesson.heading.model_dump(),
            station=lesson.station_id,
            exercise=lesson.exercise_id,
            name=lesson.exercise.name,
            about=lesson.exercise.about,
        )
        for lesson in course().values()
    ]


@router.get("/learn", include_in_schema=False)
def learn(request: Request) -> Response:
    everything = lessons()
    proper = [lesson for lesson in everything if not lesson.introduction]
    return render(
        request,
        "learn/course.html",
        lessons=proper,
        parts=[(exhibit_of(id), list(part)) for id, part in groupby(proper, lambda lesson: lesson.station)],
        introductions=[(exhibit_of(each.station), each) for each in everything if each.introduction],
        exhibits=exhibits(),
        dry_run=DRY_RUN,
    )
