"""RailJSON's routes, found from its track and signals, and then compared with its own list."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from app.kernel.errors import InputError
from app.layout.network.legs import MAX_LEGS, MAX_SEARCH_STEPS
from app.layout.network.schema import BUFFER, JOINT, LINE, PLAIN
from app.workshop.importing.plan import Node, Plan, Port, Route, Signal, only_port
from app.workshop.importing.railjson import VERSIONS, Infrastructure, ListedRoute, TrackSignal
from app.workshop.importing.railjson_track import Tracks
from app.workshop.importing.report import Report

FAR_FROM_DETECTOR_M = 100
# A throat with many crossovers has more ways through it than a box has routes.
MOST_WAYS = 2000
MOST_POSITIONS = 20_000
MOST_STEPS = 200_000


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
    starts = [*map(only_port, plan.of_kind(BUFFER))]
    starts += [Port(node, side) for node in plan.nodes for side in node.signals]
    routes = finder.every_way(starts)
    if routes is None:
        routes = finder.direct_ways(starts, infra.routes)
        report.note("variants_left_out", "routes")
    plan.routes = routes
    _compare(infra, plan, report)
    tracks.add_platforms()
    _thin_out_detectors(plan, report)
    report.note("open_ends", *(node.id for node in plan.of_kind(LINE)))
    return plan


class _Path(NamedTuple):
    start: Port
    last: Port
    points: dict[Node, str]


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
        position = self._tracks.position_of(signal, signal.id)
        here = self._tracks.edges_at(signal.track, position)
        if not here:
            return None
        # Where it shares a spot with a detector, that is its detector.
        if signal.direction == "START_TO_STOP":
            start_m, port = here[0]
            return port, start_m + port.edge.length_m - position
        start_m, port = here[-1]
        return port.far, position - start_m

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

    def every_way(self, starts: list[Port]) -> list[Route] | None:
        """None if there are too many."""
        routes, positions, last_step = [], 0, self._steps_taken + MOST_STEPS
        paths = [_Path(start, start, {}) for start in reversed(starts)]
        while paths:
            path = paths.pop()
            if route := self._ended(path):
                routes.append(route)
                positions += len(route.points)
            else:
                paths += reversed(self._longer(path))
            if len(routes) > MOST_WAYS or positions > MOST_POSITIONS or self._steps_taken > last_step:
                return None
        return routes

    def direct_ways(self, starts: list[Port], listed: list[ListedRoute]) -> list[Route]:
        """To each exit, the ways that the file prefers, or else the shortest."""
        preferred: dict[str, list[dict[str, str]]] = defaultdict(list)
        for each in listed:
            preferred[each.entry_point.id].append(each.switches_directions)
        routes: list[Route] = []
        for start in starts:
            chosen = {
                (route.end, *route.points.items()): route
                for lies in preferred[start.node.id]
                for route in self._shortest_ways(start, lies)
            }
            served = {route.end for route in chosen.values()}
            routes += [*chosen.values(), *(r for r in self._shortest_ways(start) if r.end not in served)]
            if len(routes) > MAX_LEGS:
                raise InputError("import_too_many", where="routes", limit=MAX_LEGS)
        return routes

    def _shortest_ways(self, start: Port, lies: dict[str, str] | None = None) -> Iterator[Route]:
        queue, order, seen = [(0.0, 0, _Path(start, start, {}))], count(1), set[Port]()
        while queue:
            length_m, _, path = heapq.heappop(queue)
            if path.last in seen:
                continue
            seen.add(path.last)
            if route := self._ended(path):
                yield route
                continue
            node = path.last.far.node
            for longer in self._longer(path):
                if lies is None or not node.is_junction or lies.get(node.id) == longer.points[node]:
                    heapq.heappush(queue, (length_m + longer.last.edge.length_m, next(order), longer))

    def _ended(self, path: _Path) -> Route | None:
        node, onward = path.last.far.node, path.last.far.opposite
        if node.kind in (BUFFER, LINE) or (onward and onward.signal):
            return Route(path.start, node, path.points, listed=node.kind != LINE)
        return None

    def _longer(self, path: _Path) -> list[_Path]:
        node = path.last.far.node
        if node in path.points:  # no route passes the same switch twice
            return []
        ways = [(onto, lie or self._tracks.links.get(node)) for onto, lie in self._ways_on(path.last)]
        return [
            _Path(path.start, onto, path.points | {node: lie} if lie else path.points) for onto, lie in ways
        ]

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
