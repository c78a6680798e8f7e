"""A class at a glance: the few figures of each trainee's shift."""

import asyncio
from dataclasses import dataclass

from app.shifts.classes import Class
from app.shifts.entries import Json
from app.shifts.errors import ShiftError
from app.shifts.live.shift import Shift
from app.shifts.registry import Shifts
from app.shifts.roster import Person
from app.web.api.schemas import TraineeShift
from app.web.panel.sketch import Lit, sketch_of


@dataclass(frozen=True, slots=True)
class Glance:
    figures: TraineeShift
    lit: Lit


async def glance_at(shifts: Shifts, group: Class) -> list[Glance]:
    async def glance(shift_id: str, trainee: Person) -> Glance:
        try:
            async with shifts.using(shift_id) as shift:
                await shift.punctuality.read_up_to(shift.seq)
                state = shift.stored_state(group.instructor)
                return Glance(_figures(shift, trainee, state), sketch_of(shift.station).lit(state))
        except ShiftError:
            return Glance(_out_of_reach(shift_id, trainee), Lit())

    return await asyncio.gather(*(glance(id, trainee) for id, trainee in group.trainees.items()))


def _lateness_s(state: Json) -> int:
    overdue_ms = [state["time_ms"] - due["time_ms"] for due in state["due"] if due["status"] == "ready"]
    return int(max([0, *overdue_ms]) // 1000)


def _figures(shift: Shift, trainee: Person, state: Json) -> TraineeShift:
    return TraineeShift(
        id=shift.id,
        name=trainee.name,
        present=state["people"].get(trainee.id, {}).get("present", False),
        time_ms=state["time_ms"],
        paused=state["shift"]["clock"]["paused"],
        late_s=_lateness_s(state),
        movements=shift.punctuality.movements,
        mean_delay_s=shift.punctuality.mean_delay_s,
        alarms=len(state["alarms"]),
        incidents=len(state["incidents"]),
        trouble=state["shift"].get("trouble", {}).get("code"),
    )


def _out_of_reach(shift_id: str, trainee: Person) -> TraineeShift:
    return TraineeShift(
        id=shift_id,
        name=trainee.name,
        present=False,
        time_ms=None,
        paused=True,
        late_s=0,
        movements=0,
        mean_delay_s=0,
        alarms=0,
        incidents=0,
        trouble="unopened",
    )
