"""One-way legs, each from a signal to the next that faces the same way, a buffer stop or the edge."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, pairwise

from app.kernel.tomlfile import KeyPath
from app.layout.model import Leg, Listing, Passage, Place, Route, Sense, Signal, Step
from app.layout.network.lineside import Lineside, is_main
from app.layout.network.schema import BUFFER, EDGES_AT, NodeEntry, RouteEntry
from app.layout.network.wiring import Wiring
from app.layout.schema import DrawingError
from app.layout.track import plain_track, sections_of

MAX_LEGS = 3000
MAX_SEARCH_STEPS = 1_000_000

Path = tuple[Step, ...]


class Legs:
    def __init__(self, wiring: Wiring, lineside: Lineside) -> None:
        self._wiring = wiring
        self._lineside = lineside
        self._found: dict[Path, Leg] = {}
        self._steps_taken = 0

    def follow(self, entry: RouteEntry, where: KeyPath) -> Route:
        """A route that the file lists. It has a leg for each signal that it passes."""
        wiring = self._wiring
        first = wiring.step_from(entry.start, where)
        names = {"origin": entry.start[0], "destination": entry.end}
        for id, lie in entry.points.items():
            points = wiring.points.get(id)
            if id not in wiring.nodes or (points and points.bladed and lie not in points.lies):
                raise DrawingError("bad_route_points", where, points=id, lie=lie, **names)
        paths, passed = [[first]], {first}
        while wiring.reaches.get(last := paths[-1][-1]) is not wiring.nodes.get(entry.end, False):
            way = next((way for way in last.exits if self._agrees(way, entry.points)), None)
            if way is None or way.onto in passed:
                raise DrawingError("route_astray", where, node=self._node_near(paths), **names)
            self._count_step()
            passed.add(way.onto)
            if way.onto.signal:
                paths.append([])
            paths[-1].append(way.onto)
        from_buffer = wiring.nodes[entry.start[0]].kind == BUFFER
        if not (is_main(first.signal) or from_buffer) or (last.exits and not _signal_after(last)):
            raise DrawingError("route_ends", where, **names)
        # From a buffer stop to the first signal there is nothing to set.
        worked = [path for path in paths if is_main(path[0].signal)] or paths[:1]
        legs = tuple(self._leg(tuple(path)) for path in worked)
        for id, lie in entry.points.items():
            beside = id in wiring.points and wiring.points[id].bladed
            if beside and not any(id in _lies_on(tuple(path)) for path in paths):
                legs[0].lies[id] = lie
        known_as = {_name(wiring.nodes[id]): lie for id, lie in entry.points.items()}
        origin, destination = (_name(wiring.nodes[id]) for id in names.values())
        return Route(legs, listing=Listing(origin, destination, known_as))

    def derive(self) -> None:
        """A main signal that no listed route starts from, or passes, leads wherever the track does."""
        served = {path[0] for path in self._found}
        for signal in self._lineside.signals.values():
            if is_main(signal) and signal.step not in served:
                for path in self._paths_from(signal.step):
                    self._leg(path)

    def linked(self) -> list[Leg]:
        legs = list(self._found.values())
        over: dict[str, list[Leg]] = defaultdict(list)
        for number, leg in enumerate(legs, start=1):
            leg.lever, leg.id = str(number), f"{number} {leg.sense}"
            leg.origin.departures += (leg,)
            leg.destination.arrivals += (leg,)
            if leg.signal:
                leg.signal.legs += (leg,)
            for section in sections_of(leg.steps):
                over[section].append(leg)
        for leg in legs:
            leg.onward = leg.next_signal.legs if leg.next_signal else ()
            for onward in leg.onward:
                onward.feeders += (leg,)
            # Those that need other lies are kept out by the planes; these are all the rest.
            sharing = dict.fromkeys(other for s in sections_of(leg.steps) for other in over[s])
            leg.opposing = tuple(other for other in sharing if other is not leg and _lies_agree(leg, other))
        return legs

    def _agrees(self, way: Passage, lies: dict[str, str]) -> bool:
        points = self._wiring.points
        return all(lies.get(id) == lie for id, lie in way.facing) and all(
            lies.get(id, lie) == lie for id, lie in way.trailing if points[id].bladed
        )

    def _node_near(self, paths: list[list[Step]]) -> str:
        """The last junction reached, or else the last node."""
        nodes = [node for path in paths for step in path if (node := self._wiring.reaches.get(step))]
        return [nodes[-1], *(node for node in nodes if node.kind not in EDGES_AT)][-1].id

    def _count_step(self) -> None:
        self._steps_taken += 1
        if self._steps_taken > MAX_SEARCH_STEPS:
            raise DrawingError("too_many_paths", ("edges",), limit=MAX_SEARCH_STEPS)

    def _paths_from(self, first: Step) -> Iterator[Path]:
        """The shortest to each exit: a large throat has too many others."""
        queue: list[tuple[float, int, Path, frozenset[str]]] = [(0, 0, (first,), frozenset())]
        order, seen = count(1), set[Step]()
        while queue:
            self._count_step()
            length_m, _, path, passed = heapq.heappop(queue)
            if (last := path[-1]) in seen:
                continue
            seen.add(last)
            at_a_platform = not last.exits and last.piece.section in self._lineside.platform_on
            if at_a_platform or last.leaves_by or _signal_after(last):
                yield path
                continue
            for way in last.exits:
                met = {id for id, _ in way.facing + way.trailing}
                if passed.isdisjoint(met):
                    further_m = length_m + way.onto.piece.length_m
                    heapq.heappush(queue, (further_m, next(order), (*path, way.onto), passed | met))

    def _leg(self, steps: Path) -> Leg:
        if steps in self._found:
            return self._found[steps]
        if len(self._found) == MAX_LEGS:
            raise DrawingError("too_many_levers", ("edges",), limit=MAX_LEGS)
        lineside, signal = self._lineside, steps[0].signal
        # Transit holds until the train is beyond all points, and beyond where any opposing route can end.
        held = [
            index + 1
            for index, step in enumerate(steps)
            if self._wiring.sections[step.piece.section].points
            or (step.reverse.signal and step is not steps[-1])
        ]
        sections = sections_of(steps[: max(held, default=0)])
        berth = tuple(section for section in sections_of(steps) if section not in sections)
        origin = lineside.place_before(signal) if signal else self._end_of(steps[0].reverse, ())
        sense = Sense.ODD if steps[0].start < steps[0].end else Sense.EVEN
        lies = self._with_pairs(_lies_on(steps)) if signal else {}
        destination = self._end_of(steps[-1], berth)
        if destination.is_two_way_line:
            berth += tuple(s for s in sections_of(plain_track(steps[-1])) if s not in (*sections, *berth))
        leg = Leg(origin, destination, steps, lies, sections, berth, _signal_after(steps[-1]), sense)
        return self._found.setdefault(steps, leg)

    def _end_of(self, last: Step, berth: tuple[str, ...]) -> Place:
        lineside, section, signal = self._lineside, last.piece.section, _signal_after(last)
        if section in lineside.line_on:
            return lineside.line_on[section]
        if signal:
            before = lineside.place_before(signal)
            return before if before.id in berth else lineside.places[signal.id]
        if section not in lineside.platform_on:
            node = self._wiring.reaches[last].id
            raise DrawingError("buffer_without_platform", self._wiring.entry_of(node), node=node)
        return lineside.platform_on[section]

    def _with_pairs(self, lies: dict[str, str]) -> dict[str, str]:
        nodes, points = self._wiring.nodes, self._wiring.points
        for id, lie in list(lies.items()):
            if id in nodes and (other := nodes[id].paired):
                if other not in points or points[other].lies != points[id].lies:
                    raise DrawingError("bad_pair", self._wiring.entry_of(id), points=id, other=other)
                lies.setdefault(other, lie)
        return lies


def _name(node: NodeEntry) -> str:
    return node.known_as or node.id


def _signal_after(step: Step) -> Signal | None:
    return step.exits[0].onto.signal if step.exits else None


def _lies_on(steps: Path) -> dict[str, str]:
    ways = (way for step, onto in pairwise(steps) for way in step.exits if way.onto is onto)
    return {id: lie for way in ways for id, lie in way.trailing + way.facing}


def _lies_agree(one: Leg, other: Leg) -> bool:
    return all(other.lies.get(id, lie) == lie for id, lie in one.lies.items())
