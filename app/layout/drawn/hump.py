"""A gravity hump (US-5): what its track must be like for loose cuts to run over it safely."""

from itertools import pairwise

from app.layout.drawn.schema import StationFile
from app.layout.drawn.schemes import Scheme
from app.layout.model import Leg, PlaceKind, Points, Sense, SignalKind
from app.layout.schema import DrawingError
from app.layout.station import Hump

MAX_ROADS = 15  # the notches of Bleynie's manette
MIN_ROAD_M = 130  # half of it holds the longest cut
USUAL_GRADES = ((0.0, 3.0), (30.0, 1.2), (140.0, 0.7))


def read_hump(file: StationFile, legs: list[Leg], points: dict[str, Points]) -> Hump | None:
    if file.scheme is not Scheme.HUMP:
        if file.grades:
            raise DrawingError("grades_without_hump", ("grades",))
        return None
    ways = sorted((leg for leg in legs if leg.usable), key=lambda leg: leg.destination.at[1])
    line, signal = ways[0].origin, ways[0].signal
    roads = {leg.destination.id: leg for leg in ways}
    is_a_fan = len(roads) == len(ways) and all(_leaves_the_crest(leg, ways[0]) for leg in ways)
    has_buttons = len(points) == len(roads) - 1 and not (file.spare_levers or file.auxiliary_levers)
    if not (is_a_fan and has_buttons and 2 <= len(roads) <= MAX_ROADS):
        raise DrawingError("not_a_hump", ("frame",), limit=MAX_ROADS)
    if not signal or signal.kind is not SignalKind.MAIN or len(file.signals) > 1:
        raise DrawingError("not_a_hump", ("frame",), limit=MAX_ROADS)
    for leg in ways:
        if leg.destination.length_m < MIN_ROAD_M:
            raise DrawingError("hump_road_short", ("lines",), place=leg.destination.id, metres=MIN_ROAD_M)
        _check_lead(file, leg)
    return Hump(line, signal, roads, _grades(file))


def _leaves_the_crest(leg: Leg, first: Leg) -> bool:
    ends = (leg.origin.kind, leg.destination.kind)
    return leg.origin is first.origin and leg.sense is Sense.ODD and ends == (PlaceKind.LINE, PlaceKind.LINE)


def _check_lead(file: StationFile, leg: Leg) -> None:
    """Points that start to move as a cut reaches their circuit must be home before its wheels are at them."""
    lead_m, top_mps = 0.0, max(step.piece.speed_mps for step in leg.steps)
    for step, onto in pairwise(leg.steps):
        lead_m += step.piece.length_m
        for id, _ in next(way for way in step.exits if way.onto is onto).facing:
            needed_m = top_mps * file.rules.points_s
            if lead_m <= needed_m:
                raise DrawingError("hump_points_too_near", ("points",), points=id, metres=f"{needed_m:.1f}")
        if onto.piece.section != step.piece.section:
            lead_m = 0


def _grades(file: StationFile) -> tuple[tuple[float, float], ...]:
    grades = [(entry.from_m, entry.percent) for entry in file.grades] or USUAL_GRADES
    if grades[0][0] != 0 or any(near[0] >= far[0] for near, far in pairwise(grades)):
        raise DrawingError("grades_out_of_order", ("grades",))
    return tuple((from_m, percent / 100) for from_m, percent in grades)
