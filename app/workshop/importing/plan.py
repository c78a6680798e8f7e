"""A layout on its way from one format to another: a graph that can still be cut, joined and labelled."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from app.layout.geometry import between
from app.layout.model import XY
from app.layout.network.schema import EDGES_AT, PLAIN, Kind


@dataclass(eq=False)
class Signal:
    id: str
    block: bool = False


@dataclass(eq=False)
class Platform:
    id: str
    group: str


@dataclass(eq=False, repr=False)
class Node:
    kind: str
    id: str = ""  # the source's; nodes without one are ours
    at: XY | None = None
    edges: dict[str, Edge] = field(default_factory=dict)  # by port
    signals: dict[str, Signal] = field(default_factory=dict)  # by the port that they guard
    name: str = ""  # what the box should call it, where its id says nothing
    paired: Node | None = None
    crossed: bool = False  # another track crosses here on the flat

    @property
    def is_junction(self) -> bool:
        return self.kind not in EDGES_AT

    @property
    def is_obstacle(self) -> bool:
        """Only a route may take a train over it."""
        return self.is_junction or self.crossed


class Port(NamedTuple):
    """A node and one of its sides. As a direction, it is that of leaving the node by that side."""

    node: Node
    side: str

    @property
    def edge(self) -> Edge:
        return self.node.edges[self.side]

    @property
    def far(self) -> Port:
        """The other end of its edge."""
        one, other = self.edge.ends
        return other if one == self else one

    @property
    def opposite(self) -> Port | None:
        """The other side of a node that has just two."""
        sides = [side for side in self.node.edges if side != self.side]
        return Port(self.node, sides[0]) if len(sides) == 1 and not self.node.is_junction else None

    @property
    def signal(self) -> Signal | None:
        return self.node.signals.get(self.side)

    @property
    def bends(self) -> list[XY]:
        return self.edge.bends if self.edge.ends[0] == self else self.edge.bends[::-1]


@dataclass(eq=False, repr=False)
class Edge:
    ends: tuple[Port, Port]
    length_m: float
    speed_kmh: float | None = None
    bends: list[XY] = field(default_factory=list)
    platform: Platform | None = None


@dataclass(eq=False)
class Route:
    start: Port
    end: Node
    points: dict[Node, str]
    listed: bool = True


class Plan:
    def __init__(self, name: str, speed_kmh: float, kinds: dict[str, Kind]) -> None:
        self.name = name
        self.speed_kmh = speed_kmh
        self.kinds = kinds
        self.nodes: dict[Node, None] = {}
        self.routes: list[Route] = []
        self.crossings: list[tuple[Node, Node]] = []

    def add(self, kind: str, id: str = "", at: XY | None = None) -> Node:
        node = Node(kind, id, at)
        self.nodes[node] = None
        return node

    def connect(self, one: Port, other: Port, length_m: float, speed_kmh: float | None = None) -> Edge:
        edge = Edge((one, other), length_m, speed_kmh)
        one.node.edges[one.side] = other.node.edges[other.side] = edge
        return edge

    @property
    def edges(self) -> list[Edge]:
        return list(dict.fromkeys(edge for node in self.nodes for edge in node.edges.values()))

    def of_kind(self, kind: str) -> list[Node]:
        return [node for node in self.nodes if node.kind == kind]

    def ways_on(self, port: Port) -> list[tuple[Port, str | None]]:
        """Where a train that left by `port` can leave the next node, and how that must lie."""
        far = port.far
        if not far.node.is_junction:
            return [(onward, None)] if (onward := far.opposite) else []
        return [
            (Port(far.node, onto), lie)
            for lie, pairs in self.kinds[far.node.kind].items()
            for pair in pairs
            for start, onto in (pair, pair[::-1])
            if start == far.side
        ]

    def follow(self, route: Route) -> Iterator[Port]:
        port = route.start
        yield port
        while port.far.node is not route.end:
            ways = self.ways_on(port)
            port = next(onto for onto, lie in ways if len(ways) == 1 or route.points[onto.node] == lie)
            yield port

    def split(self, port: Port, kind: str, metres: float, drawn: float = math.inf) -> Node:
        """A new node, `metres` from `port`. On the diagram it is `drawn` away, or half way at most."""
        edge, far = port.edge, port.far
        near_bends, at, far_bends = _cut(port, drawn)
        node = self.add(kind, at=at)
        for ends, length_m, bends in (
            ((port, Port(node, "a")), metres, near_bends),
            ((Port(node, "b"), far), edge.length_m - metres, far_bends),
        ):
            part = self.connect(*ends, length_m, edge.speed_kmh)
            part.bends, part.platform = bends, edge.platform
        return node

    def dissolve(self, node: Node) -> None:
        """Make one edge of the two at a plain node."""
        one, other = (Port(node, side) for side in node.edges)
        parts = [edge for edge in (one.edge, other.edge) if edge.length_m] or [one.edge]
        bends = [*one.far.bends, *([node.at] if node.at else []), *other.bends]
        length_m = one.edge.length_m + other.edge.length_m
        edge = self.connect(one.far, other.far, length_m, parts[0].speed_kmh)
        edge.bends, edge.platform = bends, parts[0].platform
        del self.nodes[node]

    def tidy(self) -> None:
        """Dissolve every plain node that marks nothing."""
        for node in self.of_kind(PLAIN):
            one, other = node.edges.values()
            alike = (one.speed_kmh, one.platform) == (other.speed_kmh, other.platform)
            parts_nothing = alike or not (one.length_m and other.length_m)
            if parts_nothing and one is not other and not (node.id or node.crossed):
                self.dissolve(node)


def plain_run(first: Port) -> Iterator[Port]:
    """`first` and the edges after it, as far as a junction, a crossing or the end of the track."""
    port: Port | None = first
    while port:
        yield port
        port = None if port.far.node.is_obstacle else port.far.opposite
        if port == first:
            return


def only_port(node: Node) -> Port:
    return Port(node, next(iter(node.edges)))


def _cut(port: Port, drawn: float) -> tuple[list[XY], XY | None, list[XY]]:
    start, end = port.node.at, port.far.node.at
    if start is None or end is None:
        return [], None, []
    spots = [start, *port.bends, end]
    left = min(drawn, sum(math.dist(a, b) for a, b in pairwise(spots)) / 2)
    for index, (a, b) in enumerate(pairwise(spots), start=1):
        if (length := math.dist(a, b)) > left:
            return spots[1:index], between(a, b, left / length), spots[index:-1]
        left -= length
    return [], start, []
