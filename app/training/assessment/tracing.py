"""What the charts draw: the path of each train's head, and who stood at each platform."""

from dataclasses import replace

from app.kernel.events import Event, Happened
from app.training.assessment.results import Stay, Trace
from app.training.assessment.scene import Scene, Train

_MOVES = (Happened.TRAIN_ENTERED, Happened.TRAIN_STARTED, Happened.TRAIN_STOPPED)
_ENDS = (Happened.TRAIN_ARRIVED, Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED)


class Tracing:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._traces: list[Trace] = []
        self._tracing: dict[str, Trace] = {}
        self._stays: list[Stay] = []
        self._staying: dict[tuple[str, str], Stay] = {}  # by platform and train
        self._stale = True
        self.end_moment()

    def hear(self, event: Event) -> None:
        """After the scene does."""
        scene, kind = self._scene, event.kind
        self._stale |= kind.startswith("train_")
        if kind in _MOVES and (train := scene.trains.get(event.subject)):
            self._extend(train)
        elif kind in _ENDS:
            trace = self._tracing.pop(event.subject, None)
            if trace and kind is Happened.TRAIN_ARRIVED:
                place, train = scene.station.places[event.detail], scene.trains[event.subject]
                x = train.x if place.is_through and train.x is not None else place.at[0]
                trace.points[-1] = scene.now_ms, x  # it has just stopped

    def _extend(self, train: Train) -> None:
        if train.x is None:
            return
        if train.id not in self._tracing:
            self._tracing[train.id] = Trace(train.id, [])
            self._traces.append(self._tracing[train.id])
        self._tracing[train.id].points.append((self._scene.now_ms, train.x))

    def end_moment(self) -> None:
        if not self._stale:
            return
        scene, platform_of, self._stale = self._scene, self._scene.geography.platform_of, False
        there = [
            (platform_of[s], t.id) for t in scene.trains.values() for s in t.sections if s in platform_of
        ]
        for key in [key for key in self._staying if key not in there]:
            self._staying.pop(key).to_ms = scene.now_ms
        for key in there:
            if key not in self._staying:
                self._staying[key] = Stay(*key, scene.now_ms, scene.now_ms)
                self._stays.append(self._staying[key])

    def was_taken(self, platform: str, since_ms: int, by_other_than: str) -> bool:
        """Whether another train has been at a platform since then, or has a road into it now."""
        scene = self._scene
        sections = scene.station.places[platform].sections
        if platform not in scene.geography.platform_of.values():
            return False
        coming = (t for t in scene.trains.values() if t.id != by_other_than and set(sections) & set(t.ahead))
        stays = (stay for stay in self._stays if stay.platform == platform and stay.train != by_other_than)
        return any(coming) or any(
            stay.to_ms >= since_ms or self._staying.get((platform, stay.train)) is stay for stay in stays
        )

    def traces(self, now_ms: int) -> list[Trace]:
        """One that is still standing somewhere is drawn up to the present."""
        standing = [
            id for id in self._tracing if id in self._scene.trains and not self._scene.trains[id].running
        ]
        for id in standing:
            self._tracing[id].points.append((now_ms, self._tracing[id].points[-1][1]))
        return [trace for trace in self._traces if len(trace.points) > 1]

    def stays(self, now_ms: int) -> list[Stay]:
        open_ones = {id(stay) for stay in self._staying.values()}
        return [replace(stay, to_ms=now_ms) if id(stay) in open_ones else stay for stay in self._stays]
