"""Bleynie's manette gives a new route "without destroying the part of the last that is still to be run".

A cut takes the manette's road with it as it enters the first points, and each track circuit hands that road
to the next. It is all read from the circuits, so two cuts that are never seen apart are taken for one.
"""

from collections.abc import Iterator
from itertools import pairwise

from app.layout.station import Hump, Station


class Orders:
    def __init__(self, station: Station, hump: Hump, carried: dict[str, str]) -> None:
        self._roads = hump.roads
        self._carried = carried  # by occupied circuit: the road of the cut that last entered it
        self._first = station.points[hump.first_points].sections[0]
        self._section_of = {id: points.sections[0] for id, points in station.points.items()}
        ways = [leg.sections[leg.sections.index(self._first) :] for leg in hump.roads.values()]
        self._before = {ahead: behind for way in ways for behind, ahead in pairwise(way)}
        self._depth = {section: depth for way in ways for depth, section in enumerate(way)}

    def entered(self, section: str, manette: str | None) -> None:
        road = manette if section == self._first else self._carried.get(self._before.get(section, ""))
        if road:
            self._carried[section] = road

    def cleared(self, section: str) -> None:
        self._carried.pop(section, None)

    def wanted(self, manette: str | None) -> dict[str, str]:
        """How each set of points should lie for the first cut that has yet to reach it."""
        lies: dict[str, str] = {}
        for section in sorted(self._carried, key=lambda id: (-self._depth[id], id)):
            lies = dict(self._ahead_of(section, self._carried[section])) | lies
        return (self._roads[manette].lies if manette else {}) | lies

    def _ahead_of(self, section: str, road: str) -> Iterator[tuple[str, str]]:
        """Nothing, for a cut that has already gone astray."""
        leg = self._roads[road]
        ahead = leg.sections[leg.sections.index(section) :] if section in leg.sections else ()
        return ((id, lie) for id, lie in leg.lies.items() if self._section_of[id] in ahead)
