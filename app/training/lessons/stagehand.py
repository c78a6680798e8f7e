"""Empties the station between two scenes, with the commands that an instructor would send."""

from app.frames.frame import Collar, Goal, Stroke
from app.kernel.command import Command
from app.simulation import commands as do
from app.training.lessons.overlooked import Overlooked

NAME = "Tutor"


def clear_away(box: Overlooked) -> bool:
    """Whether it is done. A lever that waits for its signal or its points is tried again next time."""
    for command in _removals(box):
        box.pass_on(command, NAME)
    frame = box.frame
    if frame.box.held_legs():
        time_lock_was_on = frame.box.state.time_lock_on
        box.pass_on(do.SwitchTimeLock(on=False), NAME)
        for goal in (Goal.LOCKED, Goal.RELEASED):
            _bring_back(box, goal)
        box.pass_on(do.SwitchTimeLock(on=time_lock_was_on), NAME)
    for chore in frame.chores():
        box.pass_on(chore, NAME)
    return not frame.box.held_legs()


def _bring_back(box: Overlooked, goal: Goal) -> None:
    frame = box.frame
    for leg in frame.box.held_legs()[::-1]:
        if not frame.box.held([leg]) or frame.tied(leg)[0] is not leg:
            continue
        if frame.box.lock_of(leg).call if goal is Goal.LOCKED else not frame.why_held(leg):
            for command in frame.commands_for(Stroke(leg, goal)):
                if box.pass_on(command, NAME).refusal:
                    break


def _removals(box: Overlooked) -> list[Command]:
    shown = box.shown
    return [
        *(do.Repair(kind=row["kind"], id=row["id"]) for row in (*shown["faults"], *shown["planned"])),
        *(do.CancelTrain(id=id) for id in shown["trains"]),
        *(do.Reseal(**row) for row in shown["releases"]),
        *(do.Permit(**row, on=False) for row in shown["permits"]),
        *(do.Flag(id=row["id"], on=False) for row in shown["flags"]),
        *(Collar(id=id, on=False) for id in shown["collars"]),
        *(do.Answer(id=call["id"]) for call in shown["calls"] if call["ringing"]),
    ]
