"""The skeleton of a schematic: plain track between junctions, each length of it running left to right."""

import heapq
from dataclasses import dataclass
from itertools import count

from app.layout.network.schema import PLAIN
from app.workshop.importing.plan import Node, Plan, Port


@dataclass(eq=False)
class Chain:
    ports: list[Port]  # the way out of each of its nodes but the last

    @property
    def left(self) -> Port:
        return self.ports[0]

    @property
    def right(self) -> Port:
        return self.ports[-1].far

    @property
    def length_m(self) -> float:
        return sum(port.edge.length_m for port in self.ports)

    @property
    def is_bare(self) -> bool:
        """There is nothing to draw beside it, so it may slope."""
        return not any(port.node.signals or port.edge.platform for port in self.ports)


class Skeleton:
    """Track that comes back on itself is given *turns*: nodes with both their edges on one side."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.on_right: dict[Port, bool] = {}  # for every port of a junction, an end or a turn
        self.turns: set[Node] = set()
        self._anchors = {node for node in plan.nodes if node.is_junction or len(node.edges) == 1}
        reached: set[Node] = set()
        for node in sorted(plan.nodes, key=lambda node: (len(node.edges) != 1, not node.is_junction)):
            if node not in reached:
                self._anchors.add(node)  # a bare ring has no other
                reached.update(self._orient(node))
        for port in list(self.on_right):
            if self.on_right[self._chain(port).right] is self.on_right[port]:
                self._turn(port)
        for chain in self._chains_that_close_a_ring():
            for port in (chain.left, chain.right):  # both are taken before the first turn cuts the chain
                self._turn(port)
        self.chains = self._all_chains()

    def _chain(self, first: Port) -> Chain:
        ports = [first]
        while (far := ports[-1].far).node not in self._anchors and (onward := far.opposite):
            ports.append(onward)
        return Chain(ports)

    def _all_chains(self) -> list[Chain]:
        return [self._chain(port) for port, on_right in self.on_right.items() if on_right]

    def _orient(self, first: Node) -> list[Node]:
        """Over the shortest track first, so that what has to turn back is a long line."""
        side = next(iter(first.edges))
        queue, order, reached = [(0.0, 0, Port(first, side), side != "a")], count(1), []
        while queue:
            _, _, port, on_right = heapq.heappop(queue)
            if port not in self.on_right:
                for each, its_side in self._sides(port, on_right).items():
                    self.on_right[each] = its_side
                    chain = self._chain(each)
                    reached += [step.node for step in chain.ports]
                    heapq.heappush(queue, (chain.length_m, next(order), chain.right, not its_side))
        return reached

    def _sides(self, known: Port, on_right: bool) -> dict[Port, bool]:
        """A train passes a node from one side to the other."""
        node, sides = known.node, {known.side: on_right}
        pairs = [pair for ways in self._plan.kinds.get(node.kind, {}).values() for pair in ways]
        for side in node.edges:
            # A crossing's two roads are not joined, but ports named alike lie on the same side.
            alike = [other for other in sides if other[0] == side[0] and node.is_junction]
            if side not in sides and not any(side in pair and set(pair) & set(sides) for pair in pairs):
                sides[side] = sides[alike[0]] if alike else not on_right
            for _ in pairs:
                sides |= {
                    b: not sides[a] for p in pairs for a, b in (p, p[::-1]) if a in sides and b not in sides
                }
        return {Port(node, side): sides[side] for side in node.edges}

    def _turn(self, first: Port) -> None:
        port = max(self._chain(first).ports, key=lambda port: (not port.edge.platform, port.edge.length_m))
        turn = self._plan.split(port, PLAIN, port.edge.length_m / 2)
        self._anchors.add(turn)
        self.turns.add(turn)
        self.on_right.update({Port(turn, side): not self.on_right[first] for side in turn.edges})

    def _chains_that_close_a_ring(self) -> list[Chain]:
        leaving: dict[Node, list[Chain]] = {port.node: [] for port in self.on_right}
        for chain in self._all_chains():
            leaving[chain.left.node].append(chain)
        closing, is_open = [], dict[Node, bool]()
        for root in leaving:
            stack = [] if root in is_open else [root]
            while stack:
                is_open[stack[-1]] = bool(leaving[stack[-1]])
                if not leaving[stack[-1]]:
                    stack.pop()
                    continue
                chain = leaving[stack[-1]].pop()
                if chain.right.node not in is_open:
                    stack.append(chain.right.node)
                elif is_open[chain.right.node]:
                    closing.append(chain)
        return closing
