"""RailJSON's tracks, switches, detectors and buffer stops, as a plan."""

import heapq
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from operator import itemgetter

from app.kernel.errors import InputError
from app.layout.model import KMH
from app.layout.network.schema import BUFFER, EDGES_AT, JOINT, LINE, PLAIN, Kind
from app.layout.network.wiring import ports_of
from app.workshop.importing.plan import Node, Plan, Platform, Port
from app.workshop.importing.railjson import SWITCH_TYPES, Infrastructure, SpeedSection, Spot, Switch, Track
from app.workshop.importing.report import Report
from app.workshop.importing.source import MAX_OBJECTS

USUAL_SPEED_KMH = 100
_SAME_SPOT_M = 0.001

Laid = list[tuple[float, Port]]  # along one track: where each edge starts, and its port that faces the end


class Tracks:
    def __init__(self, infra: Infrastructure, report: Report) -> None:
        for objects in (infra.track_sections, infra.switches, infra.detectors, infra.buffer_stops):
            _check_unique(each.id for each in objects)
        self._infra = infra
        self._report = report
        self._tracks = {track.id: track for track in infra.track_sections}
        self.plan = Plan("", USUAL_SPEED_KMH, _kinds(infra))
        self.links: dict[Node, str] = {}  # plain joins of two tracks, and the name of their one position
        self._ends: dict[tuple[str, str], Port] = {}
        for switch in infra.switches:
            self._add_switch(switch)
        self._speeds: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
        if sum(len(section.track_ranges) for section in infra.speed_sections) > MAX_OBJECTS:
            raise InputError("import_too_many", where="speed_sections / track_ranges", limit=MAX_OBJECTS)
        for section in infra.speed_sections:
            self._add_speeds(section)
        self._marks: dict[str, list[tuple[float, str, str]]] = defaultdict(list)
        for kind, marks in ((JOINT, infra.detectors), (BUFFER, infra.buffer_stops)):
            for mark in marks:
                self._marks[mark.track].append((self.position_of(mark, mark.id), kind, mark.id))
        self.laid = {track.id: self._lay(track) for track in infra.track_sections}

    def position_of(self, spot: Spot, id: str) -> float:
        if spot.track not in self._tracks:
            raise InputError("import_unknown_track", id=id, track=spot.track)
        position = min(max(spot.position, 0), self._tracks[spot.track].length)
        if abs(position - spot.position) > _SAME_SPOT_M:
            self._report.note("off_its_track", id)
        return position

    def edges_at(self, track: str, position: float) -> Laid:
        """There are several where marks share that spot, and none behind a buffer stop."""
        laid, start_of = self.laid[track], itemgetter(0)
        near = laid[
            max(0, bisect_left(laid, position, key=start_of) - 1) : bisect_right(laid, position, key=start_of)
        ]
        return [(at, port) for at, port in near if position <= at + port.edge.length_m + _SAME_SPOT_M]

    def _add_speeds(self, section: SpeedSection) -> None:
        for part in section.track_ranges:
            if section.on_routes or (section.speed_limit or 0) <= 0 or part.track not in self._tracks:
                self._report.note("speed_left_out", section.id)
                continue
            if part.applicable_directions != "BOTH":
                self._report.note("speed_both_ways", section.id)
            self._speeds[part.track].append((part.begin, part.end, (section.speed_limit or 0) / KMH))

    def _add_switch(self, switch: Switch) -> None:
        kind = self.plan.kinds.get(switch.switch_type)
        if kind is None:
            raise InputError("import_switch_type", points=switch.id, kind=switch.switch_type)
        if sorted(switch.ports) != (needed := ports_of(kind)):
            found = ", ".join(sorted(switch.ports))
            raise InputError("junction_ports", points=switch.id, found=found, needed=", ".join(needed))
        node = self.plan.add(switch.switch_type, switch.id)
        if len(needed) == 2 and len(kind) == 1:
            node.kind, self.links[node] = PLAIN, next(iter(kind))
        for side, end in switch.ports.items():
            if end.track not in self._tracks:
                raise InputError("points_lead_nowhere", points=switch.id, port=side, other=end.track)
            other = self._ends.setdefault((end.track, end.endpoint), Port(node, side))
            if other != Port(node, side):
                raise InputError("points_share_track", points=switch.id, other=other.node.id, track=end.track)

    def _lay(self, track: Track) -> Laid:
        speeds = self._speeds[track.id]
        changes = {at for begin, end, _ in speeds for at in (begin, end) if 0 < at < track.length}
        marks = [*self._marks[track.id], *((at, PLAIN, "") for at in sorted(changes))]
        # A buffer stop that shares a spot with a detector is the further out of the two.
        marks.sort(key=lambda mark: (mark[0], (mark[1] == BUFFER) == (mark[0] > track.length / 2)))
        begin, end = (self._ends.get((track.id, endpoint)) for endpoint in ("BEGIN", "END"))
        buffers = [index for index, mark in enumerate(marks) if mark[1] == BUFFER]
        # Bare track behind a buffer stop is of no use to anyone.
        if not end and buffers and not any(id for _, _, id in marks[buffers[-1] + 1 :]):
            marks = marks[: buffers[-1] + 1]
        elif not end:
            marks.append((track.length, LINE, f"{track.id} END"))
        if (
            not begin
            and buffers
            and not any(id for _, _, id in marks[: buffers[0]])
            and len(marks) > 1 - bool(end)
        ):
            marks = marks[buffers[0] :]
        elif not begin:
            marks.insert(0, (0, LINE, f"{track.id} BEGIN"))
        stops = [(0.0, begin, begin)] if begin else []
        for position, kind, id in marks:
            node = self.plan.add(kind, id)
            onward = self.plan.add(kind, id) if kind == BUFFER else node  # it is a dead end from both sides
            stops.append((position, Port(node, "a"), Port(onward, "b")))
        stops += [(track.length, end, end)] if end else []
        laid, ahead, in_force = [], sorted(speeds, reverse=True), list[tuple[float, float]]()
        for (start_m, _, one), (end_m, other, _) in pairwise(stops):
            while ahead and ahead[-1][0] <= (start_m + end_m) / 2:
                _, until_m, kmh = ahead.pop()
                heapq.heappush(in_force, (kmh, until_m))
            while in_force and in_force[0][1] < (start_m + end_m) / 2:
                heapq.heappop(in_force)
            self.plan.connect(one, other, end_m - start_m, in_force[0][0] if in_force else None)
            laid.append((start_m, one))
        for port in (stops[0][1], stops[-1][2]):
            if not port.node.edges and port not in (begin, end):
                self.plan.nodes.pop(port.node, None)
        return laid

    def add_platforms(self) -> None:
        """Each part of an operational point is a platform, on the stretch between two marks where it lies."""
        for point in self._infra.operational_points:
            for part in point.parts:
                position = self.position_of(part, point.id)
                here = self.edges_at(part.track, position)
                port = here[-1][1] if here else None
                if port is None or port.edge.platform or not port.edge.length_m:
                    self._report.note("stop_left_out", f"{point.id} ({part.track})")
                else:
                    port.edge.platform = Platform(part.track, point.id)


def _kinds(infra: Infrastructure) -> dict[str, Kind]:
    kinds = dict(SWITCH_TYPES)
    for extra in infra.extended_switch_types:
        kind = {lie: [(way.src, way.dst) for way in ways] for lie, ways in extra.groups.items()}
        if extra.id in EDGES_AT or any(a == b for ways in kind.values() for a, b in ways):
            raise InputError("import_bad_value", where="extended_switch_types", value=extra.id)
        kinds[extra.id] = kind
    return kinds


def _check_unique(ids: Iterable[str]) -> None:
    for id, times in Counter(ids).items():
        if times > 1:
            raise InputError("import_duplicate", id=id)
