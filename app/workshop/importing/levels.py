"""Puts the roads of a schematic one above another, so that few connections cross them."""

from collections import defaultdict
from dataclasses import dataclass, field
from statistics import median_low

MAX_SWAPS = 1_500_000  # a very large layout is drawn less tidily, rather than slowly
ROUNDS = 8
WRONG_SIDE = -3  # what it costs when the two arms of a crossing leave a road on the same side


@dataclass(eq=False)
class Road:
    """Track that is drawn on one level."""

    left: float = float("inf")
    right: float = float("-inf")
    neighbours: list["Road"] = field(default_factory=list)
    level: int = 0

    def overlaps(self, other: "Road") -> bool:
        return self.left <= other.right and other.left <= self.right


class Levels:
    def __init__(self, roads: list[Road]) -> None:
        self._roads = roads
        # By a road in the middle and one beside it: the third road, and the cost if it does lie between them.
        self._costs: dict[tuple[Road, Road], list[tuple[Road, float]]] = defaultdict(list)

    def connect(self, one: Road, other: Road, x: float) -> None:
        one.neighbours.append(other)
        other.neighbours.append(one)
        for road in self._roads:
            if road.left < x < road.right:
                self._cost(one, road, other, 1)

    def cross(self, one: Road, middle: Road, other: Road) -> None:
        self._cost(one, middle, other, WRONG_SIDE)

    def _cost(self, one: Road, middle: Road, other: Road, cost: float) -> None:
        if len({one, middle, other}) == 3:
            self._costs[middle, one].append((other, cost))
            self._costs[middle, other].append((one, cost))

    def settle(self) -> None:
        order: list[Road] = []
        for road in self._outwards():
            self._sift(road, order)
        for _ in range(min(ROUNDS, MAX_SWAPS // len(order) ** 2)):
            for road in list(order):
                order.remove(road)
                self._sift(road, order)
        self._pack(order)

    def _outwards(self) -> list[Road]:
        """From the longest road to those joined to it."""
        found: dict[Road, None] = {}
        for first in sorted(self._roads, key=lambda road: road.left - road.right):
            frontier = [first]
            for road in frontier:
                if road not in found:
                    found[road] = None
                    frontier += sorted(road.neighbours, key=lambda road: road.left - road.right)
        return list(found)

    def _sift(self, road: Road, order: list[Road]) -> None:
        """Slide it down past each other road in turn, and leave it where it costs least."""
        rank = {other: index for index, other in enumerate(order)}
        near = [rank[other] for other in road.neighbours if other in rank] or [len(order)]
        middle = median_low(near) + 0.6
        cost, best = 0.0, (0.0, middle, 0)
        for index, passed in enumerate(order):
            for pair, sign in (((passed, road), 1), ((road, passed), -1)):
                for third, weight in self._costs.get(pair, ()):
                    if third in rank:
                        cost += sign * weight if rank[third] < index else -sign * weight
            best = min(best, (cost, abs(index + 1 - middle), index + 1))
        order.insert(best[2], road)

    def _pack(self, order: list[Road]) -> None:
        above = {road: [other for other in order[:i] if other.overlaps(road)] for i, road in enumerate(order)}
        below: dict[Road, list[Road]] = defaultdict(list)
        for road in order:
            road.level = max((other.level + 1 for other in above[road]), default=0)
            for other in above[road]:
                below[other].append(road)
        for road in (*order[::-1], *order, *order[::-1]):
            if road.neighbours:
                highest = max((other.level + 1 for other in above[road]), default=-len(order))
                lowest = min((other.level - 1 for other in below[road]), default=len(order))
                road.level = min(max(median_low(other.level for other in road.neighbours), highest), lowest)
