"""How a Descubes table is fitted: the station's `[controls]`, checked against its track."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Any

from pydantic import Field

from app.frames.controls import read_controls
from app.kernel.errors import InputError
from app.kernel.tomlfile import Table, line_of
from app.layout.model import Lever
from app.layout.schema import MAX_ITEMS, Id
from app.layout.station import Station


class GroundFrameEntry(Table):
    id: Id
    points: list[Id] = Field(min_length=1, max_length=4)


class ControlsEntry(Table):
    duty_manager: Id | None = None
    automatic: list[Id] = Field(default=[], max_length=MAX_ITEMS)
    ground_frames: list[GroundFrameEntry] = Field(default=[], max_length=6)


@dataclass(frozen=True, slots=True)
class Controls:
    signaller: str
    duty_manager: str  # the position that has the platforms' buttons and the ground frames
    automatic: list[str]  # signals whose routes go back by themselves
    ground_frames: dict[str, list[str]]  # the points of each
    routes_of: dict[str, list[Lever]]  # by end lever


@lru_cache(maxsize=32)
def controls_of(station: Station) -> Controls:
    """Raises `InputError`, with the line."""
    given = read_controls(station, ControlsEntry) or ControlsEntry()
    signaller = next(iter(station.positions))
    handed = [id for frame in given.ground_frames for id in frame.points]
    for key, ids, known in (
        ("duty_manager", [given.duty_manager or signaller], station.positions),
        ("automatic", given.automatic, [id for id, signal in station.signals.items() if signal.legs]),
        ("ground_frames", handed, [id for id, points in station.points.items() if points.bladed]),
        ("ground_frames", [frame.id for frame in given.ground_frames], None),
    ):
        line = line_of(station.source, ("controls", key))
        for index, id in enumerate(ids):
            if known is not None and id not in known:
                raise InputError("bad_end_control", line=line, id=id, key=key)
            if id in ids[:index]:
                raise InputError("duplicate_id", line=line, id=id)
    return Controls(
        signaller=signaller,
        duty_manager=given.duty_manager or signaller,
        automatic=given.automatic,
        ground_frames={frame.id: frame.points for frame in given.ground_frames},
        routes_of={id: station.routes_worked_by(id) for id in station.end_levers},
    )


def fittings_of(station: Station) -> dict[str, Any]:
    controls = controls_of(station)
    zones = groupby(station.end_levers.values(), key=lambda end: end.zone)
    return {
        "signaller": controls.signaller,
        "duty_manager": controls.duty_manager,
        "zones": [{"id": zone, "levers": [end.id for end in ends]} for zone, ends in zones],
        "ends": {
            id: {
                "zone": end.zone,
                "row": end.row,
                "road": end.road.id,
                "starts": end.starts,
                "routes": [route.id for route in controls.routes_of[id]],
                "automatic": any(
                    leg.signal and leg.signal.id in controls.automatic
                    for leg in (route.legs[end.starts] for route in controls.routes_of[id])
                ),
            }
            for id, end in station.end_levers.items()
        },
        "pairs": {id: route.worked_by for id, route in station.levers.items()},
        "ground_frames": controls.ground_frames,
    }
