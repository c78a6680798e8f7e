"""Keeps the tables, and says what a moment's events changed in them."""

from collections import defaultdict
from collections.abc import Iterable

from app.frames.frame import AnyFrame
from app.kernel.events import Event, Happened
from app.kernel.tables import Keyed, Row, Whole
from app.simulation.aids import Aids
from app.simulation.moments import Tables
from app.simulation.state import RobotState
from app.simulation.view.apparatus import apparatus_tables
from app.simulation.view.hump import hump_tables
from app.simulation.view.traffic import traffic_tables
from app.simulation.view.truth import truth_tables
from app.simulation.view.yard import yard_tables
from app.world.world import World


class View:
    def __init__(self, frame: AnyFrame, world: World, robot: RobotState, aids: Aids) -> None:
        self._sources = (
            apparatus_tables(frame, world, robot, aids) | traffic_tables(frame, world) | truth_tables(world)
        )
        self._sources |= yard_tables(world) | hump_tables(world)
        self._touched_by: dict[Happened, list[str]] = defaultdict(list)
        self.tables: Tables = {}
        for name, source in self._sources.items():
            self.tables[name] = (
                source.rows() if isinstance(source, Whole) else {id: source.row(id) for id in source.ids}
            )
            for kind in source.touched_by:
                self._touched_by[kind].append(name)

    def changes_after(self, events: Iterable[Event]) -> Tables:
        stale: dict[str, dict[str, None]] = {}  # dictionaries keep their order in every process; sets do not
        for event in events:
            for name in self._touched_by[event.kind]:
                ids, source = stale.setdefault(name, {}), self._sources[name]
                if isinstance(source, Keyed):
                    ids.update(dict.fromkeys(source.touched_by[event.kind](event)))
        changes = {name: self._refresh(name, ids) for name, ids in stale.items()}
        return {name: change for name, change in changes.items() if change is not None}

    def _refresh(self, name: str, ids: Iterable[str]) -> dict[str, Row | None] | list[Row] | None:
        source, old = self._sources[name], self.tables[name]
        if isinstance(source, Keyed):
            changed: dict[str, Row | None] = {id: row for id in ids if (row := source.row(id)) != old[id]}
            old.update(changed)
            return changed or None
        new = self.tables[name] = source.rows()
        if new == old:
            return None
        if isinstance(new, list):
            return new
        return {id: new.get(id) for id in old | new if new.get(id) != old.get(id)}
