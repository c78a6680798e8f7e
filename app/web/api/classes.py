"""A shift for each trainee, on the same exercise and seed."""

from fastapi import APIRouter, Request

from app.shifts.limits import MAX_UPLOAD_BYTES
from app.web.api.description import failures, takes
from app.web.api.overview import glance_at
from app.web.api.people import link_facts
from app.web.api.schemas import (
    ClassClock,
    ClassState,
    ClassTokens,
    Joined,
    Joining,
    LinkFacts,
    NewClass,
    StartedClass,
)
from app.web.api.starting import start_class
from app.web.edge.access import Credentials, InstructorsClass, classes_of, shifts_of, token_of
from app.web.edge.bodies import read_json

router = APIRouter(prefix="/api/classes", tags=["Classes"], responses=failures(404, 429, 503))


@router.post("", status_code=201, responses=failures(401, 413), openapi_extra=takes(NewClass))
async def create_class(request: Request) -> StartedClass:
    """Start a class. It has no shift until a trainee joins."""
    group, token = await start_class(request, await read_json(request, NewClass, MAX_UPLOAD_BYTES))
    link = link_facts(request, f"/classes/{group.id}", group.link, token)
    return StartedClass(id=group.id, tokens=ClassTokens(instructor=token), link=link)


@router.get("/{class_id}", responses=failures(401))
async def read_class(request: Request, lectern: InstructorsClass) -> ClassState:
    """For the instructor: every trainee's shift at a glance."""
    group = lectern.group
    return ClassState(
        id=group.id,
        station=group.station.id,
        seed=group.setup.seed,
        paused=group.paused,
        link=link_facts(request, f"/classes/{group.id}", group.link, lectern.token),
        shifts=[glance.figures for glance in await glance_at(shifts_of(request), group)],
    )


@router.patch("/{class_id}", responses=failures(401, 413), openapi_extra=takes(ClassClock))
async def set_class_clock(request: Request, lectern: InstructorsClass) -> ClassClock:
    """Pause or resume every shift of the class, and those still to be started."""
    clock = await read_json(request, ClassClock)
    await classes_of(request).set_paused(lectern.group.id, clock.paused)
    return clock


@router.post(
    "/{class_id}/people", status_code=201, responses=failures(401, 413), openapi_extra=takes(Joining)
)
async def join_class(request: Request, class_id: str, credentials: Credentials) -> Joined:
    """Join by name, and get a shift of one's own. The bearer token is the one in the link."""
    link_token = token_of(credentials)
    name = (await read_json(request, Joining)).name
    shift_id, person, token = await classes_of(request).join(class_id, link_token, name)
    return Joined(id=person.id, shift=shift_id, token=token, **person.seat())


@router.post("/{class_id}/link/renew", responses=failures(401))
async def renew_class_link(request: Request, lectern: InstructorsClass) -> LinkFacts:
    """Give the class's link a new address. The old one stops working."""
    link = await classes_of(request).renew_link(lectern.group.id, lectern.token)
    return link_facts(request, f"/classes/{lectern.group.id}", link, lectern.token)


@router.delete("/{class_id}/link", status_code=204, responses=failures(401))
async def revoke_class_link(request: Request, lectern: InstructorsClass) -> None:
    """Let nobody else join. The trainees keep their shifts."""
    await classes_of(request).revoke_link(lectern.group.id)
