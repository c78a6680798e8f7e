"""Which levers give a move, in what order, and what stands in their way."""

from dataclasses import dataclass
from typing import Any

from app.frames.frame import AnyFrame, Goal, Stroke
from app.frames.mutual import naming_the_cabin
from app.interlocking import locking
from app.interlocking.indications import disagreeing_points
from app.kernel.refusal import Refusal, refuse
from app.layout.conflicts import in_conflict
from app.layout.model import Leg, Route


@dataclass(frozen=True, slots=True)
class Advice:
    route: Route
    restore: tuple[Leg, ...]  # spent levers to put back first
    strokes: tuple[Stroke, ...]  # all that is left to do, in order
    refusal: Refusal | None
    hindered: bool  # it could be set, but its signal would have to wait

    def as_json(self, frame: AnyFrame) -> dict[str, Any]:
        return {
            "levers": frame.instructions(self.route),
            "restore": [leg.lever for leg in self.restore if frame.instruction(leg)],
            "sections": sections_on(self.route),
            "length_m": round(self.route.length_m),
            "refusal": self.refusal and self.refusal.as_json(),
        }


def sections_on(route: Route) -> list[str]:
    return [section for leg in route.legs for section in (*leg.sections, *leg.berth)]


def advise(frame: AnyFrame, routes: tuple[Route, ...]) -> list[Advice]:
    """The best first: it can be set, it is clear, it is the most nearly set, it is the shortest."""
    locks = frame.box.state.locks

    def rank(advice: Advice) -> tuple[bool, bool, int]:
        begun = sum(leg.id in locks and not locks[leg.id].used for leg in advice.route.legs)
        return advice.refusal is not None, advice.hindered, -begun

    return sorted((advise_on(frame, route) for route in routes), key=rank)


def advise_on(frame: AnyFrame, route: Route) -> Advice:
    box, is_spent = frame.box, frame.is_spent
    held = box.held_legs()
    restore: list[Leg] = []
    strokes: list[Stroke] = []
    refusal = None
    for leg in reversed(route.legs):
        if leg not in held:
            for other in held:
                if other not in restore and in_conflict(leg, other) and frame.tied(other)[0] is other:
                    if is_spent(other) and not frame.collar_on(other.lever):
                        restore.append(other)
                    else:
                        refusal = refusal or naming_the_cabin(frame.station, _in_the_way(leg, other))
            refusal = refusal or locking.track_free(box, leg)
        elif not box.lock_of(leg).put_back:
            if not frame.commands_for(Stroke(leg, Goal.OPEN)):
                continue
        elif is_spent(leg):
            restore.append(leg)
        else:
            strokes.append(Stroke(leg, Goal.LOCKED))
        refusal = refusal or frame.why_barred(leg)
        strokes.append(Stroke(leg, Goal.OPEN))
    zones = [section for leg in route.legs for section in leg.sections]
    hindered = bool(box.first_occupied(zones)) or any(p in route.lies for p in disagreeing_points(box))
    strokes = frame.arrange(route, [*(Stroke(leg, Goal.RELEASED) for leg in restore), *strokes])
    return Advice(route, tuple(restore), tuple(strokes), refusal, hindered)


def _in_the_way(leg: Leg, other: Leg) -> Refusal:
    if refusal := locking.planes_in_dispute(leg, other):
        return refusal
    if other.lever == leg.lever:
        return refuse("other_sense", lever=other.lever, sense=other.sense)
    return refuse("head_on", subject=leg.lever, lever=other.lever, place=leg.destination.id)
