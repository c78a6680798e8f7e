"""OSRD's RailJSON, versions 3.4 and 3.5: the parts of it that a signal box has a use for."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.layout.network.schema import MAX_EDGE_M, MAX_PORTS, Kind
from app.workshop.importing.source import MAX_OBJECTS, Foreign, Number, SourceId

VERSIONS = ("3.4", "3.5")

_ACROSS = [("A1", "B1"), ("A2", "B2")]
SWITCH_TYPES: dict[str, Kind] = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": _ACROSS},
    "single_slip_switch": {"STATIC": _ACROSS, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {f"{a}_{b}": [(a, b)] for a in ("A1", "A2") for b in ("B1", "B2")},
}


class Track(Foreign):
    id: SourceId
    length: float = Field(ge=0, le=MAX_EDGE_M)


class Spot(Foreign):
    track: SourceId
    position: Number


class Mark(Spot):
    id: SourceId


class LogicalSignal(Foreign):
    settings: dict[str, Any] = Field({})


class TrackSignal(Mark):
    direction: Literal["START_TO_STOP", "STOP_TO_START"]
    logical_signals: list[LogicalSignal] | None = None

    @property
    def ends_routes(self) -> bool:
        return any(each.settings.get("Nf") in ("true", True) for each in self.logical_signals or ())


class TrackEnd(Foreign):
    track: SourceId
    endpoint: Literal["BEGIN", "END"]


class Switch(Foreign):
    id: SourceId
    switch_type: SourceId
    ports: dict[SourceId, TrackEnd] = Field(max_length=MAX_PORTS)


class Connection(Foreign):
    src: SourceId
    dst: SourceId


class SwitchType(Foreign):
    id: SourceId
    groups: dict[SourceId, Annotated[list[Connection], Field(min_length=1, max_length=MAX_PORTS)]] = Field(
        min_length=1, max_length=MAX_PORTS
    )


class TrackRange(Foreign):
    track: SourceId
    begin: Number
    end: Number
    applicable_directions: SourceId = "BOTH"


class SpeedSection(Foreign):
    id: SourceId
    speed_limit: Number | None = None
    on_routes: list[SourceId] | None = None
    track_ranges: list[TrackRange] = Field([], max_length=MAX_OBJECTS)


class OperationalPoint(Foreign):
    id: SourceId
    parts: list[Spot] = Field([], max_length=MAX_OBJECTS)


class Waypoint(Foreign):
    id: SourceId


class ListedRoute(Foreign):
    id: SourceId
    entry_point: Waypoint
    exit_point: Waypoint
    switches_directions: dict[str, str] = Field({})


class Infrastructure(Foreign):
    version: SourceId
    track_sections: list[Track] = Field(max_length=MAX_OBJECTS)
    switches: list[Switch] = Field([], max_length=MAX_OBJECTS)
    extended_switch_types: list[SwitchType] = Field([], max_length=50)
    detectors: list[Mark] = Field([], max_length=MAX_OBJECTS)
    buffer_stops: list[Mark] = Field([], max_length=MAX_OBJECTS)
    signals: list[TrackSignal] = Field([], max_length=MAX_OBJECTS)
    speed_sections: list[SpeedSection] = Field([], max_length=MAX_OBJECTS)
    operational_points: list[OperationalPoint] = Field([], max_length=MAX_OBJECTS)
    routes: list[ListedRoute] = Field([], max_length=MAX_OBJECTS)
