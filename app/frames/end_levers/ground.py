"""Ground frames (NA-4). While one has its points, the table sets no route over them."""

from app.frames.end_levers.controls import Controls
from app.interlocking import locking
from app.interlocking.interlocking import Interlocking
from app.kernel.events import Bus, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg


class GroundFrames:
    def __init__(self, interlocking: Interlocking, controls: Controls, handed: list[str], bus: Bus) -> None:
        self._interlocking = interlocking
        self._box = interlocking.box
        self._points = controls.ground_frames
        self._handed = handed
        self._bus = bus
        self.frame_of = {points: id for id, own in self._points.items() for points in own}

    def hand(self, id: str, on: bool) -> Refusal | None:
        if on == (id in self._handed):
            return None
        for points in self._points[id] if on else ():
            for holder in self._box.holders(points):
                return refuse("ground_frame_in_use", subject=id, points=points, lever=holder.lever)
        (self._handed.append if on else self._handed.remove)(id)
        self._bus.sign(Happened.CONTROL_WORKED, id, "ground_handed" if on else "ground_taken_back")
        return None

    def throw(self, points: str, lie: str) -> Refusal | None:
        if self.frame_of[points] not in self._handed:
            return refuse("ground_frame_locked", subject=self.frame_of[points], points=points)
        if fixed := locking.why_fixed(self._box, points, self.frame_of[points]):
            return refuse("ground_points_fixed", points=points, section=fixed.facts["section"])
        refusal = self._interlocking.move_plane(points, lie)
        if not refusal:
            self._bus.sign(Happened.CONTROL_WORKED, points, f"ground_points_{lie}")
        return refusal

    def why_in_the_way(self, leg: Leg) -> Refusal | None:
        for id in self._handed:
            for points in (points for points in self._points[id] if points in leg.lies):
                return refuse("points_on_ground", subject=leg.lever, points=points, frame=id)
        return None
