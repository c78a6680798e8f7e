"""Platforms, nodal points, sas and lines, and the signals, put on the track graph."""

from itertools import takewhile

from app.kernel.tomlfile import KeyPath
from app.layout.drawn.graph import Graph
from app.layout.drawn.schema import LineEntry, PlatformEntry, SignalEntry, StationFile
from app.layout.geometry import as_written
from app.layout.model import KMH, THROUGH, XY, Place, PlaceKind, Sense, Signal, SignalKind, Step
from app.layout.schema import DrawingError
from app.layout.track import place_along, plain_sections, plain_track, sections_of

MEASURING_SECTIONS = 3  # next to the signal, the gauge, and the one that a long move still occupies
_SENSES = {"right": Sense.ODD, "left": Sense.EVEN}


def read_places(file: StationFile, graph: Graph) -> dict[str, Place]:
    places = []
    for index, platform in enumerate(file.platforms):
        steps = _platform_road(graph, platform, ("platforms", index))
        places.append(place_along(platform.id, PlaceKind.PLATFORM, steps))
        places[-1].stabling = platform.stabling
        places[-1].runs_through = _SENSES.get(platform.runs_through or "")
        if steps[0].reverse.exits:
            places[-1].stops, places[-1].group = (steps[-1], steps[0].reverse), THROUGH
    for index, nodal in enumerate(file.nodal_points):
        if nodal.sas:
            places.append(
                place_along(nodal.id, PlaceKind.SAS, _road(graph, nodal.id, ("nodal_points", index)))
            )
            places[-1].at = nodal.at
        else:
            places.append(Place(nodal.id, PlaceKind.NODAL, nodal.at))
    places += [_line(graph, line, ("lines", index)) for index, line in enumerate(file.lines)]
    _check_apart(file, graph, places)
    return {place.id: place for place in places}


def _check_apart(file: StationFile, graph: Graph, places: list[Place]) -> None:
    """Between any two places there is track for a lever to lock, and every place leads somewhere."""
    entries = [
        (table, index)
        for table in ("platforms", "nodal_points", "lines")
        for index in range(len(getattr(file, table)))
    ]
    owners: dict[XY, Place] = {}
    for entry, place in zip(entries, places, strict=True):
        for spot in [step.start for step in place.steps] + [place.steps[-1].end if place.steps else place.at]:
            if (other := owners.setdefault(spot, place)) is not place:
                raise DrawingError("places_touch", entry, place=place.id, other=other.id)
        if not gates_of(graph, place):
            raise DrawingError("isolated_place", entry, place=place.id)


def gates_of(graph: Graph, place: Place) -> list[Step]:
    """The first steps outside a place."""
    if place.kind is PlaceKind.NODAL:
        return graph.leaving[place.at]
    return [way.onto for step in (place.steps[0].reverse, place.steps[-1]) for way in step.exits]


def _road(graph: Graph, section: str, entry: KeyPath) -> tuple[Step, ...]:
    """The steps along one plain track circuit, from its buffer stop if it has one."""
    firsts = [
        step
        for piece in graph.sections[section].pieces
        for step in (*graph.leaving[piece.start], *graph.leaving[piece.end])
        if step.piece.section == section
        and all(way.onto.piece.section != section for way in step.reverse.exits)
    ]
    if graph.sections[section].points or not firsts:
        raise DrawingError("place_not_plain", entry, place=section)
    first = min(firsts, key=lambda step: (bool(step.reverse.exits), step.start))
    return tuple(takewhile(lambda step: step.piece.section == section, plain_track(first)))


def _platform_road(graph: Graph, platform: PlatformEntry, entry: KeyPath) -> tuple[Step, ...]:
    """NA-3: a through platform may be divided into several track circuits."""
    if platform.circuits == 1:
        return _road(graph, platform.id, entry)
    leftmost = graph.circuits[graph.drawing.segment_at(platform.at, entry, platform.id)].id
    first = _road(graph, leftmost, entry)[0]
    ahead = list(plain_track(first))
    own = sections_of(ahead)[: platform.circuits]
    steps = tuple(takewhile(lambda step: step.piece.section in own, ahead))
    is_plain = len(own) == platform.circuits and not any(graph.sections[id].points for id in own)
    is_signalled = any(step.start in graph.signalled for step in steps[1:])
    is_through = first.reverse.exits and steps[-1].exits
    if is_signalled or not (is_plain and is_through) or platform.length_m or platform.speed_kmh:
        raise DrawingError("bad_divided_platform", entry, place=platform.id, count=platform.circuits)
    return steps


def _line(graph: Graph, line: LineEntry, entry: KeyPath) -> Place:
    ends = graph.leaving.get(line.at, [])
    if len(ends) != 1 or ends[0].reverse.leaves_by:
        raise DrawingError("line_end", entry, place=line.id, at=as_written(line.at))
    steps = tuple(takewhile(lambda step: step.start != line.limit, plain_track(ends[0])))
    if not steps or steps[-1].end != line.limit:
        raise DrawingError("line_limit", entry, place=line.id, at=as_written(line.limit))
    steps[0].reverse.leaves_by = line.id
    if line.speed_kmh:
        for step in steps:
            step.piece.speed_mps = line.speed_kmh * KMH
    place = place_along(line.id, PlaceKind.LINE, steps)
    place.inbound, place.outbound, place.depot = line.way != "out", line.way != "in", line.depot
    return place


def read_signals(file: StationFile, graph: Graph) -> dict[str, Signal]:
    signals = [_signal(graph, signal, ("signals", index)) for index, signal in enumerate(file.signals)]
    by_id = {signal.id: signal for signal in signals}
    for index, (signal, entry) in enumerate(zip(signals, file.signals, strict=True)):
        if entry.announces:
            signal.announces = by_id.get(entry.announces)
            if signal.kind is not SignalKind.DISTANT or not signal.announces or signal.announces is signal:
                raise DrawingError("bad_distant", ("signals", index), signal=signal.id, other=entry.announces)
        behind = [way.onto for way in signal.step.reverse.exits]
        signal.approach = plain_sections(graph.sections, behind[0]) if behind else ()
        if signal.kind is SignalKind.BLOCK:
            signal.block = plain_sections(graph.sections, signal.step)
        if signal.measures and len(signal.approach) < MEASURING_SECTIONS:
            raise DrawingError(
                "cannot_measure", ("signals", index), signal=signal.id, needed=MEASURING_SECTIONS
            )
    return by_id


def _signal(graph: Graph, entry: SignalEntry, where: KeyPath) -> Signal:
    ahead = 1 if entry.faces == "right" else -1
    steps = [step for step in graph.leaving[entry.at] if (step.end[0] - step.start[0]) * ahead > 0]
    if len(steps) != 1 or steps[0].signal or steps[0].distant:
        raise DrawingError("signal_direction", where, signal=entry.id, at=as_written(entry.at))
    signal = Signal(
        entry.id, SignalKind(entry.kind), entry.at, entry.faces, steps[0], entry.sight_m, entry.measures
    )
    if signal.kind is SignalKind.DISTANT:
        steps[0].distant = signal
    else:
        steps[0].signal = signal
    return signal
