"""TS2's track items and routes, as a plan."""

from app.kernel.errors import InputError
from app.layout.geometry import crossing_point
from app.layout.model import KMH, XY
from app.layout.network.schema import BUFFER, JOINT, LINE, PLAIN, Kind
from app.workshop.importing.plan import Node, Plan, Port, Route, Signal, only_port, plain_run
from app.workshop.importing.report import Report
from app.workshop.importing.ts2 import VERSIONS, Item, ListedRoute, Simulation

SCALE = 0.32  # units of our diagram to a pixel of theirs
USUAL_SPEED_KMH = 100
_HALF_SIGNAL = 5  # pixels

PREVIOUS, NEXT, REVERSE = "previous", "next", "reverse"
_POINTS: Kind = {"0": [(PREVIOUS, NEXT)], "1": [(PREVIOUS, REVERSE)]}
LINES = ("LineItem", "InvisibleLinkItem")
_TRACK = (*LINES, "SignalItem", "PointsItem", "EndItem")


class Layout:
    def __init__(self, simulation: Simulation, report: Report) -> None:
        options = simulation.options
        if ".".join(options.version.split(".")[:2]) not in VERSIONS:
            raise InputError(
                "import_version", format="TS2", version=options.version, known=", ".join(VERSIONS)
            )
        self._report = report
        self.items = {id: item for id, item in simulation.track_items.items() if item.type in _TRACK}
        report.note("scenery", *(id for id in simulation.track_items if id not in self.items))
        speed_kmh = options.default_max_speed / KMH if options.default_max_speed > 0 else USUAL_SPEED_KMH
        if options.default_max_speed <= 0:
            report.note("speed_assumed", f"{speed_kmh:g}")
        self.plan = Plan(options.title, speed_kmh, {"points": _POINTS})
        self.ports: dict[tuple[str, str], Port] = {}  # by item and side: the way out of that item
        self.lines: dict[str, list[Port]] = {}  # each line item's edges, from previous to next
        self._check_links()
        for id, item in self.items.items():
            self._add(id, item)
        self._join_items()
        self._add_pairs_and_crossings()
        for id, route in simulation.routes.items():
            self.plan.routes.append(self._follow(id, route))
        report.note("routes_not_preset", *(id for id, r in simulation.routes.items() if r.initial_state))
        self._sort_signals()

    def _links(self, item: Item) -> dict[str, str | None]:
        if item.type == "EndItem":
            return {PREVIOUS: item.previous_ti_id or item.next_ti_id}
        links = {PREVIOUS: item.previous_ti_id, NEXT: item.next_ti_id}
        return links | {REVERSE: item.reverse_ti_id} if item.type == "PointsItem" else links

    def _check_links(self) -> None:
        """Points first, so that a fault between points and a line is laid at the points."""
        for id, item in sorted(self.items.items(), key=lambda each: each[1].type != "PointsItem"):
            links = self._links(item)
            for side, other_id in links.items():
                other = self.items.get(other_id or "")
                answered = other and other_id != id and id in self._links(other).values()
                if answered and list(links.values()).count(other_id) == 1:
                    continue
                if item.type == "PointsItem":
                    raise InputError("points_lead_nowhere", points=id, port=side, other=other_id or "—")
                if other and other.type == "PointsItem":
                    raise InputError("points_one_way_link", points=other_id, other=id)
                if other_id:
                    raise InputError("import_bad_link", id=id, other=other_id)

    def _add(self, id: str, item: Item) -> None:
        plan, at = self.plan, _spot(item.x, item.y)
        if item.type in LINES:
            start, end = plan.add(PLAIN, at=at), plan.add(PLAIN, at=_spot(item.xf, item.yf))
            speed_kmh = item.max_speed / KMH if item.max_speed > 0 else None
            plan.connect(Port(start, NEXT), Port(end, PREVIOUS), max(item.real_length, 0.1), speed_kmh)
            self.lines[id] = [Port(start, NEXT)]
            self.ports[id, PREVIOUS], self.ports[id, NEXT] = Port(start, PREVIOUS), Port(end, NEXT)
            return
        if item.type == "SignalItem":
            node = plan.add(
                JOINT, id, _spot(item.x + (-_HALF_SIGNAL if item.reverse else _HALF_SIGNAL), item.y)
            )
            node.signals[NEXT] = Signal(id)
        elif item.type == "PointsItem":
            node = plan.add("points", id, at)
            if item.max_speed > 0:
                self._report.note("speed_left_out", id)
        elif self._links(item)[PREVIOUS]:
            node = plan.add(LINE, id, at)
        else:
            self._report.note("unreachable", id)
            return
        self.ports.update({(id, side): Port(node, side) for side in self._links(item)})

    def _join_items(self) -> None:
        for (id, side), port in self.ports.items():
            other_id = self._links(self.items[id])[side]
            if other_id is None:
                self._report.note("open_ends", id)
                self.plan.connect(port, Port(self.plan.add(LINE, f"{id} {side}", port.node.at), PREVIOUS), 0)
            elif side not in port.node.edges:
                back = next(side for side, to in self._links(self.items[other_id]).items() if to == id)
                self.plan.connect(port, self.ports[other_id, back], 0)

    def _add_pairs_and_crossings(self) -> None:
        crossed: set[frozenset[str]] = set()
        for id, item in self.items.items():
            if item.type == "PointsItem" and (other_id := item.paired_ti_id):
                if other_id == id or (other_id, REVERSE) not in self.ports:
                    raise InputError("bad_pair", points=id, other=other_id)
                self.ports[id, REVERSE].node.paired = self.ports[other_id, REVERSE].node
            if (other_id := item.conflict_ti_id) and (pair := frozenset((id, other_id))) not in crossed:
                crossed.add(pair)
                if len(pair) == 2 and pair <= self.lines.keys():
                    self.plan.crossings.append((self._cut(id, other_id), self._cut(other_id, id)))
                else:
                    self._report.note("conflict_left_out", f"{id}/{other_id}")

    def _cut(self, id: str, other_id: str) -> Node:
        port = self.lines[id][-1]
        node = self.plan.split(port, PLAIN, port.edge.length_m / 2)
        node.crossed, node.name = True, id
        if len(self.lines[id]) == 1:
            one, other = (self.items[each] for each in (id, other_id))
            node.at = crossing_point(_drawn(one), _drawn(other)) or node.at
        self.lines[id].append(Port(node, "b"))
        return node

    def _signal(self, route_id: str, signal_id: str) -> Node:
        if signal_id not in self.items or self.items[signal_id].type != "SignalItem":
            raise InputError("import_route_signal", route=route_id, signal=signal_id)
        return self.ports[signal_id, NEXT].node

    def _follow(self, id: str, listed: ListedRoute) -> Route:
        """Points that it does not list are normal, unless it comes to them by their reverse leg."""
        start, end = Port(self._signal(id, listed.begin_signal), NEXT), self._signal(id, listed.end_signal)
        given = {points: str(lie) for points, lie in (listed.directions or {}).items()}
        port, points = start, dict[Node, str]()
        while (node := port.far.node) is not end:
            ways = self.plan.ways_on(port)
            if not ways or node in points or node is start.node:
                passed = ", ".join(each.id for each in points) or "—"
                raise InputError(
                    "import_route_astray", route=id, origin=start.node.id, destination=end.id, points=passed
                )
            port, lie = ways[int(given.get(node.id, 0))] if len(ways) > 1 else ways[0]
            if lie:
                points[node] = lie
                if given.get(node.id, lie) != lie:
                    self._report.note("direction_corrected", f"{id} ({node.id})")
        for other, lie in given.items():
            if (other, REVERSE) in self.ports:
                points.setdefault(self.ports[other, REVERSE].node, lie)
            else:
                self._report.note("direction_left_out", f"{id} ({other})")
        if port.far.side == NEXT and PREVIOUS not in end.signals:  # it ends at the back of that signal
            end.signals[PREVIOUS] = Signal(f"S {end.id}")
            self._report.note("signal_added", f"S {end.id}")
        return Route(start, end, points)

    def _sort_signals(self) -> None:
        """Into buffer stops, those that the box works, block signals, and automatic ones that go."""
        plan = self.plan
        paths = [list(plan.follow(route)) for route in plan.routes]
        passed = {port.node for path in paths for port in path}
        starts = {route.start for route in plan.routes}
        ends = {path[-1].far.opposite for path in paths}
        for node in plan.of_kind(JOINT):
            if self.items[node.id].signal_type == "BUFFER" and node not in passed and len(node.signals) == 1:
                self._make_buffer(node)
        for end in plan.of_kind(LINE):
            for port in plain_run(only_port(end)):
                outward = port.opposite
                if port in starts or port in ends or (port.node in passed and port.node.signals):
                    break
                if outward and outward.signal:
                    outward.signal.block = True
        for node in plan.of_kind(JOINT):
            for side, signal in list(node.signals.items()):
                if not (signal.block or Port(node, side) in starts or Port(node, side) in ends):
                    self._report.note("automatic_signals", node.signals.pop(side).id)

    def _make_buffer(self, node: Node) -> None:
        beyond = Port(node, NEXT)
        edge, far = beyond.edge, beyond.far
        del node.edges[NEXT]
        node.kind, node.signals = BUFFER, {}
        if far.node.kind == LINE:
            del self.plan.nodes[far.node]
        else:
            self.plan.connect(Port(self.plan.add(BUFFER, at=node.at), NEXT), far, edge.length_m)


def _spot(x: float, y: float) -> XY:
    return round(x * SCALE, 2), round(y * SCALE, 2)


def _drawn(item: Item) -> tuple[XY, XY]:
    return _spot(item.x, item.y), _spot(item.xf, item.yf)
