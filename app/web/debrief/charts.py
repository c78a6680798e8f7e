"""Lays out the time-distance graph and the platform chart. `debrief/charts.html` draws them."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from app.layout.model import PlaceKind
from app.layout.station import Station
from app.shifts.past.log import time_of_day
from app.training.assessment.results import Assessment, Source, Stay, Trace
from app.web.debrief.distance import Ruler, ruler_of
from app.web.debrief.timescale import HOUR_MS, MINUTE_MS, PLOT_WIDTH, Span

LETTER_WIDTH = 6.8  # of the charts' figures, near enough
CAPITAL_WIDTH = 8
LONGEST_NAME = 18  # a longer one is squeezed
LINE_HEIGHT = 13
ROW_HEIGHT = 22
SHORTEST_WAIT_MS = 5000
LABELLED_UP_TO_MS = HOUR_MS  # on a longer strip, a number could not be told from its neighbour's


class Label(NamedTuple):
    x: float
    y: float
    text: str


class Line(NamedTuple):
    style: str
    path: str
    title: str


class Box(NamedTuple):
    style: str
    x: float
    y: float
    width: float
    height: float
    title: str = ""


@dataclass(slots=True)
class Strip:
    span: Span
    height: int
    axis: list[Label] = field(default_factory=list)  # down the left
    boxes: list[Box] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    incidents: list[Label] = field(default_factory=list)  # the text is the kind


def margin(station: Station) -> int:
    """Room for the platforms' names. Both charts leave the same, so that their times line up."""
    longest = max((len(place.id) for place in station.places_of(PlaceKind.PLATFORM)), default=0)
    return min(max(longest, 7), LONGEST_NAME) * CAPITAL_WIDTH + 6


def time_distance(station: Station, assessment: Assessment, span: Span) -> list[Strip]:
    is_long = span.length_ms > 3 * HOUR_MS
    parts = span.strips(2 * HOUR_MS if is_long else 30 * MINUTE_MS, most=12)
    height = 84 if len(parts) > 6 else 150 if len(parts) > 3 else 230 if len(parts) > 1 else 300
    strips = [_graph(ruler_of(station), assessment, Strip(part, height)) for part in parts]
    return [strip for strip in strips if strip.lines] or strips[:1]


def _graph(ruler: Ruler, assessment: Assessment, strip: Strip) -> Strip:
    span = strip.span

    def y_at(metres: float) -> float:
        return round(strip.height * (1 - metres / ruler.length_m), 1)

    def y(x: float) -> float:
        return y_at(ruler.metres(x))

    for kind, low, high in ruler.bands:
        strip.boxes.append(Box(kind, 0, y_at(high), PLOT_WIDTH, round(y_at(low) - y_at(high), 1)))
    step_m = next(
        m for m in (100, 200, 500, 1000, 2000, 5000, 10**9) if m / ruler.length_m * strip.height >= 30
    )
    unit_m, unit = (1000, "km") if step_m >= 1000 else (1, "m")
    marks_m = range(0, int(ruler.length_m) + 1, step_m)
    strip.axis = [Label(0, y_at(m), f"{m // unit_m}\u00a0{unit}") for m in marks_m]
    for trace in assessment.traces:
        if span.overlaps(trace.points[0][0], trace.points[-1][0]):
            spots = [(span.x(ms), y(x)) for ms, x in trace.points]
            style = "rising" if spots[-1][1] < spots[0][1] else "falling"
            strip.lines.append(Line(style, "M" + " ".join(f"{x:g},{y:g}" for x, y in spots), _title(trace)))
            if span.length_ms <= LABELLED_UP_TO_MS:
                _name(strip, trace.train, spots)
    for journey in assessment.journeys:
        for wait in journey.waits:
            worth_showing = wait.to_ms - wait.from_ms >= SHORTEST_WAIT_MS
            if wait.x is not None and worth_showing and span.overlaps(wait.from_ms, wait.to_ms):
                style = "caused" if wait.cause.source is Source.SIGNALLER else "inherited"
                path = f"M{span.x(wait.from_ms):g},{y(wait.x):g}H{span.x(wait.to_ms):g}"
                strip.lines.append(Line(style, path, _during(journey.train, wait.from_ms, wait.to_ms)))
    for flare in assessment.incidents:
        if flare.x is not None and span.from_ms <= flare.time_ms <= span.until_ms:
            strip.incidents.append(Label(span.x(flare.time_ms), y(flare.x), flare.kind))
    return strip


def _name(strip: Strip, train: str, spots: list[tuple[float, float]]) -> None:
    """On its own line, as high as there is room. Without room it has only its tooltip."""
    half = len(train) * LETTER_WIDTH / 2 + 2
    for y in range(LINE_HEIGHT, strip.height - LINE_HEIGHT // 2, LINE_HEIGHT):
        crossings = (
            x0 + (x1 - x0) * (y - y0) / (y1 - y0)
            for (x0, y0), (x1, y1) in pairwise(spots)
            if min(y0, y1) <= y < max(y0, y1)
        )
        x = next((x for x in crossings if half <= x <= PLOT_WIDTH - half), None)
        neighbours = (other for other in strip.labels if other.y == y)
        if x is not None and all(abs(o.x - x) >= half + len(o.text) * LETTER_WIDTH / 2 for o in neighbours):
            strip.labels.append(Label(round(x, 1), y, train))
            return


def platform_chart(station: Station, assessment: Assessment, span: Span) -> list[Strip]:
    platforms = [place.id for place in station.places_of(PlaceKind.PLATFORM)]
    parts = span.strips(4 * HOUR_MS, most=6) if platforms else []
    row_height = ROW_HEIGHT if len(parts) < 3 else LINE_HEIGHT + 3
    strips = [_occupation(platforms, assessment.stays, part, row_height) for part in parts]
    return [strip for strip in strips if strip.boxes] or strips[:1]


def _occupation(platforms: list[str], stays: list[Stay], span: Span, row_height: int) -> Strip:
    strip = Strip(span, row_height * len(platforms))
    for row, platform in enumerate(platforms):
        top, taken_until_ms = row * row_height, 0
        strip.axis.append(Label(0, top + row_height / 2, platform))
        seconds = []
        for stay in stays:
            if stay.platform != platform or not span.overlaps(stay.from_ms, stay.to_ms):
                continue
            left, right = max(0, span.x(stay.from_ms)), min(PLOT_WIDTH, span.x(stay.to_ms))
            width, title = round(max(1, right - left), 1), _during(stay.train, stay.from_ms, stay.to_ms)
            if stay.to_ms <= taken_until_ms:  # it comes and goes beside another, as an engine does
                seconds.append(Box("second", left, top + row_height - 4, width, 3, title))
                continue
            if stay.from_ms < taken_until_ms:
                shared = max(left, span.x(taken_until_ms))
                seconds.append(Box("second", left, top + row_height - 4, round(shared - left, 1), 3, title))
                left, width = shared, round(max(1, right - shared), 1)
            taken_until_ms = stay.to_ms
            strip.boxes.append(Box("stay", left, top + 1, width, row_height - 2, title))
            if width >= len(stay.train) * LETTER_WIDTH + 2:
                strip.labels.append(Label(round(left + width / 2, 1), top + row_height / 2 - 1, stay.train))
        strip.boxes += seconds
    return strip


def _title(trace: Trace) -> str:
    return _during(trace.train, trace.points[0][0], trace.points[-1][0])


def _during(train: str, from_ms: int, to_ms: int) -> str:
    return f"{train}: {time_of_day(from_ms)}\u2013{time_of_day(to_ms)}"
