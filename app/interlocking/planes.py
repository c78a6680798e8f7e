"""Moves the planes: for a leg, back to normal, or one at a time by hand."""

from app.interlocking import locking
from app.interlocking.box import Box
from app.kernel.events import Bus, Happened
from app.layout.model import Leg


class Planes:
    def __init__(self, box: Box, bus: Bus) -> None:
        self._box = box
        self._state = box.state
        self._bus = bus

    def set(self, points: str, lie: str) -> None:
        if points in self._state.due_normal:
            self._state.due_normal.remove(points)
        if self._state.planes[points] != lie:
            self._state.planes[points] = lie
            self._bus.emit(Happened.PLANE_SET, points, lie)

    def return_to_normal(self, leg: Leg) -> None:
        """Those of a leg's points that have a normal position go back to it, as soon as each is free."""
        self._state.due_normal += [id for id in self.off_normal(leg) if id not in self._state.due_normal]
        self.retry()

    def off_normal(self, leg: Leg) -> list[str]:
        """Those not yet proved normal, leaving out any that another leg has a use for."""
        box, state = self._box, self._state
        return [
            id
            for id in leg.lies
            if (normal := box.station.points[id].normal)
            and (state.planes[id] != normal or state.detected[id] != normal)
            and not any(holder is not leg and box.lock_of(holder).thrown for holder in box.holders(id))
        ]

    def retry(self) -> None:
        box = self._box
        for id in list(self._state.due_normal):
            in_use = any(box.lock_of(holder).thrown for holder in box.holders(id))
            normal = box.station.points[id].normal
            if normal and not in_use and not locking.why_fixed(box, id, subject=""):
                self.set(id, normal)
