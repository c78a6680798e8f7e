"""The lobby: a shift's links, QR codes and people. Every action answers with the board as it now is."""

from fastapi import APIRouter, Request, Response

from app.layout.station import Station
from app.shifts.commands import RobotCover, SetClock
from app.shifts.live.attendance import robot_positions
from app.shifts.past.log import time_of_day
from app.web.edge.access import InstructorsSeat
from app.web.edge.addresses import only_this_machine, origin_for_others
from app.web.edge.rendering import render
from app.web.pages.parts import Invitation, invitation, station_of_shift

router = APIRouter(prefix="/shifts/{shift_id}/people", include_in_schema=False)


@router.get("")
async def lobby(request: Request, shift_id: str) -> Response:
    station = await station_of_shift(request, shift_id)
    return render(request, "pages/lobby.html", shift_id=shift_id, station=station)


@router.get("/board")
async def board(request: Request, seat: InstructorsSeat) -> Response:
    shift = seat.shift
    invitations: dict[str | None, list[Invitation]] = {id: [] for id in (*shift.station.cabins, None)}
    for link in await shift.people.links(seat.token):
        cabin = _cabin_with(shift.station, link.positions)
        invitations[cabin].append(invitation(request, f"/shifts/{shift.id}", link, seat.token))
    state = await shift.state(seat.person)
    return render(
        request,
        "pages/lobby_board.html",
        shift_id=shift.id,
        station=shift.station,
        state=state,
        time=time_of_day(state["time_ms"]),
        robot_positions=robot_positions(state),
        invitations=invitations,
        origin=origin_for_others(request),
        only_this_machine=only_this_machine(request),
    )


def _cabin_with(station: Station, positions: tuple[str, ...]) -> str | None:
    """None for a link to the whole station, and in a station that joins no cabins."""
    held = set(positions)
    return next((id for id, cabin in station.cabins.items() if held and held <= set(cabin.positions)), None)


@router.post("/board/clock")
async def set_clock(request: Request, seat: InstructorsSeat, paused: bool) -> Response:
    await seat.shift.submit(seat.person, SetClock(paused=paused))
    return await board(request, seat)


@router.post("/board/robot")
async def set_robot(request: Request, seat: InstructorsSeat, on: bool) -> Response:
    await seat.shift.submit(seat.person, RobotCover(on=on))
    return await board(request, seat)


@router.post("/board/people/{person_id}")
async def set_position(
    request: Request, seat: InstructorsSeat, person_id: str, position: str, held: bool
) -> Response:
    others = [each for each in seat.shift.roster.person(person_id).positions if each != position]
    await seat.shift.people.reassign(person_id, [*others, position] if held else others, seat.person.name)
    return await board(request, seat)


@router.delete("/board/people/{person_id}")
async def remove(request: Request, seat: InstructorsSeat, person_id: str) -> Response:
    await seat.shift.people.remove(person_id, seat.person.name)
    return await board(request, seat)


@router.post("/board/link")
async def renew(request: Request, seat: InstructorsSeat, id: str) -> Response:
    await seat.shift.people.renew(id, seat.token)
    return await board(request, seat)


@router.delete("/board/link")
async def revoke(request: Request, seat: InstructorsSeat, id: str) -> Response:
    await seat.shift.people.revoke(id, seat.token)
    return await board(request, seat)
