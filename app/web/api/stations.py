"""What can be asked without a token."""

from typing import Any

from fastapi import APIRouter, Request

from app.layout.catalogue import built_in_ids, built_in_station
from app.layout.model import Lever, PlaceKind, Sense
from app.layout.station import EndLever, Station
from app.training.setup import exercises_of
from app.web.api.description import failures
from app.web.api.schemas import LeverFacts, StationFacts, StationName
from app.web.edge.rendering import language_of
from app.words import say
from app.workshop.drafting.json_schema import station_schema

router = APIRouter(tags=["Stations"])


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def health() -> dict[str, str]:
    """Answers 200 while the server runs."""
    return {"status": "ok"}


@router.get("/api/stations")
def list_stations(request: Request) -> list[StationName]:
    """The built-in stations."""
    return [StationName(id=id, name=built_in_station(id).name[language_of(request)]) for id in built_in_ids()]


@router.get("/api/stations/{station_id}", responses=failures(404))
def read_station(request: Request, station_id: str) -> StationFacts:
    """A station's platforms, lines and levers."""
    station = built_in_station(station_id)
    return StationFacts(
        id=station.id,
        name=station.name[language_of(request)],
        platforms=[place.id for place in station.places_of(PlaceKind.PLATFORM)],
        lines=[place.id for place in station.places_of(PlaceKind.LINE)],
        positions=list(station.positions),
        exercises=list(exercises_of(station_id)),
        levers=[_end_lever(station, end) for end in station.end_levers.values()]
        or [_lever(lever) for lever in station.fitted_levers],
    )


@router.get("/api/schemas/station.json")
def read_station_schema(request: Request) -> dict[str, Any]:
    """The JSON Schema of the station file, for editors that check TOML as you type."""
    return station_schema(lambda key: say(f"pages.station.key.{key}", language_of(request)))


def _lever(lever: Lever) -> LeverFacts:
    odd = lever.first_leg
    return LeverFacts(
        id=lever.id, position=lever.position, ends=lever.ends, points=odd.lies, sections=list(odd.sections)
    )


def _end_lever(station: Station, end: EndLever) -> LeverFacts:
    """It has the points and the circuits that all its routes have in common."""
    first, *others = map(_lever, station.routes_worked_by(end.id))
    return LeverFacts(
        id=end.id,
        position=first.position,
        ends=(end.road.id, end.zone) if end.starts is Sense.ODD else (end.zone, end.road.id),
        points={id: lie for id, lie in first.points.items() if all(o.points.get(id) == lie for o in others)},
        sections=[id for id in first.sections if all(id in other.sections for other in others)],
    )
