"""RailJSON's routes, found from its track and signals. Its own list is only compared with them."""

from collections.abc import Iterator, Sequence

from app.kernel.errors import InputError
from app.layout.network.legs import MAX_LEGS, MAX_SEARCH_STEPS
from app.layout.network.schema import BUFFER, JOINT, LINE, PLAIN
from app.workshop.importing.plan import Node, Plan, Port, Route, Signal, only_port
from app.workshop.importing.railjson import VERSIONS, Infrastructure, TrackSignal
from app.workshop.importing.railjson_track import Tracks
from app.workshop.importing.report import Report
from app.workshop.importing.source import Foreign

FAR_FROM_DETECTOR_M = 100


def read_railjson(infra: Infrastructure, report: Report) -> Plan:
    if ".".join(infra.version.split(".")[:2]) not in VERSIONS:
        raise InputError(
            "import_version", format="RailJSON", version=infra.version, known=", ".join(VERSIONS)
        )
    tracks = Tracks(infra, report)
    plan, finder = tracks.plan, _Finder(tracks, report)
    for signal in infra.signals:
        if signal.ends_routes:
            finder.place(signal)
        else:
            report.note("automatic_signals", signal.id)
    starts = [Port(node, side) for node in plan.nodes for side in node.signals]
    for start in (*map(only_port, plan.of_kind(BUFFER)), *starts):
        for route in finder.routes_from(start):
            plan.routes.append(route)
            if len(plan.routes) > MAX_LEGS:
                raise InputError("import_too_many", where="routes", limit=MAX_LEGS)
    _compare(infra, plan, report)
    tracks.add_platforms()
    _thin_out_detectors(plan, report)
    report.note("open_ends", *(node.id for node in plan.of_kind(LINE)))
    report.note("keys_left_out", *_unread(infra))
    return plan


class _Finder:
    def __init__(self, tracks: Tracks, report: Report) -> None:
        self._tracks = tracks
        self._plan = tracks.plan
        self._report = report
        self._steps_taken = 0

    def place(self, signal: TrackSignal) -> None:
        """A route ends at the first detector beyond its signal, so that is where the signal now stands."""
        start = self._edge_of(signal)
        found = list(self._first_detectors(*start)) if start else []
        free = [(port, metres) for port, metres in found if not port.signal]
        for port, _ in free:
            port.node.signals[port.side] = Signal(signal.id)
        if not free:
            self._report.note("signal_left_out", signal.id)
        elif len(free) > 1 or free[0][1] > FAR_FROM_DETECTOR_M:
            self._report.note("signal_moved", signal.id)

    def _edge_of(self, signal: TrackSignal) -> tuple[Port, float] | None:
        """The edge that it stands on, the way that it faces, and how far it is from the end of that."""
        position, laid = self._tracks.position_of(signal, signal.id), self._tracks.laid[signal.track]
        spans = [(at, at + port.edge.length_m, port) for at, port in laid]
        here = [(start, end, port) for start, end, port in spans if start <= position <= end + 1e-9]
        if not here:
            return None
        # Where it shares a spot with a detector, that is its detector.
        if signal.direction == "START_TO_STOP":
            return here[0][2], here[0][1] - position
        return here[-1][2].far, position - here[-1][0]

    def _first_detectors(self, first: Port, metres: float) -> Iterator[tuple[Port, float]]:
        frontier, seen = [(first, metres)], set()
        while frontier:
            port, metres = frontier.pop()
            for onto, _ in self._ways_on(port):
                if onto not in seen:
                    seen.add(onto)
                    if onto.node.kind == JOINT:
                        yield onto, metres
                    else:
                        frontier.append((onto, metres + onto.edge.length_m))

    def routes_from(self, start: Port) -> Iterator[Route]:
        paths: list[tuple[Port, dict[Node, str]]] = [(start, {})]
        while paths:
            port, points = paths.pop()
            node, ways = port.far.node, self._ways_on(port)
            if node.kind in (BUFFER, LINE) or any(onto.signal for onto, _ in ways):
                yield Route(start, node, points, listed=node.kind != LINE)
            elif node not in points:  # no route passes the same switch twice
                for onto, lie in reversed(ways):
                    position = lie or self._tracks.links.get(node)
                    paths.append((onto, points | {node: position} if position else points))

    def _ways_on(self, port: Port) -> list[tuple[Port, str | None]]:
        self._steps_taken += 1
        if self._steps_taken > MAX_SEARCH_STEPS:
            raise InputError("too_many_paths", limit=MAX_SEARCH_STEPS)
        return self._plan.ways_on(port)


def _compare(infra: Infrastructure, plan: Plan, report: Report) -> None:
    found = {
        (route.start.node.id, route.end.id, frozenset((node.id, lie) for node, lie in route.points.items()))
        for route in plan.routes
        if route.listed
    }
    listed = {
        (route.entry_point.id, route.exit_point.id, frozenset(route.switches_directions.items())): route.id
        for route in infra.routes
    }
    report.note("routes_not_found", *(id for key, id in listed.items() if key not in found))
    if listed:
        report.note("routes_not_listed", *sorted(f"{a} → {b}" for a, b, _ in found - listed.keys()))


def _thin_out_detectors(plan: Plan, report: Report) -> None:
    """With the automatic signals gone, a long line needs no more circuits than the diagram can show."""
    for node in plan.of_kind(JOINT):
        near = [Port(node, side).far.node for side in node.edges]
        platforms = {edge.platform for edge in node.edges.values()}
        if not node.signals and len(platforms) == 1 and not any(other.is_junction for other in near):
            report.note("detectors_left_out", node.id)
            node.kind, node.id = PLAIN, ""


def _unread(infra: Infrastructure) -> list[str]:
    parts: dict[str, Sequence[Foreign]] = {
        "track_sections": infra.track_sections,
        "switches": infra.switches,
        "signals": infra.signals,
        "detectors": infra.detectors,
        "speed_sections": infra.speed_sections,
        "operational_points": infra.operational_points,
    }
    inner = (f"{name}.{key}" for name, objects in parts.items() for each in objects for key in each.unread())
    return [*infra.unread(), *inner]
