"""Wrong moves that can be undone: what happened, and the command that undoes it."""

from dataclasses import replace

from app.frames.frame import Collar, MoveLever
from app.layout.model import Leg
from app.simulation.commands import BreakSeal, Flag, Reseal
from app.training.lessons import cues
from app.training.lessons.cues import Cue
from app.training.lessons.file import Step
from app.training.lessons.overlooked import Overlooked
from app.training.robot.post import NAME as ROBOT


def slip_in(box: Overlooked, scene: list[Step]) -> Cue | None:
    return _stray_tool(box, scene) or _stray_lever(box, scene)


def _stray_tool(box: Overlooked, scene: list[Step]) -> Cue | None:
    asked = [command for step in scene for command in (step.use, *step.send)]
    seals = [(command.kind, command.id) for command in asked if isinstance(command, BreakSeal)]
    for row in box.shown["releases"]:
        if (row["kind"], row["id"]) not in seals:
            return Cue(next=Reseal(**row), slip={"code": "seal", **row})
    for row in box.shown["flags"]:
        if Flag(id=row["id"]) not in asked:
            return Cue(next=Flag(id=row["id"], on=False), slip={"code": "flag", "id": row["id"]})
    for id in box.shown["collars"]:
        if not any(isinstance(command, Collar) and command.id == id for command in asked):
            return Cue(next=Collar(id=id, on=False), slip={"code": "collar", "id": id})
    return None


def _stray_lever(box: Overlooked, scene: list[Step]) -> Cue | None:
    frame = box.frame
    unused = [
        leg
        for leg in frame.box.held_legs()
        if not frame.box.lock_of(leg).used and frame.state.moved_by.get(leg.lever) != ROBOT
    ]
    wanted = _wanted_legs(box, scene) if unused else set()
    strays = [leg for leg in unused if leg not in wanted and frame.instruction(leg)]
    if not strays:
        return None
    cue = cues.undo_any(frame, strays)
    if cue.slip:
        return cue
    leg = next((leg for leg in strays if leg.lever == getattr(cue.next, "id", None)), strays[-1])
    code = "wrong_way" if any(other.lever == leg.lever for other in wanted) else "wrong_lever"
    slip = {"code": code, "lever": leg.lever, "from": leg.origin.id, "to": leg.destination.id}
    return replace(cue, slip=slip) if cue.next else None


def _wanted_legs(box: Overlooked, scene: list[Step]) -> set[Leg]:
    """Those that the scene names, and those of every route that a train of the scene could rightly take."""
    station = box.station
    named = [move for step in scene for move in (*step.levers, step.use, *step.send)]
    wanted = {station.levers[m.id].legs[m.sense] for m in named if isinstance(m, MoveLever) and m.sense}
    wanted.update(station.legs[id] for plan in box.state.robot.plans.values() for id in plan)
    goals = [step.signal for step in scene if step.signal]
    for movement in box.world.traffic.schedule.movements.values():
        others = [to for goal in goals if goal.train == movement.train for to in goal.to]
        for to in filter(None, (movement.to, *others)):
            routes = cues.routes_onward(station, movement.booking.origin, to)
            wanted.update(leg for route in routes for leg in route.legs)
    return wanted
