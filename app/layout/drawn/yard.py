"""A fan of sidings beyond the end of a line, with free points that no plane locks (AS-10)."""

from app.layout.drawn.schema import StationFile
from app.layout.model import Place, PlaceKind
from app.layout.schema import DrawingError
from app.layout.station import Yard


def read_yard(file: StationFile, places: dict[str, Place]) -> Yard | None:
    if file.yard is None:
        return None
    line = places.get(file.yard.line)
    if line is None or line.kind is not PlaceKind.LINE or not line.outbound:
        raise DrawingError("bad_yard_line", ("yard", "line"), place=file.yard.line)
    forks: dict[str, dict[str, str]] = {}
    reached = [file.yard.points[0].id]
    for index, entry in enumerate(file.yard.points):
        branches = {"left": entry.left, "right": entry.right}
        is_new = entry.left != entry.right and not set(branches.values()) & set(reached)
        if entry.id not in reached or entry.id in forks or not is_new:
            raise DrawingError("bad_yard_points", ("yard", "points", index), points=entry.id)
        forks[entry.id] = branches
        reached += branches.values()
    return Yard(line.id, forks, _ways_from(file.yard.points[0].id, forks))


def _ways_from(id: str, forks: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
    if id not in forks:
        return {id: {}}
    return {
        siding: {id: lie, **way}
        for lie, onward in forks[id].items()
        for siding, way in _ways_from(onward, forks).items()
    }
