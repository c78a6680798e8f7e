"""The track graph: pieces, the steps along them, and the passages from one step to the next."""

import math
from collections import defaultdict
from itertools import pairwise

from app.layout.drawn.circuits import Circuit, read_circuits
from app.layout.drawn.drawing import Drawing, Segment, segment_between
from app.layout.drawn.junctions import Junction, read_junctions
from app.layout.drawn.planes import couple
from app.layout.drawn.schema import StationFile
from app.layout.geometry import NOISE, as_written, between, dot, heading, spell
from app.layout.model import KMH, XY, Blades, Passage, Piece, Points, Section, Step
from app.layout.schema import DrawingError
from app.layout.track import join

FOULING_M = 10.0  # how far from the blades two converging roads are too close for both to be occupied


class Graph:
    def __init__(self, file: StationFile) -> None:
        self.drawing = Drawing(file)
        self.steps: dict[str, Step] = {}
        self.points: dict[str, Points] = {}
        self.leaving: dict[XY, list[Step]] = defaultdict(list)
        # Points first: misplaced ones are then refused by name, and not as a meeting that lacks them.
        self._junctions = couple(file, read_junctions(file, self.drawing))
        self._normal = {plane.id: plane.normal for plane in file.planes}
        self.spurs = set(file.spurs)
        self.signalled = {signal.at for signal in file.signals}
        self.drawing.check_meetings(self._junctions, file.bridges)
        self.circuits = read_circuits(file, self.drawing)
        self._towards: dict[tuple[XY, XY], Step] = {}
        pieces: dict[str, list[Piece]] = defaultdict(list)
        for segment, circuit in self.circuits.items():
            pieces[circuit.id] += self._lay(segment, circuit, (circuit.speed_kmh or file.speed_kmh) * KMH)
        self.sections = {id: Section(id, tuple(laid)) for id, laid in pieces.items()}
        for spot, steps in self.leaving.items():
            if spot in self._junctions:
                self._wire(self._junctions[spot])
            elif len(steps) == 2:
                self._join(spot, *steps)

    def _lay(self, segment: Segment, circuit: Circuit, speed_mps: float) -> list[Piece]:
        start, end = segment
        length_m = math.dist(start, end) * circuit.metres_per_unit
        share = FOULING_M / length_m
        cuts = [start, end]
        if self._is_fork(start, end) and share < 0.45:
            cuts.insert(1, between(start, end, share))
        if self._is_fork(end, start) and share < 0.45:
            cuts.insert(-1, between(end, start, share))
        steps = [
            self._add(
                Piece(
                    f"{spell(a)} {spell(b)}",
                    a,
                    b,
                    math.dist(a, b) * circuit.metres_per_unit,
                    speed_mps,
                    circuit.id,
                )
            )
            for a, b in pairwise(dict.fromkeys(cuts))
        ]
        self._towards[start, end] = steps[0]
        self._towards[end, start] = steps[-1].reverse
        return [step.piece for step in steps]

    def _is_fork(self, at: XY, leg: XY) -> bool:
        junction = self._junctions.get(at)
        return junction is not None and any(leg in fork for fork in junction.forks)

    def _add(self, piece: Piece) -> Step:
        forth, back = (
            Step(f"{spell(a)}>{spell(b)}", piece, a, b)
            for a, b in ((piece.start, piece.end), (piece.end, piece.start))
        )
        forth.reverse, back.reverse = back, forth
        for step in (forth, back):
            self.steps[step.id] = step
            self.leaving[step.start].append(step)
        return forth

    def _join(self, spot: XY, one: Step, other: Step) -> None:
        drawn = self.drawing.neighbours.get(spot)  # none where a straight segment was cut for fouling
        if drawn and dot(heading(spot, drawn[0]), heading(spot, drawn[1])) > NOISE:
            track = self.drawing.track_of[segment_between(spot, drawn[0])]
            raise DrawingError("sharp_bend", ("tracks", track), at=as_written(spot))
        join(one, other)

    def _wire(self, junction: Junction) -> None:
        out = {leg: self._towards[junction.at, leg] for leg in self.drawing.neighbours[junction.at]}
        for leg, step in out.items():
            ways = [(b if a == leg else a, lies) for a, b, lies in junction.ways if leg in (a, b)]
            # What every way on from this leg needs alike is trailing; the rest chooses between them.
            trailing = tuple(lie for lie in ways[0][1] if all(lie in lies for _, lies in ways))
            step.reverse.exits = tuple(
                Passage(out[onto], tuple(lie for lie in lies if lie not in trailing), trailing)
                for onto, lies in ways
            )
        for left, right in junction.forks:
            out[left].piece.fouls += (out[right].piece.id,)
            out[right].piece.fouls += (out[left].piece.id,)
        section = self.sections[next(iter(out.values())).piece.section]
        for id, branches in junction.branches.items():
            served = {lie: tuple(out[leg].piece.id for leg in legs) for lie, legs in branches.items()}
            points = self.points.setdefault(id, Points(id, (), junction.bladed, self._normal.get(id)))
            points.blades += (Blades(junction.at, section.id, served),)
            section.points += (id,) if id not in section.points else ()
