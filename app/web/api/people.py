"""Links, joining, and the instructor's say over who sits where."""

from fastapi import APIRouter, Request

from app.shifts.roster import Link
from app.web.api.description import failures, takes
from app.web.api.schemas import Joined, Joining, LinkFacts, PersonSeat, Reassignment
from app.web.edge.access import Credentials, InstructorsSeat, LinkedShift, token_of
from app.web.edge.addresses import link_url
from app.web.edge.bodies import read_json

router = APIRouter(
    prefix="/api/shifts/{shift_id}", tags=["People"], responses=failures(401, 403, 404, 429, 503)
)


def link_facts(request: Request, path: str, link: Link, instructor_token: str) -> LinkFacts:
    url = link_url(request, path, link, instructor_token)
    return LinkFacts(id=link.id, role=link.role, positions=list(link.positions), url=url)


@router.get("/links")
async def list_links(request: Request, seat: InstructorsSeat) -> list[LinkFacts]:
    """For the instructor: the links by which people join."""
    links = await seat.shift.people.links(seat.token)
    return [link_facts(request, f"/shifts/{seat.shift.id}", link, seat.token) for link in links]


@router.post("/links/{link_id}/renew")
async def renew_link(request: Request, seat: InstructorsSeat, link_id: str) -> LinkFacts:
    """Give a link a new address. The old one stops working; those who came by it stay."""
    link = await seat.shift.people.renew(link_id, seat.token)
    return link_facts(request, f"/shifts/{seat.shift.id}", link, seat.token)


@router.delete("/links/{link_id}", status_code=204)
async def revoke_link(seat: InstructorsSeat, link_id: str) -> None:
    """Revoke a link, and remove everyone who came by it."""
    await seat.shift.people.revoke(link_id, seat.token)


@router.post("/people", status_code=201, responses=failures(413), openapi_extra=takes(Joining))
async def join_shift(request: Request, shift: LinkedShift, credentials: Credentials) -> Joined:
    """Join by name. The bearer token is the one in the link."""
    person, token = await shift.people.join(token_of(credentials), (await read_json(request, Joining)).name)
    return Joined(id=person.id, shift=shift.id, token=token, **person.seat())


@router.patch("/people/{person_id}", responses=failures(413), openapi_extra=takes(Reassignment))
async def reassign_person(request: Request, seat: InstructorsSeat, person_id: str) -> PersonSeat:
    """Move someone to other positions. An instructor who takes one keeps it from the robot."""
    positions = (await read_json(request, Reassignment)).positions
    person = await seat.shift.people.reassign(person_id, positions, seat.person.name)
    return PersonSeat(id=person.id, **person.seat())


@router.delete("/people/{person_id}", status_code=204, responses=failures(409))
async def remove_person(seat: InstructorsSeat, person_id: str) -> None:
    """Remove someone. Their token stops working and their connections close."""
    await seat.shift.people.remove(person_id, seat.person.name)
