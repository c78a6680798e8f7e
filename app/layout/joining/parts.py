"""One cabin's own station file, moved and renumbered for its place in a joined station."""

from typing import Any

from app.kernel.tomlfile import parse_toml
from app.layout.drawn.schema import StationFile
from app.layout.geometry import between
from app.layout.joining.schema import CabinEntry
from app.layout.model import XY
from app.layout.schema import FORMAT
from app.layout.station import Cabin, Station

Entries = dict[str, list[Any]]  # the lists of a station file, by key

_WITH_SPOTS = ("points", "slips", "crossings", "sections", "platforms", "nodal_points", "lines", "signals")
_NEAR_ONE_END = 0.2  # the middle of a length of track is where a link is likeliest to add a joint


class Part:
    def __init__(self, entry: CabinEntry, station: Station) -> None:
        self.file = parse_toml(station.source, StationFile, FORMAT)
        self._entry = entry
        self._station = station

    def cabin(self) -> Cabin:
        xs, ys = zip(*(self._moved(step.start) for step in self._station.steps.values()), strict=True)
        positions = tuple(position["id"] for position in self._positions())
        return Cabin(
            self._entry.id, positions, tuple(self._station.places), ((min(xs), min(ys)), (max(xs), max(ys)))
        )

    def entries(self) -> Entries:
        own = self.file.model_dump()
        entries: Entries = {
            "tracks": [list(map(self._moved, track)) for track in own["tracks"]],
            **{key: list(map(self._moved, own[key])) for key in ("joints", "spurs", "bridges")},
            **{key: list(map(self._placed, own[key])) for key in _WITH_SPOTS},
            **{key: list(map(self._number, own[key])) for key in ("spare_levers", "auxiliary_levers")},
            "planes": own["planes"],
            "excluded": [{self._number(id): lie for id, lie in lies.items()} for lies in own["excluded"]],
            "positions": self._positions(),
        }
        for points in (*entries["points"], *entries["crossings"], *entries["planes"]):
            points["id"] = self._number(points["id"])
        for key, names in (("slips", "ids"), ("planes", "same"), ("planes", "opposite")):
            for entry in entries[key]:
                entry[names] = list(map(self._number, entry[names]))
        entries["sections"] += self._numbered_circuits()
        return entries

    def _moved(self, spot: XY) -> XY:
        return spot[0] + self._entry.offset[0], spot[1] + self._entry.offset[1]

    def _placed(self, entry: dict[str, Any]) -> dict[str, Any]:
        return entry | {key: self._moved(entry[key]) for key in ("at", "limit") if key in entry}

    def _number(self, id: str) -> str:
        return str(int(id) + self._entry.renumber) if self._entry.renumber and id.isdecimal() else id

    def _positions(self) -> list[dict[str, Any]]:
        """Listed in full, since a file that lists none would have its levers numbered afresh."""
        levers = self._station.levers
        return [
            {
                "id": position.id if self.file.positions else self._entry.id,
                "name": position.name,
                "levers": {self._number(id): levers[id].ends for id in position.levers},
            }
            for position in self._station.positions.values()
        ]

    def _numbered_circuits(self) -> list[dict[str, Any]]:
        """Likewise those that were given z1, z2 and so on."""
        named = {*(section.id for section in self.file.sections), *self._station.places}
        return [
            {
                "id": f"z{self._number(id[1:])}",
                "at": self._moved(between(section.pieces[0].start, section.pieces[0].end, _NEAR_ONE_END)),
            }
            for id, section in self._station.sections.items()
            if id not in named
        ]
