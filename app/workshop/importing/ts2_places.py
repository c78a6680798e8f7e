"""TS2's places: platforms where trains stop, and names for the lines where they do not."""

from collections import defaultdict
from itertools import takewhile

from app.layout.network.schema import LINE, PLAIN
from app.workshop.importing.plan import Node, Platform, Port, only_port, plain_run
from app.workshop.importing.report import Report
from app.workshop.importing.ts2 import Position, Simulation
from app.workshop.importing.ts2_track import Layout

SLIVER_M = 15  # so little track between a platform and its signal is part of the platform
SPARE_M = 2

Road = tuple[str, str]  # a place's code, and a track's


class Places:
    def __init__(self, simulation: Simulation, layout: Layout, report: Report) -> None:
        self._layout = layout
        self.platforms: dict[Road, Platform] = {}
        self.ends: dict[Road, Node] = {}
        self.starts: list[Platform | Node | None] = []  # where each train appears
        items: dict[Road, list[str]] = defaultdict(list)
        for id in layout.lines:
            if (item := layout.items[id]).place_code:
                items[item.place_code, item.track_code].append(id)
        stopping = {
            call.place_code for s in simulation.services.values() for call in s.lines if call.must_stop
        }
        stopping |= {
            item.place_code for item in simulation.track_items.values() if item.type == "PlatformItem"
        }
        if not simulation.services:  # nothing says where trains stop, so any numbered track will do
            stopping |= {place for place, track in items if track}
        longest_m = max((kind.length for kind in simulation.train_types.values()), default=0)
        self._reserved = {layout.lines[id][0].edge: road for road, ids in items.items() for id in ids}
        for road, ids in items.items():
            uncrossed = [layout.lines[id][0] for id in ids if len(layout.lines[id]) == 1]
            if road[0] in stopping and uncrossed:
                seed = max(uncrossed, key=lambda port: port.edge.length_m)
                self._lay_platform(road, seed, longest_m + SPARE_M)
            elif road[0] in stopping:
                report.note("stop_left_out", _spell(road))
        for end in layout.plan.of_kind(LINE):
            for port in plain_run(only_port(end)):
                if (on := self._reserved.get(port.edge)) and self.ends.setdefault(on, end) is end:
                    end.name = end.name or ("" if on in self.platforms else _spell(on))
        for train in simulation.trains:
            head = train.train_head or Position()
            self.starts.append(self._start(head.track_item or "", head.previous or "", longest_m))

    def _lay_platform(self, road: Road, seed: Port, wanted_m: float) -> Platform:
        """It spreads over the plain track either side, until it would hold the longest train."""
        platform = self.platforms[road] = seed.edge.platform = Platform(_spell(road), road[0])
        length_m = seed.edge.length_m
        sides = [list(takewhile(_is_spare, list(plain_run(port))[1:])) for port in (seed, seed.far)]
        for grows in (False, True):
            for side in sides:
                while side and not side[0].edge.platform:
                    edge = side[0].edge
                    owner = self._reserved.get(edge)
                    wanted = edge.length_m <= SLIVER_M or (grows and length_m < wanted_m)
                    if owner != road and (owner or not wanted):
                        break
                    edge.platform, side.pop(0).node.kind = platform, PLAIN
                    length_m += edge.length_m
        return platform

    def _start(self, item_id: str, previous_id: str, longest_m: float) -> Platform | Node | None:
        """At a platform if it stands on one; from a line if it has one behind it; or else where it is."""
        ports = self._layout.lines.get(item_id)
        if not ports:
            return None
        if ports[0].edge.platform:
            return ports[0].edge.platform
        forwards = self._layout.items[item_id].previous_ti_id == previous_id
        behind = list(plain_run(ports[0].far if forwards else ports[-1]))
        if behind[-1].far.node.kind == LINE:
            return behind[-1].far.node
        near = next((port.edge.platform for port in behind if port.edge.platform), None)
        if near or len(ports) > 1:
            return near
        return self._lay_platform((f"T{item_id}", ""), ports[0], longest_m + SPARE_M)


def _spell(road: Road) -> str:
    return " ".join(road).strip()


def _is_spare(port: Port) -> bool:
    """Not beyond a signal, and not the last scrap before points or the edge."""
    far = port.far.node
    return not port.node.signals and not ((far.is_obstacle or far.kind == LINE) and not port.edge.length_m)
