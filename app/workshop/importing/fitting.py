"""Gives a plan what a box needs and its source may lack: joints, roads to stand in, signals to leave by."""

from collections.abc import Iterable
from itertools import takewhile

from app.layout.network.schema import BUFFER, JOINT, LINE, PLAIN
from app.workshop.importing.plan import Node, Plan, Platform, Port, Signal, only_port, plain_run
from app.workshop.importing.report import Report

NEAR_POINTS_M = 120  # a joint that is further from its points than this gets another, nearer
POINTS_CIRCUIT_M = 30
POINTS_CIRCUIT_DRAWN = 3.0
LEAST_ROAD_M = 30
LEAST_LINE_M = 100
LEAST_BLOCK_M = 10


def fit_out(plan: Plan, report: Report, entered: Iterable[Node] = ()) -> None:
    """`entered`: the open ends by which trains are booked to come in."""
    _drop_unreachable(plan, report)
    for node in plan.of_kind(PLAIN):
        if not node.crossed and len({edge.platform for edge in node.edges.values()}) > 1:
            node.kind = JOINT
    plan.tidy()
    for node in [node for node in plan.nodes if node.is_obstacle]:
        for side in list(node.edges):
            _isolate(plan, Port(node, side))
    used = {node for route in plan.routes for node in (route.start.node, route.end)}
    for buffer in plan.of_kind(BUFFER):
        _make_road(buffer, buffer in used, report)
    for end in plan.of_kind(LINE):
        _make_line(plan, end, end in entered, report)
    plan.tidy()
    for joint in plan.of_kind(JOINT):
        _divide_ring(plan, joint)
    _add_starters(plan, report)
    for node in plan.nodes:
        for side, signal in node.signals.items():
            if _space_out(plan, Port(node, side)):
                report.note("signal_spaced", signal.id)


def _drop_unreachable(plan: Plan, report: Report) -> None:
    """Track that is joined to no route at all."""
    found = list(dict.fromkeys(route.start.node for route in plan.routes))
    kept = set(found)
    crossing = {one: other for pair in plan.crossings for one, other in (pair, pair[::-1])}
    for node in found:
        near = [Port(node, side).far.node for side in node.edges]
        for other in (*near, crossing.get(node), node.paired):
            if other and other not in kept:
                kept.add(other)
                found.append(other)
    for node in [node for node in plan.nodes if node not in kept]:
        report.note("unreachable", *filter(None, [node.id]))
        del plan.nodes[node]
    plan.crossings = [pair for pair in plan.crossings if kept.issuperset(pair)]


def _isolate(plan: Plan, port: Port) -> None:
    """Each set of points has a track circuit of its own, so that routes can run side by side."""
    edge, far = port.edge, port.far.node
    is_short = edge.length_m <= NEAR_POINTS_M
    if is_short and not edge.platform and far.kind in (JOINT, PLAIN) and not far.crossed:
        far.kind = JOINT
    elif is_short and far.is_obstacle and far is not port.node and not edge.platform:
        plan.split(port, JOINT, edge.length_m / 2)
    else:
        metres = min(1 if edge.platform else POINTS_CIRCUIT_M, edge.length_m / 3)
        plan.split(port, JOINT, metres, POINTS_CIRCUIT_DRAWN)
        port.edge.platform = None


def _divide_ring(plan: Plan, joint: Node) -> None:
    """Track that comes back to where it left needs two joints: one alone would divide nothing."""
    sides = [Port(joint, side) for side in joint.edges]
    ends = [next(port.far.node for port in plain_run(side) if _bounds_plain_track(port)) for side in sides]
    if ends[0] is ends[1] and (ends[0] is joint or ends[0].is_obstacle):
        plan.split(sides[0], JOINT, min(POINTS_CIRCUIT_M, sides[0].edge.length_m / 3))
        sides[0].edge.platform = None


def _bounds_plain_track(port: Port) -> bool:
    return port.far.node.kind != PLAIN or port.far.node.crossed


def _make_road(buffer: Node, is_used: bool, report: Report) -> None:
    """A train that is sent to a buffer stop has to stand there, and to come out again."""
    road: list[Port] = []
    for port in takewhile(lambda port: not port.far.node.is_obstacle, plain_run(only_port(buffer))):
        road.append(port)
        if port.far.node.signals:
            break
    platform = next((port.edge.platform for port in road if port.edge.platform), None)
    if not (platform or is_used) or not road:
        return
    if platform:
        road = road[: max(i for i, port in enumerate(road) if port.edge.platform is platform) + 1]
    platform = platform or Platform(buffer.id, buffer.id)
    for port in road:
        if port.edge.platform not in (None, platform):
            report.note("platform_merged", port.edge.platform.id)
        port.edge.platform = platform
    for port in road[1:]:
        port.node.kind = PLAIN
    if road[-1].far.node.kind == PLAIN:
        road[-1].far.node.kind = JOINT
    if (lacking_m := LEAST_ROAD_M - sum(port.edge.length_m for port in road)) > 0:
        road[0].edge.length_m += lacking_m
        report.note("lengthened", buffer.id)


def _make_line(plan: Plan, end: Node, is_entered: bool, report: Report) -> None:
    first = only_port(end)
    if first.edge.platform:  # a train must be able to come on, and go off, clear of the platform
        plan.split(first, JOINT, 0, POINTS_CIRCUIT_DRAWN)
        first.edge.platform = None
    run = list(plain_run(first))
    entry = next((i for i, port in enumerate(run) if port.signal and not port.signal.block), None)
    if entry is None and is_entered and run[-1].far.node.is_obstacle:
        entry = len(run) - 1
        _add_signal(run[-1], end.name or end.id, report)
    lacking_m = LEAST_LINE_M - sum(port.edge.length_m for port in run[:entry])
    if entry is not None and lacking_m > 0:
        first.edge.length_m += lacking_m
        report.note("lengthened", end.id)


def _add_starters(plan: Plan, report: Report) -> None:
    """A train that has stopped at a platform goes on only by a signal, unless the track is plain to one."""
    leaving = [port for buffer in plan.of_kind(BUFFER) for port in _road_from(buffer)]
    leaving += [port for route in plan.routes for port in plan.follow(route) if port.edge.platform]
    for port in dict.fromkeys(leaving):
        beyond, platform = port.far.opposite, port.edge.platform
        if platform and beyond and beyond.edge.platform is not platform and not _is_plain_to_a_signal(beyond):
            _add_signal(beyond, platform.id, report)


def _road_from(buffer: Node) -> list[Port]:
    return list(takewhile(lambda port: port.edge.platform, plain_run(only_port(buffer))))


def _is_plain_to_a_signal(first: Port) -> bool:
    for port in plain_run(first):
        if port.signal and not port.signal.block:
            return True
        if any(not signal.block for signal in port.node.signals.values()):
            return False
    return not port.far.node.is_obstacle


def _space_out(plan: Plan, first: Port) -> bool:
    """A driver stops a little short of a signal, and must by then be past the one before."""
    reached, frontier, lacking_m = {first}, [(first, first.edge.length_m)], 0.0
    for port, metres in frontier:
        for onto, _ in plan.ways_on(port) if metres < LEAST_BLOCK_M else ():
            if onto.signal:
                lacking_m = max(lacking_m, LEAST_BLOCK_M - metres)
            elif onto not in reached:
                reached.add(onto)
                frontier.append((onto, metres + onto.edge.length_m))
    first.edge.length_m += lacking_m
    return lacking_m > 0


def _add_signal(port: Port, place: str, report: Report) -> None:
    port.node.signals[port.side] = Signal(f"S {place}")
    report.note("signal_added", f"S {place}")
