"""The class view: every trainee's box at a glance. Every action answers with the board as it now is."""

from fastapi import APIRouter, Request, Response

from app.shifts.errors import NotFoundError
from app.shifts.past.log import time_of_day
from app.training.exercise import read_exercise
from app.web.api.overview import glance_at
from app.web.edge.access import InstructorsClass, classes_of, shifts_of
from app.web.edge.addresses import only_this_machine, origin_for_others
from app.web.edge.rendering import render
from app.web.pages.parts import invitation
from app.web.panel.sketch import sketch_of

router = APIRouter(prefix="/classes/{class_id}", include_in_schema=False)


@router.get("")
async def classroom(request: Request, class_id: str) -> Response:
    group = await classes_of(request).find(class_id)
    return render(
        request,
        "pages/class.html",
        class_id=class_id,
        station=group.station,
        exercise=read_exercise(text) if (text := group.setup.exercise_text) else None,
        sketch=sketch_of(group.station),
    )


@router.get("/board")
async def board(request: Request, lectern: InstructorsClass) -> Response:
    group = lectern.group if request.method == "GET" else await classes_of(request).find(lectern.group.id)
    return render(
        request,
        "pages/class_board.html",
        group=group,
        station=group.station,
        sketch=sketch_of(group.station),
        glances=await glance_at(shifts_of(request), group),
        invitation=invitation(request, f"/classes/{group.id}", group.link, lectern.token),
        origin=origin_for_others(request),
        only_this_machine=only_this_machine(request),
        time_of_day=time_of_day,
    )


@router.post("/board/clock")
async def set_clocks(request: Request, lectern: InstructorsClass, paused: bool) -> Response:
    await classes_of(request).set_paused(lectern.group.id, paused)
    return await board(request, lectern)


@router.post("/board/link")
async def renew(request: Request, lectern: InstructorsClass) -> Response:
    await classes_of(request).renew_link(lectern.group.id, lectern.token)
    return await board(request, lectern)


@router.delete("/board/link")
async def revoke(request: Request, lectern: InstructorsClass) -> Response:
    await classes_of(request).revoke_link(lectern.group.id)
    return await board(request, lectern)


@router.delete("/board/shifts/{shift_id}")
async def remove(request: Request, lectern: InstructorsClass, shift_id: str) -> Response:
    group = lectern.group
    if shift_id not in group.trainees:
        raise NotFoundError("unknown_shift")
    async with shifts_of(request).using(shift_id) as shift:
        await shift.people.remove(group.trainees[shift_id].id, group.instructor.name)
    return await board(request, lectern)
