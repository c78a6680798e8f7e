"""Which levers give a move, in what order, and what stands in their way."""

from dataclasses import dataclass
from typing import Any

from app.frames.fractional import FractionalFrame, Notch, full_stroke
from app.interlocking import locking
from app.interlocking.indications import disagreeing_points
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Route, Sense
from app.layout.routes import in_conflict


@dataclass(frozen=True, slots=True)
class Stroke:
    lever: str
    sense: Sense | None
    notch: Notch


@dataclass(frozen=True, slots=True)
class Advice:
    route: Route
    restore: tuple[Leg, ...]  # spent levers to put back first
    strokes: tuple[Stroke, ...]  # all that is left to do, in order
    refusal: Refusal | None
    hindered: bool  # it could be set, but its signal would have to wait

    def as_json(self) -> dict[str, Any]:
        legs = self.route.legs
        return {
            "levers": [
                {"id": leg.lever, "sense": leg.sense, "notch": full_stroke(leg)} for leg in legs[::-1]
            ],
            "restore": [leg.lever for leg in self.restore],
            "sections": sections_on(self.route),
            "length_m": round(self.route.length_m),
            "refusal": self.refusal and self.refusal.as_json(),
        }


def sections_on(route: Route) -> list[str]:
    return [section for leg in route.legs for section in (*leg.sections, *leg.berth)]


def advise(frame: FractionalFrame, routes: tuple[Route, ...]) -> list[Advice]:
    """The best first: it can be set, it is clear, it is the most nearly set, it is the shortest."""
    locks = frame.interlocking.box.state.locks

    def rank(advice: Advice) -> tuple[bool, bool, int]:
        begun = sum(leg.id in locks and not locks[leg.id].used for leg in advice.route.legs)
        return advice.refusal is not None, advice.hindered, -begun

    return sorted((advise_on(frame, route) for route in routes), key=rank)


def advise_on(frame: FractionalFrame, route: Route) -> Advice:
    box = frame.interlocking.box
    locked = [box.station.legs[id] for id in box.state.locks]
    restore: list[Leg] = []
    strokes: list[Stroke] = []
    refusal = None
    for leg in reversed(route.legs):
        lock = box.state.locks.get(leg.id)
        if lock and lock.put_back and frame.interlocking.is_spent(leg):
            restore.append(leg)
        elif lock and lock.put_back:
            strokes.append(Stroke(leg.lever, leg.sense, "A"))
        elif lock and frame.notch_of(leg) == full_stroke(leg):
            continue
        elif not lock:
            for other in locked:
                if other not in restore and in_conflict(leg, other):
                    if frame.interlocking.is_spent(other) and not frame.collar_on(other.lever):
                        restore.append(other)
                    else:
                        refusal = refusal or _in_the_way(leg, other)
            refusal = refusal or locking.track_free(box, leg)
        refusal = refusal or frame.collar_on(leg.lever)
        strokes.append(Stroke(leg.lever, leg.sense, full_stroke(leg)))
    zones = [section for leg in route.legs for section in leg.sections]
    hindered = bool(box.first_occupied(zones)) or any(p in route.lies for p in disagreeing_points(box))
    put_back = [Stroke(leg.lever, None, "neutral") for leg in restore]
    return Advice(route, tuple(restore), (*put_back, *strokes), refusal, hindered)


def _in_the_way(leg: Leg, other: Leg) -> Refusal:
    for points, lie in leg.lies.items():
        if other.lies.get(points, lie) != lie:
            return refuse(
                "plane_held", subject=leg.lever, lever=other.lever, points=points, lie=other.lies[points]
            )
    if other.lever == leg.lever:
        return refuse("other_sense", lever=other.lever, sense=other.sense)
    return refuse("head_on", subject=leg.lever, lever=other.lever, place=leg.destination.id)
