"""Track circuits: all the track between joints, with the names, lengths and speeds that the file gives."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from app.kernel.tomlfile import KeyPath
from app.layout.drawn.drawing import Drawing, Segment, segment_between
from app.layout.drawn.schema import SectionEntry, StationFile
from app.layout.model import XY
from app.layout.schema import DrawingError

_SECTION_KEYS = set(SectionEntry.model_fields)


@dataclass(slots=True, eq=False)
class Circuit:
    segments: list[Segment]
    metres_per_unit: float
    speed_kmh: float | None = None
    id: str = ""


def read_circuits(file: StationFile, drawing: Drawing) -> dict[Segment, Circuit]:
    circuits: dict[Segment, Circuit] = {}
    for segment in sorted(drawing.track_of):
        if segment not in circuits:
            circuit = Circuit(_between_joints(drawing, segment), file.metres_per_unit)
            circuits.update(dict.fromkeys(circuit.segments, circuit))
    taken: set[str] = set()
    for entry, described in _descriptions(file):
        circuit = circuits[drawing.segment_at(described.at, entry, described.id or "sections")]
        if described.id:
            if circuit.id:
                raise DrawingError("shared_section", entry, name=described.id, other=circuit.id)
            if described.id in taken:
                raise DrawingError("duplicate_id", entry, id=described.id)
            circuit.id = described.id
            taken.add(described.id)
        if described.length_m:
            circuit.metres_per_unit = described.length_m / sum(math.dist(*s) for s in circuit.segments)
        circuit.speed_kmh = described.speed_kmh or circuit.speed_kmh
    numbered = (name for n in count(1) if (name := f"z{n}") not in taken)
    for circuit in circuits.values():
        circuit.id = circuit.id or next(numbered)
    return circuits


def _descriptions(file: StationFile) -> Iterator[tuple[KeyPath, SectionEntry]]:
    """A platform or a sas gives its own name to its track circuit, if it has only one."""
    for index, platform in enumerate(file.platforms):
        if platform.circuits == 1:
            yield ("platforms", index), SectionEntry(**platform.model_dump(include=_SECTION_KEYS))
    for index, nodal in enumerate(file.nodal_points):
        if nodal.sas:
            yield ("nodal_points", index), SectionEntry(**nodal.model_dump(exclude={"sas"}))
        elif nodal.length_m:
            raise DrawingError("length_without_sas", ("nodal_points", index), place=nodal.id)
    for index, section in enumerate(file.sections):
        yield ("sections", index), section


def _between_joints(drawing: Drawing, first: Segment) -> list[Segment]:
    found = {first}
    frontier: list[XY] = list(first)
    while frontier:
        spot = frontier.pop()
        if spot in drawing.joints:
            continue
        for other in drawing.neighbours[spot]:
            if (segment := segment_between(spot, other)) not in found:
                found.add(segment)
                frontier.append(other)
    return sorted(found)
