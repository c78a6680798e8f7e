"""The control table: what each lever and each route needs, as the trials hold the box to it."""

from collections import defaultdict
from dataclasses import dataclass

from app.layout.model import Leg, Route
from app.workshop.ends import ends_of
from app.workshop.verifying.survey import Survey


@dataclass(frozen=True, slots=True)
class LeverRow:
    lever: str
    sense: str
    origin: str
    destination: str
    signal: str | None
    points: dict[str, str]
    held_by: list[str]  # the circuits on which a train keeps it from going back
    excludes: dict[str, str | None]  # other levers, each with its sense unless it is in any


@dataclass(frozen=True, slots=True)
class RouteRow:
    origin: str
    destination: str
    levers: list[str]
    signals: list[str]
    points: dict[str, str]
    circuits: list[str]


def lever_rows(survey: Survey) -> list[LeverRow]:
    senses: dict[str, list[Leg]] = defaultdict(list)
    for leg in survey.legs:
        senses[leg.lever].append(leg)
    return [_lever_row(survey, leg, senses) for leg in survey.legs]


def route_rows(survey: Survey) -> list[RouteRow]:
    return [_route_row(survey, route) for route in survey.routes]


def _lever_row(survey: Survey, leg: Leg, senses: dict[str, list[Leg]]) -> LeverRow:
    kept_out = survey.excluded_by(leg) | survey.sharing[leg]
    excludes = {
        id: None if len(found) == len(legs) else found[0].sense.value
        for id, legs in senses.items()
        if id != leg.lever and (found := [other for other in legs if other in kept_out])
    }
    origin, destination = ends_of([leg])
    return LeverRow(
        lever=leg.lever,
        sense=leg.sense.value,
        origin=origin,
        destination=destination,
        signal=leg.signal.id if leg.signal else None,
        points=survey.bladed([leg]),
        held_by=[] if survey.is_flexible(leg) else list(survey.ground[leg].zone),
        excludes=excludes,
    )


def _route_row(survey: Survey, route: Route) -> RouteRow:
    origin, destination = ends_of(route.legs)
    return RouteRow(
        origin=origin,
        destination=destination,
        levers=survey.station.levers_on(route),
        signals=[block.signal.id for block in survey.blocks(route)],
        points=survey.bladed(route.legs),
        circuits=survey.circuits(route.legs),
    )
