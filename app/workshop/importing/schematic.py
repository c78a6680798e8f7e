"""Draws a plan that has no usable diagram: left to right, parallel roads on levels, lengths compressed."""

import math
from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise

from app.layout.geometry import between
from app.layout.network.schema import BUFFER, LINE
from app.workshop.importing.chains import Chain, Skeleton
from app.workshop.importing.levels import Levels, Road
from app.workshop.importing.plan import Node, Plan, Port

# In units of the diagram.
LEVEL = 7
SLOPE = 4  # across, for each level
LETTER = 0.85
SIGNAL = 5
PLATE = {BUFFER: 12, LINE: 26}
_TIGHTENINGS = 6

Gap = tuple[
    Node, Node, float, float
]  # from left to right: the least room, and how much it matters to be tight


def draw(plan: Plan) -> None:
    for node in plan.nodes:
        node.at = None
    for edge in plan.edges:
        edge.bends = []
    _Schematic(plan).draw()


class _Schematic:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._skeleton = Skeleton(plan)
        self._chains = self._skeleton.chains
        self._chain_at = {port: chain for chain in self._chains for port in (chain.left, chain.right)}
        self._straight = {port for node in self._anchors() for port in self._straight_through(node)}
        self._road_of: dict[Node | Chain, Road] = {}
        self._find_roads()

    def _anchors(self) -> list[Node]:
        return list(dict.fromkeys(port.node for port in self._skeleton.on_right))

    def _is_branch(self, port: Port) -> bool:
        on_right = self._skeleton.on_right
        return sum(on_right[Port(port.node, side)] is on_right[port] for side in port.node.edges) > 1

    def _straight_through(self, node: Node) -> list[Port]:
        """The ports that stay on a node's own level: for points, the toe and the more important heel."""
        ports = [Port(node, side) for side in node.edges]
        if not node.is_junction:
            return ports[:1] if node in self._skeleton.turns else ports

        def weight(port: Port) -> float:
            chain = self._chain_at[port]
            is_crossover = chain.is_bare and self._is_branch(chain.left) and self._is_branch(chain.right)
            return chain.length_m * (0.001 if is_crossover else 1)

        ways = [
            [Port(node, a), Port(node, b)] for lie in self._plan.kinds[node.kind].values() for a, b in lie
        ]
        across = [way for way in ways if len({self._skeleton.on_right[port] for port in way}) == 2]
        return max(across, key=lambda way: sum(map(weight, way)), default=ports[:1])

    def _find_roads(self) -> None:
        road_of, straight = self._road_of, self._straight
        for first in self._anchors():
            road, frontier = road_of.get(first) or Road(), [first]
            for node in frontier:
                if node not in road_of:
                    road_of[node] = road
                    for chain in (
                        self._chain_at[p] for side in node.edges if (p := Port(node, side)) in straight
                    ):
                        road_of[chain] = road
                        frontier += [port.node for port in (chain.left, chain.right) if port in straight]
        for chain in self._chains:
            ends = chain.left.node, chain.right.node
            slopes = chain.is_bare and self._skeleton.turns.isdisjoint(ends)
            if chain not in road_of and not (slopes and road_of[ends[0]] is not road_of[ends[1]]):
                road_of[chain] = Road()

    def draw(self) -> None:
        x = self._spread([self._gap(chain) for chain in self._chains])
        ends = self._stack(x)
        gaps = [self._gap(chain) for chain in self._chains]
        by_level = sorted(ends, key=lambda road: (road.level, road.left))
        for one, other in pairwise(by_level):
            if one.level == other.level:
                last, first = ends[one][1], ends[other][0]
                gaps.append((last, first, _plate(last) + _plate(first), 0))
        x = self._spread(gaps)
        for node in x:
            node.at = round(x[node], 1), self._road_of[node].level * LEVEL
        for chain in self._chains:
            self._draw_chain(chain, x[chain.left.node], x[chain.right.node])

    def _stack(self, x: dict[Node, float]) -> dict[Road, tuple[Node, Node]]:
        """Gives each road its level. Returns the nodes between which each runs."""
        road_of, nodes = self._road_of, defaultdict[Road, list[Node]](list)
        for thing, road in road_of.items():
            nodes[road] += [thing] if isinstance(thing, Node) else [thing.left.node, thing.right.node]
        ends = {road: (min(on, key=x.__getitem__), max(on, key=x.__getitem__)) for road, on in nodes.items()}
        for road, (first, last) in ends.items():
            road.left, road.right = x[first] - _plate(first), x[last] + _plate(last)
        levels = Levels(list(ends))
        arms: dict[Node, list[Road]] = defaultdict(list)
        for chain in self._chains:
            for port, other in ((chain.left, chain.right), (chain.right, chain.left)):
                if port not in self._straight:
                    towards = road_of.get(chain) or road_of[other.node]
                    levels.connect(road_of[port.node], towards, x[port.node])
                    arms[port.node].append(towards)
        for node, roads in arms.items():
            if len(roads) == 2 and len(node.edges) == 4:
                levels.cross(roads[0], road_of[node], roads[1])
        levels.settle()
        return ends

    def _slope(self, chain: Chain, port: Port) -> float:
        if port in self._straight or port.node in self._skeleton.turns:
            return 0
        return SLOPE * max(1, abs(self._road_of[chain].level - self._road_of[port.node].level))

    def _gap(self, chain: Chain) -> Gap:
        left, right = chain.left.node, chain.right.node
        if chain not in self._road_of:
            return (
                left,
                right,
                SLOPE * max(1.5, abs(self._road_of[left].level - self._road_of[right].level)),
                8,
            )
        room = (
            sum(map(_width, chain.ports)) + self._slope(chain, chain.left) + self._slope(chain, chain.right)
        )
        return left, right, room, 1

    def _spread(self, gaps: list[Gap]) -> dict[Node, float]:
        """Everything as far left as it can be, and then drawn towards whichever side pulls harder."""
        before: dict[Node, list[Gap]] = {node: [] for node in self._anchors()}
        after: dict[Node, list[Gap]] = {node: [] for node in before}
        for gap in gaps:
            after[gap[0]].append(gap)
            before[gap[1]].append(gap)
        order = list(
            TopologicalSorter({node: [gap[0] for gap in before[node]] for node in before}).static_order()
        )
        x: dict[Node, float] = {}
        for node in order:
            x[node] = max((x[left] + room for left, _, room, _ in before[node]), default=0)
        for node in order[::-1] * _TIGHTENINGS:
            if after[node] and sum(gap[3] for gap in after[node]) >= sum(gap[3] for gap in before[node]):
                x[node] = min(x[right] - room for _, right, room, _ in after[node])
        for node in order:
            if before[node] and sum(gap[3] for gap in after[node]) < sum(gap[3] for gap in before[node]):
                x[node] = max(x[left] + room for left, _, room, _ in before[node])
        return x

    def _draw_chain(self, chain: Chain, left: float, right: float) -> None:
        ports = chain.ports
        start, end = chain.left.node.at or (0, 0), chain.right.node.at or (0, 0)
        if chain not in self._road_of:
            for index, port in enumerate(ports[1:], start=1):
                port.node.at = between(start, end, index / len(ports))
            return
        y = self._road_of[chain].level * LEVEL
        left, right = left + self._slope(chain, chain.left), right - self._slope(chain, chain.right)
        widths = [_width(port) for port in ports]
        longest = max(range(len(ports)), key=lambda index: ports[index].edge.length_m)
        widths[longest] += right - left - sum(widths)
        for port, offset in zip(ports[1:], accumulate(widths), strict=False):
            port.node.at = round(left + offset, 1), y
        for port, corner in ((chain.left, (round(left, 1), y)), (chain.right, (round(right, 1), y))):
            if corner != port.node.at:
                port.edge.bends.insert(0 if port == port.edge.ends[0] else len(port.edge.bends), corner)


def _plate(node: Node) -> float:
    return PLATE.get(node.kind, 1)


def _width(port: Port) -> float:
    """Longer track is drawn longer, but not by much, and always with room for what stands beside it."""
    edge, far = port.edge, port.far
    least = [2.0 if port.node.is_junction or far.node.is_junction else 1.6 * math.log10(10 + edge.length_m)]
    least += [SIGNAL for end in (port, far) if end.signal]
    behind = (end.opposite.signal for end in (port, far) if end.opposite)
    name = max((1.5 + LETTER * min(len(signal.id), 12) for signal in behind if signal), default=0)
    if edge.platform:  # its plate is in the middle, between the signals' names
        least.append(max(10, 2 + LETTER * min(len(edge.platform.id), 18) + 2 * name))
    return max(*least, name)
