"""The work behind `/workshop/station`, and the trial of any uploaded station. It runs in a worker process."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.layout.catalogue import made_whole
from app.layout.conflicts import in_conflict
from app.layout.loader import load_station
from app.layout.model import XY, Lever
from app.layout.station import Station
from app.training.setup import Setup, open_simulation
from app.training.timetables.generated import generate_timetable
from app.web.panel.artwork import artwork_of
from app.web.panel.plan import plan_of
from app.web.panel.strokes import corners_of, path_through, scaled
from app.web.workshop.budget import OverBudget, processor_budget
from app.web.workshop.graphpaper import paper_for
from app.web.workshop.lettering import extent_of, names_of
from app.web.workshop.parts import fill
from app.words import say
from app.workshop.drafting.figures import Figure, read_figures
from app.workshop.drafting.mistakes import Mistake, find_mistakes
from app.workshop.ends import ends_of

MAX_STATION_CPU_S = 5
MAX_SHOWN_ROWS = 600  # of levers, and of routes
MAX_LEVERS_COMPARED = 150


@dataclass(frozen=True, slots=True)
class Refused:
    """An `InputError` on its way back from the worker."""

    code: str
    line: int | None
    facts: dict[str, Any]

    def error(self) -> InputError:
        return InputError(self.code, line=self.line, **self.facts)


def within_budget(job: Callable[..., object], raw: bytes, *options: object) -> object:
    """What `job` makes of the file's text, or `Refused`."""
    try:
        try:
            with processor_budget(MAX_STATION_CPU_S):
                return job(decode(raw), *options)
        except (OverBudget, RecursionError, MemoryError) as error:
            raise InputError("station_too_costly", limit=MAX_STATION_CPU_S) from error
    except InputError as error:
        return Refused(error.code, error.line, error.facts)


def try_out(text: str) -> str:
    """Does all that the server will do to open a shift on it, and gives back the text, made whole."""
    station = _opened(text)
    with suppress(InputError):
        generate_timetable(station, 0)
    return station.source


def generated_timetable(text: str, seed: int) -> str:
    return generate_timetable(load_station(made_whole(text)), seed)


def draft(text: str, language: str) -> dict[str, object]:
    """The page's parts for this text, with the author's own words escaped."""
    figures = read_figures(text)
    try:
        station = _opened(text)
    except InputError as error:
        mistakes = find_mistakes(text, error, figures)
        return {
            "mistakes": [{"line": m.error.line, "message": _cause(m.error, language)} for m in mistakes],
            "drawing": _drawing(figures, mistakes, language) if figures else None,
        }
    return {"mistakes": [], "drawing": _drawing(figures, [], language), **portray(station, language)}


def portray(station: Station, language: str) -> dict[str, object]:
    levers = station.fitted_levers
    return {
        "id": station.id,
        "name": station.name[language],
        "counts": {
            "levers": len(station.end_levers or levers),
            "routes": len(station.routes),
            "signals": len(station.signals),
        },
        "at_rest": {id: points.at_rest for id, points in station.points.items()},
        "panel": fill("station_panel", language, station=station, artwork=artwork_of(station)),
        "derived": fill(
            "station_derived",
            language,
            station=station,
            ends_of=ends_of,
            most=MAX_SHOWN_ROWS,
            locked_out=_locked_out(levers) if len(levers) <= MAX_LEVERS_COMPARED else None,
            path_of=lambda legs: "".join(path_through(corners_of(leg.steps)) for leg in legs),
        ),
    }


def _cause(error: InputError, language: str) -> str:
    return say(f"problem.{error.code}", language, error.facts)


def _opened(text: str) -> Station:
    station = open_simulation(Setup(made_whole(text))).station
    artwork_of(station)
    plan_of(station)
    return station


def _drawing(figures: list[Figure], mistakes: list[Mistake], language: str) -> str:
    spots = [spot for figure in figures for spot in figure.spots]
    ends = {spot: side for figure in figures if figure.kind == "track" for spot, side in _ends(figure)}
    names = names_of(figures, ends)
    lettered = [
        x for name, figure in zip(names, figures, strict=True) if name for x in extent_of(name, figure)
    ]
    return fill(
        "station_drawing",
        language,
        figures=figures,
        mistakes=mistakes,
        paper=paper_for(spots, lettered),
        ends=ends,
        names=names,
        scaled=scaled,
        path_of=lambda spots: path_through([scaled(spot) for spot in spots]),
    )


def _ends(track: Figure) -> list[tuple[XY, int]]:
    """Each with the side, left or right, on which there is room for a name."""
    ends = (track.spots[:2], track.spots[:-3:-1])
    return [(end, 1 if end[0] > inner[0] else -1) for end, inner in ends]


def _locked_out(levers: list[Lever]) -> dict[str, list[str]]:
    """By lever: those that can never be over together with it, whichever way either is worked."""
    return {
        lever.id: [
            other.id
            for other in levers
            if other is not lever
            and all(in_conflict(*pair) for pair in product(lever.legs.values(), other.legs.values()))
        ]
        for lever in levers
    }
