"""Points, double slips and crossings: which legs join, read from the angles at which they are drawn."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from app.kernel.tomlfile import KeyPath
from app.layout.drawn.drawing import Drawing
from app.layout.drawn.schema import StationFile
from app.layout.geometry import NOISE, as_written, cross, dot, heading
from app.layout.model import XY, Lies
from app.layout.schema import DrawingError


@dataclass(frozen=True, slots=True)
class Junction:
    """Its legs are named by the neighbouring spots that they lead to."""

    at: XY
    ways: tuple[tuple[XY, XY, Lies], ...]  # the legs that a train can run between, and what that needs
    forks: tuple[tuple[XY, XY], ...]  # legs that lie side by side, and so foul each other
    branches: dict[str, dict[str, tuple[XY, ...]]]  # by points, then by lie
    bladed: bool = True


def read_junctions(file: StationFile, drawing: Drawing) -> dict[XY, Junction]:
    junctions: dict[XY, Junction] = {}
    for entry, junction in _each(file, drawing):
        if junction.at in junctions or junction.at in drawing.joints:
            raise DrawingError(
                "crowded_points", entry, points="/".join(junction.branches), at=as_written(junction.at)
            )
        junctions[junction.at] = junction
    return junctions


def _each(file: StationFile, drawing: Drawing) -> Iterator[tuple[KeyPath, Junction]]:
    for index, points in enumerate(file.points):
        toe, heels = _sides(drawing, points.at, ("points", index), points.id, legs=3)
        yield ("points", index), _points(points.at, points.id, toe[0], _left_and_right(points.at, heels))
    for index, slip in enumerate(file.slips):
        sides = _sides(drawing, slip.at, ("slips", index), "/".join(slip.ids), legs=4)
        yield ("slips", index), _slip(slip.at, slip.ids, *(_left_and_right(slip.at, side) for side in sides))
    for index, crossing in enumerate(file.crossings):
        sides = _sides(drawing, crossing.at, ("crossings", index), crossing.id, legs=4)
        yield (
            ("crossings", index),
            _crossing(crossing.at, crossing.id, *(_left_and_right(crossing.at, side) for side in sides)),
        )


def _points(at: XY, id: str, toe: XY, heels: dict[str, XY]) -> Junction:
    ways = tuple((toe, heel, ((id, lie),)) for lie, heel in heels.items())
    return Junction(at, ways, _forks(heels), {id: {lie: (heel,) for lie, heel in heels.items()}})


def _slip(at: XY, ids: tuple[str, str], near: dict[str, XY], far: dict[str, XY]) -> Junction:
    """Two sets of points back to back, each choosing the leg on its own side."""
    ways = tuple(
        (near_leg, far_leg, ((ids[0], near_lie), (ids[1], far_lie)))
        for near_lie, near_leg in near.items()
        for far_lie, far_leg in far.items()
    )
    branches: dict[str, dict[str, tuple[XY, ...]]] = {
        id: {lie: (leg,) for lie, leg in side.items()} for id, side in zip(ids, (near, far), strict=True)
    }
    return Junction(at, ways, _forks(near, far), branches)


def _crossing(at: XY, id: str, near: dict[str, XY], far: dict[str, XY]) -> Junction:
    """Seen from the middle, a straight road is the left leg on both sides, or the right leg on both."""
    ways = tuple((near[lie], far[lie], ((id, lie),)) for lie in near)
    return Junction(
        at, ways, _forks(near, far), {id: {lie: (near[lie], far[lie]) for lie in near}}, bladed=False
    )


def _forks(*sides: dict[str, XY]) -> tuple[tuple[XY, XY], ...]:
    return tuple((side["left"], side["right"]) for side in sides)


def _sides(drawing: Drawing, at: XY, entry: KeyPath, name: str, legs: int) -> tuple[list[XY], list[XY]]:
    """The legs in two groups, such that a train can run from one to the other and never within one."""
    around = sorted(drawing.neighbours[at])
    if len(around) != legs:
        raise DrawingError(
            "points_legs", entry, points=name, at=as_written(at), found=len(around), needed=legs
        )
    pair = max(combinations(around, 2), key=lambda legs: dot(heading(at, legs[0]), heading(at, legs[1])))
    rest = [leg for leg in around if leg not in pair]
    # In a T nothing tells the toe from the heels. A plain crossing has neither, so it may be square.
    sharpest_turn = NOISE if entry[0] == "crossings" else -NOISE
    doubles_back = any(dot(heading(at, a), heading(at, b)) > sharpest_turn for a in rest for b in pair)
    if doubles_back or dot(heading(at, pair[0]), heading(at, pair[1])) < -NOISE:
        raise DrawingError("points_angles", entry, points=name, at=as_written(at))
    return (rest, list(pair)) if legs == 3 or rest < list(pair) else (list(pair), rest)


def _left_and_right(at: XY, legs: list[XY]) -> dict[str, XY]:
    """As a driver at the blades sees them."""
    first, second = legs
    if cross(heading(at, first), heading(at, second)) < 0:
        first, second = second, first
    return {"left": first, "right": second}
