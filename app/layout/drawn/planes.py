"""Planes that the file describes: several sets of points on one plane, and normal positions."""

from dataclasses import replace

from app.layout.drawn.junctions import Junction
from app.layout.drawn.schema import StationFile
from app.layout.model import XY, Lies
from app.layout.schema import DrawingError

_OTHER = {"left": "right", "right": "left"}


def couple(file: StationFile, junctions: dict[XY, Junction]) -> dict[XY, Junction]:
    """Points that follow a plane take its name, and its names for the ways that they lie."""
    known = {id for junction in junctions.values() if junction.bladed for id in junction.branches}
    follows: dict[str, tuple[str, bool]] = {}
    for index, entry in enumerate(file.planes):
        for id in (entry.id, *entry.same, *entry.opposite):
            if id not in known or id in follows:
                raise DrawingError("bad_plane", ("planes", index), points=id)
            follows[id] = entry.id, id in entry.opposite

    def renamed(id: str, lie: str) -> tuple[str, str]:
        plane, opposite = follows.get(id, (id, False))
        return plane, _OTHER[lie] if opposite else lie

    def needs(lies: Lies) -> Lies:
        return tuple(renamed(*lie) for lie in lies)

    coupled = {}
    for at, junction in junctions.items():
        branches: dict[str, dict[str, tuple[XY, ...]]] = {}
        for id, by_lie in junction.branches.items():
            plane = renamed(id, "left")[0]
            if plane in branches:
                raise DrawingError("slip_on_one_plane", ("planes",), points=id)
            branches[plane] = dict(sorted((renamed(id, lie)[1], legs) for lie, legs in by_lie.items()))
        ways = tuple((a, b, needs(lies)) for a, b, lies in junction.ways)
        coupled[at] = replace(junction, ways=ways, branches=branches)
    return coupled
