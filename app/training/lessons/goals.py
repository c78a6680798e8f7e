"""Whether a step is done, and if not, what comes next. Nothing here changes anything."""

from dataclasses import replace
from typing import Any

from app.frames.advice import advise, advise_on
from app.frames.frame import Frame, MoveLever
from app.kernel.command import Command
from app.layout.model import Leg, Route
from app.simulation.tuition import LessonState
from app.training.lessons import cues
from app.training.lessons.cues import DONE, WAIT, Cue
from app.training.lessons.file import Signalling, Step
from app.training.lessons.overlooked import Overlooked
from app.world.traffic.movements import Movement, Stage, ways


def matches(pattern: Any, value: Any) -> bool:
    """A table needs only the keys that it names; a list needs each of its rows somewhere, or to be empty."""
    if isinstance(pattern, dict):
        return isinstance(value, dict) and all(
            k in value and matches(p, value[k]) for k, p in pattern.items()
        )
    if isinstance(pattern, list) and pattern:
        return isinstance(value, list) and all(any(matches(p, row) for row in value) for p in pattern)
    return bool(pattern == value)


def cue_for(box: Overlooked, step: Step, state: LessonState) -> Cue:
    if step.unless and matches(step.unless, box.shown):
        return DONE
    if step.is_read or step.choices:
        return WAIT
    cue = _task_cue(box, step, state)
    if cue.next and _is_the_robots(box, cue.next):
        return WAIT
    is_so = matches(step.shows, box.shown) and not (step.lacks and matches(step.lacks, box.shown))
    return replace(cue, done=cue.done and is_so)


def _task_cue(box: Overlooked, step: Step, state: LessonState) -> Cue:
    if step.levers:
        return next(filter(None, (_lever_cue(box, move, state) for move in step.levers)), DONE)
    if step.signal:
        return _signal_cue(box, step.signal, state)
    if step.traffic:
        return _traffic_cue(box, [train for train in step.traffic if train not in state.ended])
    if step.restore:
        return _restore_cue(box)
    if step.use and state.step not in state.obeyed:
        return Cue(next=step.use)
    return DONE


def _lever_cue(box: Overlooked, move: MoveLever, state: LessonState) -> Cue | None:
    frame, lever = box.frame, box.station.levers[move.id]
    leg, notch = frame.leg_of(lever), frame.notch_of(lever)
    if notch == move.notch and (leg is None or leg.sense is move.sense):
        return None
    if leg and leg.sense is not move.sense:
        return cues.undo(frame, leg)
    order = Frame.notches  # a frame's own stops lie between these
    too_far = state.moved == move.id and move.notch in order and notch in order[order.index(move.notch) :]
    return Cue(next=move, slip={"code": "too_far", "lever": move.id, "notch": move.notch} if too_far else {})


def _signal_cue(box: Overlooked, goal: Signalling, state: LessonState) -> Cue:
    if goal.train in state.ended:
        return DONE
    movement = box.world.traffic.schedule.under_way(goal.train)
    if movement is None:
        return WAIT
    destinations = goal.to or ([movement.to] if movement.to else [])
    origin = cues.where_next(box, movement)
    if origin in destinations:
        return DONE
    if origin is None:
        is_on_its_way = any(leg.destination.id in destinations for leg in box.frame.box.held_legs())
        return DONE if is_on_its_way and goal.until != "done" else WAIT
    return cues.road_cue(box, origin, destinations, goal.until)


def _own_legs(box: Overlooked) -> list[Leg]:
    robot = box.state.robot.positions
    return [leg for leg in box.frame.box.held_legs() if box.station.levers[leg.lever].position not in robot]


def _restore_cue(box: Overlooked) -> Cue:
    """A route is never taken down for tidiness while its train has still to use it."""
    frame, legs = box.frame, _own_legs(box)
    booked = [movement for movement in box.world.traffic.schedule.movements.values() if movement.to]
    if cue := _first_in_need(box, booked):
        return cue
    return cues.undo_any(frame, [leg for leg in legs if frame.is_spent(leg) or not booked]) if legs else DONE


def _traffic_cue(box: Overlooked, trains: list[str]) -> Cue:
    """Trains that are waiting come first, then spent levers."""
    if not trains:
        return DONE
    movements = list(filter(None, map(box.world.traffic.schedule.under_way, trains)))
    spent = list(filter(box.frame.is_spent, _own_legs(box)))
    return _first_in_need(box, movements) or cues.undo_any(box.frame, spent)


def _first_in_need(box: Overlooked, movements: list[Movement]) -> Cue | None:
    for movement in sorted(movements, key=lambda movement: movement.finish_ms):
        cue = _movement_cue(box, movement) if movement.stage in (Stage.READY, Stage.MOVING) else WAIT
        if cue.next and not _is_the_robots(box, cue.next):
            return cue
    return None


def _movement_cue(box: Overlooked, movement: Movement) -> Cue:
    origin, planned = cues.where_next(box, movement), box.state.robot.plans.get(movement.id)
    if planned and movement.stage is Stage.READY:
        advice = advise_on(box.frame, Route(tuple(box.station.legs[id] for id in planned)))
    elif origin and movement.to and (routes := ways(box.station, origin, movement.to)):
        advice = advise(box.frame, routes)[0]
    else:
        return WAIT
    return WAIT if advice.refusal else cues.route_cue(box, advice, "done")  # another train has the road


def _is_the_robots(box: Overlooked, command: Command) -> bool:
    positions = box.frame.positions_for(command)
    return bool(positions) and positions.issubset(box.state.robot.positions)
