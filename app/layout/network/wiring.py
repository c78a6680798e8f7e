"""From nodes and edges to steps, points and track circuits."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, count, pairwise

from app.kernel.tomlfile import KeyPath
from app.layout.model import KMH, Blades, Passage, Piece, Points, Section, Step
from app.layout.network.schema import EDGES_AT, JOINT, LINE, PLAIN, Kind, NetworkFile, NodeEntry, Port
from app.layout.schema import DrawingError
from app.layout.track import join


def by_id(table: str, ids: Iterable[str]) -> dict[str, int]:
    """The index of each entry, none of which may be there twice."""
    found: dict[str, int] = {}
    for index, id in enumerate(ids):
        if found.setdefault(id, index) != index:
            raise DrawingError("duplicate_id", (table, index), id=id)
    return found


def ports_of(kind: Kind) -> list[str]:
    return sorted({port for ways in kind.values() for way in ways for port in way})


class Wiring:
    def __init__(self, file: NetworkFile) -> None:
        self._file = file
        self._index = by_id("nodes", (node.id for node in file.nodes))
        self.nodes = {node.id: node for node in file.nodes}
        self.steps: dict[str, Step] = {}
        self.points: dict[str, Points] = {}
        self.leaving: dict[str, dict[str, Step]] = {id: {} for id in self.nodes}  # by node, then by port
        self.reaches: dict[Step, NodeEntry] = {}  # the node at a step's end, unless that is only a bend
        self._pieces = [self._lay(index) for index in range(len(file.edges))]
        for node in file.nodes:
            self._check_ports(node)
        self.sections = self._divide()
        for node in file.nodes:
            self._wire(node)
        self._cross()

    def step_from(self, port: Port, entry: KeyPath) -> Step:
        if step := self.leaving.get(port[0], {}).get(port[1]):
            return step
        raise DrawingError("no_such_port", entry, node=port[0], port=port[1])

    def entry_of(self, node_id: str) -> KeyPath:
        return "nodes", self._index[node_id]

    def _lay(self, index: int) -> list[Piece]:
        edge, entry = self._file.edges[index], ("edges", index)
        for node, port in edge.ends:
            if node not in self.nodes:
                raise DrawingError("no_such_port", entry, node=node, port=port)
        start, end = (self.nodes[node] for node, _ in edge.ends)
        straights = [(a, b) for a, b in pairwise((start.at, *edge.bends, end.at)) if a != b]
        if not straights:
            raise DrawingError("edge_not_drawn", entry, node=start.id, other=end.id)
        scale = edge.length_m / sum(math.dist(*straight) for straight in straights)
        speed_mps = (edge.speed_kmh or self._file.speed_kmh) * KMH
        steps = [
            self._add(Piece(f"{index}.{n}", a, b, math.dist(a, b) * scale, speed_mps, ""))
            for n, (a, b) in enumerate(straights)
        ]
        for one, other in pairwise(steps):
            join(one.reverse, other)
        for (node, port), step in zip(edge.ends, (steps[0], steps[-1].reverse), strict=True):
            if self.leaving[node].setdefault(port, step) is not step:
                raise DrawingError("port_taken", entry, node=node, port=port)
            self.reaches[step.reverse] = self.nodes[node]
        return [step.piece for step in steps]

    def _add(self, piece: Piece) -> Step:
        forth = Step(f"{piece.id}>", piece, piece.start, piece.end)
        back = Step(f"{piece.id}<", piece, piece.end, piece.start)
        forth.reverse, back.reverse = back, forth
        self.steps.update({forth.id: forth, back.id: back})
        return forth

    def _check_ports(self, node: NodeEntry) -> None:
        entry, found = self.entry_of(node.id), sorted(self.leaving[node.id])
        if node.kind in EDGES_AT:
            if len(found) != EDGES_AT[node.kind]:
                raise DrawingError(
                    "node_edges", entry, node=node.id, found=len(found), needed=EDGES_AT[node.kind]
                )
        elif node.kind not in self._file.kinds:
            known = ", ".join([*EDGES_AT, *self._file.kinds])
            raise DrawingError("unknown_node_kind", entry, node=node.id, kind=node.kind, known=known)
        elif found != (needed := ports_of(self._file.kinds[node.kind])):
            raise DrawingError(
                "junction_ports", entry, points=node.id, found=", ".join(found), needed=", ".join(needed)
            )

    def _divide(self) -> dict[str, Section]:
        """A track circuit is all the track between joints. A platform gives its name to its own."""
        edges = self._file.edges
        edges_at: dict[str, list[int]] = defaultdict(list)
        for index, edge in enumerate(edges):
            for node, _ in edge.ends:
                edges_at[node].append(index)
        names = self._platform_names()
        numbered = (name for n in count(1) if (name := f"z{n}") not in names.values())
        sections: dict[str, Section] = {}
        for first in range(len(edges)):
            if self._pieces[first][0].section:
                continue
            found = [first]
            for index in found:
                inner = [node for node, _ in edges[index].ends if self.nodes[node].kind != JOINT]
                found += sorted({other for node in inner for other in edges_at.pop(node, ())} - {*found})
            pieces = tuple(piece for index in found for piece in self._pieces[index])
            named = [names[piece] for piece in pieces if piece in names]
            if len(named) > 1:
                raise DrawingError("shared_section", ("platforms",), name=named[1], other=named[0])
            section = Section(named[0] if named else next(numbered), pieces)
            for piece in pieces:
                piece.section = section.id
            sections[section.id] = section
        return sections

    def _platform_names(self) -> dict[Piece, str]:
        names: dict[Piece, str] = {}
        for index, platform in enumerate(self._file.platforms):
            other = names.setdefault(self.step_from(platform.on, ("platforms", index)).piece, platform.id)
            if other != platform.id:
                raise DrawingError("shared_section", ("platforms", index), name=platform.id, other=other)
        return names

    def _wire(self, node: NodeEntry) -> None:
        out = list(self.leaving[node.id].values())
        if node.kind == JOINT and out[0].piece.section == out[1].piece.section:
            raise DrawingError("idle_joint", self.entry_of(node.id), node=node.id)
        if node.kind in (JOINT, PLAIN):
            join(*out)
        elif node.kind == LINE:
            out[0].reverse.leaves_by = node.id
        elif node.kind not in EDGES_AT:
            self._wire_junction(node, self._file.kinds[node.kind])

    def _wire_junction(self, node: NodeEntry, kind: Kind) -> None:
        out, bladed = self.leaving[node.id], len(kind) > 1
        if not bladed:  # nothing moves, but it is still locked for one road at a time
            kind = {f"{a}_{b}": [(a, b)] for ways in kind.values() for a, b in ways}
        ways = [(a, b, lie) for lie, pairs in kind.items() for pair in pairs for a, b in (pair, pair[::-1])]
        for port, step in out.items():
            onward = [(onto, lie) for start, onto, lie in ways if start == port]
            if len({lie for _, lie in onward}) < len(onward) or (len(onward) > 1 and not bladed):
                raise DrawingError("ambiguous_junction", self.entry_of(node.id), points=node.id, port=port)
            # Where some lie leads nowhere from this port, the blades can also be run through.
            faces, trails = len(onward) > 1, len(onward) < len(kind) or len(onward) == 1
            step.reverse.exits = tuple(
                Passage(out[onto], ((node.id, lie),) * faces, ((node.id, lie),) * trails)
                for onto, lie in onward
            )
        joined = {(a, b) for a, b, _ in ways}
        for a, b in combinations(out, 2):
            if (a, b) not in joined:
                out[a].piece.fouls += (out[b].piece.id,)
                out[b].piece.fouls += (out[a].piece.id,)
        common = set.intersection(*({port for pair in pairs for port in pair} for pairs in kind.values()))
        branches = {
            lie: tuple(out[port].piece.id for a, b in pairs for port in sorted({a, b} - common) or (b,))
            for lie, pairs in kind.items()
        }
        self._fit(Points(node.id, (Blades(node.at, out[ways[0][0]].piece.section, branches),), bladed))

    def _cross(self) -> None:
        """Two tracks that cross on the flat, and each keep their own circuit."""
        for index, crossing in enumerate(self._file.crossings):
            if crossing.id in self.nodes or crossing.id in self.points:
                raise DrawingError("duplicate_id", ("crossings", index), id=crossing.id)
            plain = [id for id in set(crossing.nodes) if id in self.nodes and self.nodes[id].kind == PLAIN]
            if len(plain) != 2:
                raise DrawingError("bad_crossing", ("crossings", index), points=crossing.id)
            sides = {id: list(self.leaving[id].values()) for id in crossing.nodes}
            branches = {id: tuple(step.piece.id for step in out) for id, out in sides.items()}
            for id, other in (crossing.nodes, crossing.nodes[::-1]):
                for step in sides[id]:
                    way = step.reverse.exits[0]
                    step.reverse.exits = (Passage(way.onto, (), (*way.trailing, (crossing.id, id))),)
                    step.piece.fouls += branches[other]
            blades = (Blades(self.nodes[id].at, out[0].piece.section, branches) for id, out in sides.items())
            self._fit(Points(crossing.id, tuple(blades), bladed=False))

    def _fit(self, points: Points) -> None:
        self.points[points.id] = points
        for section in dict.fromkeys(points.sections):
            self.sections[section].points += (points.id,)
