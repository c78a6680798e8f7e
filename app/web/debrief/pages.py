"""Each page is a shell that needs no token. Its script fetches the part that does."""

import asyncio
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.layout.station import Station
from app.shifts.past.log import time_of_day
from app.shifts.roster import Role
from app.simulation.commands import MAX_TIME_MS
from app.training.assessment.marking import shown_figures
from app.training.assessment.results import Assessment
from app.training.exercise import Exercise, read_exercise
from app.training.setup import Setup
from app.web.debrief import charts
from app.web.debrief.api import debriefs_of, replay_address
from app.web.debrief.timescale import PLOT_WIDTH, Span
from app.web.debrief.wording import duration, sentence
from app.web.edge.access import AnySeat, InstructorsClass, classes_of
from app.web.edge.rendering import language_of, render
from app.web.pages.parts import station_of_shift

router = APIRouter(include_in_schema=False)

Time = Annotated[int, Query(ge=0, le=MAX_TIME_MS)]


@router.get("/shifts/{shift_id}/debrief")
async def debrief_page(request: Request, shift_id: str) -> Response:
    station = await station_of_shift(request, shift_id)
    return render(request, "debrief/shift.html", shift_id=shift_id, station=station)


@router.get("/shifts/{shift_id}/debrief/report")
async def report(request: Request, seat: AnySeat) -> Response:
    shift = seat.shift
    shift.charge(seat.person)
    debrief = await debriefs_of(request).of_shift(shift, seat.person)
    return await _render(
        request,
        "debrief/report.html",
        shift.station,
        debrief=debrief,
        assessment=debrief.assessment,
        shift_id=shift.id,
        exercise=_exercise_of(debrief.setup),
        is_instructor=seat.person.role is Role.INSTRUCTOR,
        has_trainees=len(shift.roster.people) > 1,
        handed_out=shift.stored_state(seat.person)["shift"].get("debrief"),
        sentence=partial(sentence, language=language_of(request), dialect=shift.station.frame),
        replay_address=partial(replay_address, shift.id),
        **_charts(shift.station, debrief.assessment),
    )


@router.get("/shifts/{shift_id}/debrief/charts")
async def closer_look(request: Request, seat: AnySeat, end_ms: Time, from_ms: Time | None = None) -> Response:
    shift = seat.shift
    shift.charge(seat.person)
    assessment = await debriefs_of(request).assessment_seen(shift, seat.person, end_ms)
    drawn = _charts(shift.station, assessment, from_ms)
    return await _render(request, "debrief/charts.html", shift.station, **drawn)


@router.get("/classes/{class_id}/results")
async def results_page(request: Request, class_id: str) -> Response:
    station = (await classes_of(request).find(class_id)).station
    return render(request, "debrief/class.html", class_id=class_id, station=station)


@router.get("/classes/{class_id}/results/report")
async def results(request: Request, lectern: InstructorsClass) -> Response:
    group = lectern.group
    found = await debriefs_of(request).of_class(group)
    exercise = _exercise_of(group.setup)
    return await _render(
        request, "debrief/results.html", group.station, group=group, results=found, exercise=exercise
    )


async def _render(request: Request, template: str, station: Station, **context: Any) -> Response:
    """In a thread: a day's charts have thousands of lines."""
    helpers: dict[str, Any] = {
        "station": station,
        "duration": duration,
        "time_of_day": time_of_day,
        "shown_figures": shown_figures,
    }
    return await asyncio.to_thread(render, request, template, **helpers, **context)


def _exercise_of(setup: Setup) -> Exercise | None:
    return read_exercise(setup.exercise_text) if setup.exercise_text else None


def _charts(station: Station, assessment: Assessment, from_ms: int | None = None) -> dict[str, Any]:
    whole = Span(assessment.start_ms, assessment.end_ms)
    span = next((window for window in whole.windows() if window.from_ms == from_ms), whole)
    return {
        "whole": whole,
        "span": span,
        "plot_width": PLOT_WIDTH,
        "margin": charts.margin(station),
        "longest_name": charts.LONGEST_NAME,
        "graph": partial(charts.time_distance, station, assessment, span),
        "occupation": partial(charts.platform_chart, station, assessment, span),
    }
