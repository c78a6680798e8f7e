"""Who may read which debrief, and the keeping of those already worked out."""

import asyncio
import hashlib
from collections.abc import Callable, Coroutine, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from app.kernel.faults import Fault
from app.shifts.classes import Class
from app.shifts.debriefing.reading import Head, Reading, read_journal, stored_head
from app.shifts.errors import ForbiddenError, NotFoundError
from app.shifts.limits import Limits
from app.shifts.live.shift import Shift
from app.shifts.roster import Person
from app.shifts.storage.database import Database
from app.shifts.workers import Workers
from app.simulation.commands import InjectFault
from app.training.assessment.marking import Figures, Sheet, pass_marks_of, robot_figures, sheet_of
from app.training.assessment.results import Assessment
from app.training.assessment.yardstick import assess_robot
from app.training.exercise_files import Saved, with_faults_of_shift
from app.training.setup import Setup
from app.world.mischief import Plan

KEPT_ASSESSMENTS = 24
KEPT_SHEETS = 1_000

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Debrief:
    setup: Setup
    assessment: Assessment
    pass_marks: dict[str, int]
    sheets: list[Sheet]
    robot: Figures  # for the whole box


@dataclass(frozen=True, slots=True)
class Results:
    pass_marks: dict[str, int]
    sheets: dict[Head, Sheet]  # in the order that the trainees came
    robot: Figures | None  # in the shift that has run longest


class _Kept(Generic[T]):
    """Work in hand is shared, and goes on if the one who asked for it leaves. A failure is not kept."""

    def __init__(self, most: int) -> None:
        self._most = most
        self.tasks: dict[Hashable, asyncio.Task[T]] = {}

    async def get(self, key: Hashable, work: Callable[[], Coroutine[Any, Any, T]]) -> T:
        task = self.tasks.pop(key, None)
        if task is None or (task.done() and (task.cancelled() or task.exception())):
            task = asyncio.create_task(work())
        self.tasks[key] = task
        if len(self.tasks) > self._most:
            del self.tasks[next(iter(self.tasks))]
        return await asyncio.shield(task)


class Debriefs:
    def __init__(self, database: Database, limits: Limits) -> None:
        self._database = database
        self._workers = Workers(limits.debriefs_waiting)
        self._readings = _Kept[Reading](KEPT_ASSESSMENTS)
        self._robots = _Kept[Assessment](KEPT_ASSESSMENTS)
        self._sheets = _Kept[Sheet](KEPT_SHEETS)

    def close(self) -> None:
        self._workers.close()

    async def of_shift(self, shift: Shift, reader: Person) -> Debrief:
        """Everyone's, up to now, for the instructor. For anyone else their own, as it was handed out."""
        reading = await self._read(await _head_for(shift, reader))
        assessment, robots = reading.assessment, await self._robot_beside(reading)
        marks = pass_marks_of(reading.setup)
        names = [name for name in assessment.trainees if reader.sees_all or name == reader.name]
        sheets = await asyncio.to_thread(
            lambda: [sheet_of(name, assessment, robots, marks) for name in names]
        )
        return Debrief(reading.setup, assessment, marks, sheets, robot_figures(robots, ()))

    async def assessment_seen(self, shift: Shift, reader: Person, end_ms: int) -> Assessment:
        """The one that a page already shows, if it is still kept: the shift may have run on since."""
        latest = await _head_for(shift, reader)
        kept = (key for key in reversed(self._readings.tasks) if isinstance(key, Head))
        seen = (h for h in kept if (h.shift_id, h.time_ms) == (shift.id, end_ms) and h.seq <= latest.seq)
        return (await self._read(next(seen, latest) if end_ms <= latest.time_ms else latest)).assessment

    async def faults_as_exercise(self, shift: Shift, instructor: Person) -> Saved:
        state = await shift.state(instructor)
        planned = [Plan(**row | {"kind": Fault(row["kind"])}) for row in state["planned"]]
        time_lock = state["box"]["time_lock"]["on"]
        reading = await self._read(Head(shift.id, state["seq"], state["time_ms"]))
        past = reading.assessment
        ordered = [command for _, command in reading.script if isinstance(command, InjectFault)]
        return await asyncio.to_thread(
            with_faults_of_shift,
            reading.setup,
            past.faults + planned,
            ordered,
            past.start_ms,
            time_lock=time_lock,
        )

    async def of_class(self, group: Class) -> Results:
        """One shift at a time, so that other debriefs get their turn, and without waking any."""
        marks, sheets = pass_marks_of(group.setup), {}
        for shift_id, trainee in group.trainees.items():
            head = await self._database.read(stored_head, shift_id)
            sheets[head] = await self._sheet(head, trainee.name, marks)
        longest = max(sheets, key=lambda head: head.time_ms, default=None)
        robots = await self._robot_beside(await self._read(longest)) if longest else None
        return Results(marks, sheets, robot_figures(robots, group.link.positions) if robots else None)

    async def _sheet(self, head: Head, name: str, marks: dict[str, int]) -> Sheet:
        async def work() -> Sheet:
            return sheet_of(name, (await self._read(head)).assessment, None, marks)

        return await self._sheets.get((head, name), work)

    async def _read(self, head: Head) -> Reading:
        async def work() -> Reading:
            url = self._database.engine.url.render_as_string(hide_password=False)
            reading = await self._workers.run(read_journal, url, head)
            if reading is None:
                raise NotFoundError("unknown_shift")
            return reading

        return await self._readings.get(head, work)

    async def _robot_beside(self, reading: Reading) -> Assessment:
        trial = (reading.setup, reading.snapshot, reading.script, reading.assessment.end_ms)
        key = hashlib.sha256(repr(trial).encode()).digest()
        return await self._robots.get(key, lambda: self._workers.run(assess_robot, *trial))


async def _head_for(shift: Shift, reader: Person) -> Head:
    state = await shift.state(reader)
    upto = state if reader.sees_all else state["shift"].get("debrief")
    if upto is None or upto["seq"] > state["seq"]:
        raise ForbiddenError("not_handed_out")
    return Head(shift.id, upto["seq"], upto["time_ms"])
