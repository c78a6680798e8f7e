"""The file of a drawn station, as its author writes it. `docs/stations.md` describes it."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.kernel.tomlfile import Table
from app.layout.drawn.schemes import SCHEMES, Scheme
from app.layout.schema import MAX_ITEMS, Id, Metres, RulesEntry, Speed, Spot, Wording

MAX_YARD_POINTS = 8
MIN_GRADE_PERCENT = 0.7  # the worst runner still starts on it


class PointsEntry(Table):
    id: Id
    at: Spot


class SlipEntry(Table):
    ids: tuple[Id, Id]  # the left-hand pair of blades, then the right-hand pair
    at: Spot


class PlaneEntry(Table):
    id: Id  # of the points that give the plane its name
    same: list[Id] = Field([], max_length=20)  # points that lie left when those do
    opposite: list[Id] = Field([], max_length=20)
    normal: Literal["left", "right"] | None = None


class SectionEntry(Table):
    at: Spot
    id: Id | None = None
    length_m: Metres | None = None
    speed_kmh: Speed | None = None


class PlatformEntry(Table):
    id: Id
    at: Spot
    length_m: Metres | None = None
    speed_kmh: Speed | None = None
    stabling: bool = False
    circuits: int = Field(default=1, ge=1, le=8)  # in a row; `at` is in the leftmost
    runs_through: Literal["left", "right"] | None = None


class NodalEntry(Table):
    id: Id
    at: Spot
    sas: bool = False
    length_m: Metres | None = None


class LineEntry(Table):
    id: Id
    at: Spot
    limit: Spot
    way: Literal["in", "out", "both"]
    speed_kmh: Speed | None = None
    depot: bool = False


class SignalEntry(Table):
    id: Id
    at: Spot
    faces: Literal["left", "right"]
    kind: Literal["main", "ground", "block", "distant"] = "main"
    announces: Id | None = None
    measures: bool = False
    sight_m: Metres = 300


class PositionEntry(Table):
    id: Id
    name: Wording
    levers: dict[Id, tuple[Id, Id]] = Field({}, max_length=MAX_ITEMS)


class ForkEntry(Table):
    id: Id
    left: Id  # other points, or else a siding
    right: Id


class YardEntry(Table):
    line: Id
    points: list[ForkEntry] = Field(min_length=1, max_length=MAX_YARD_POINTS)


class GradeEntry(Table):
    from_m: float = Field(ge=0, le=5000)  # past the crest
    percent: float = Field(ge=MIN_GRADE_PERCENT, le=6)


class StationFile(Table):
    format: Literal[1]
    id: Id
    name: Wording
    about: Wording = ""
    frame: Literal[
        "fractional", "key_table", "lever_manette", "end_levers", "push_buttons", "route_dial", "tower"
    ]
    metres_per_unit: float = Field(ge=0.01, le=1000)
    speed_kmh: Speed
    rules: RulesEntry = RulesEntry()
    tracks: list[Annotated[list[Spot], Field(min_length=2, max_length=50)]] = Field(
        min_length=1, max_length=MAX_ITEMS
    )
    joints: list[Spot] = Field([], max_length=MAX_ITEMS)
    points: list[PointsEntry] = Field([], max_length=MAX_ITEMS)
    slips: list[SlipEntry] = Field([], max_length=MAX_ITEMS)
    crossings: list[PointsEntry] = Field([], max_length=MAX_ITEMS)
    planes: list[PlaneEntry] = Field([], max_length=MAX_ITEMS)
    spurs: list[Spot] = Field([], max_length=MAX_ITEMS)
    excluded: list[Annotated[dict[Id, Literal["left", "right"]], Field(min_length=1, max_length=20)]] = Field(
        [], max_length=100
    )
    bridges: list[Spot] = Field([], max_length=MAX_ITEMS)
    sections: list[SectionEntry] = Field([], max_length=MAX_ITEMS)
    platforms: list[PlatformEntry] = Field([], max_length=MAX_ITEMS)
    nodal_points: list[NodalEntry] = Field([], max_length=MAX_ITEMS)
    lines: list[LineEntry] = Field([], max_length=MAX_ITEMS)
    signals: list[SignalEntry] = Field([], max_length=MAX_ITEMS)
    positions: list[PositionEntry] = Field([], max_length=12)
    spare_levers: list[Id] = Field([], max_length=MAX_ITEMS)
    auxiliary_levers: list[Id] = Field([], max_length=MAX_ITEMS)
    yard: YardEntry | None = None
    grades: list[GradeEntry] = Field([], max_length=20)
    controls: dict[str, Any] = Field({})  # the frame's own, and checked by it

    @property
    def scheme(self) -> Scheme:
        return SCHEMES[self.frame]
