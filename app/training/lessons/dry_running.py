"""PN-22: the robot works the box, while the trainee's levers move a disconnected copy of the frame."""

from dataclasses import asdict
from typing import Any

from app.frames.frame import Goal, MoveLever, Stroke
from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.kernel.refusal import refuse
from app.simulation.commands import Answer, HandToRobot, SetRoute
from app.simulation.moments import Outcome, Tables
from app.simulation.simulation import Simulation
from app.simulation.state import State
from app.training.lessons.comparing import VERDICTS, Examiner
from app.training.lessons.overlooked import Overlooked
from app.training.robot.post import NAME as ROBOT
from app.world.traffic.schedule import Timetable


class DryRun(Overlooked):
    """The copy is a second box, with no trains and unseen signals. Its locking is the real thing."""

    def disconnect(self) -> None:
        station, state = self.station, self.state
        if state.copy is None:
            state.copy = State.at_rest(station, self.now_ms)
            state.copy.box.time_lock_on = False
            super().execute(HandToRobot(positions=list(station.positions)))
        self._copy = Simulation(station, state.copy, Timetable(), 0, self.aids)
        self._examiner = Examiner(self, self._copy.frame, state.dry_run)
        self._frame_tables: Tables | None = None
        self.take_post()

    def _is_at_the_frame(self, command: Command) -> bool:
        return isinstance(command, (*self.frame.commands, SetRoute))

    def check(self, command: Command) -> None:
        # The robot comes this way too, but always names its lever's sense, which is all that could differ.
        if self._is_at_the_frame(command):
            self._copy.check(command)
        else:
            super().check(command)

    def advise(self, origin: str, destination: str) -> list[dict[str, Any]]:
        return self._copy.advise(origin, destination)

    def next_due_ms(self) -> int | None:
        due = (super().next_due_ms(), self._copy.next_due_ms())
        return min((time_ms for time_ms in due if time_ms is not None), default=None)

    def run_to(self, time_ms: int) -> bool:
        if stirred := bool(self._copy.run_until(time_ms)):
            self._frame_tables = None
        return super().run_to(time_ms) or stirred

    def execute(self, command: Command, by: str = "") -> Outcome:
        if self._is_at_the_frame(command):
            refusal = self._copy.execute(command, by).refusal
            self._frame_tables = None
        elif isinstance(command, HandToRobot) or not (command.instructor_only or isinstance(command, Answer)):
            self.check(command)
            refusal = refuse("disconnected")
        else:
            refusal = self.pass_on(command, by).refusal
        self.review(())
        return Outcome(refusal, self.close())

    def review(self, events: tuple[Event, ...]) -> None:
        if self._examiner.spend_levers():
            self._copy.frame.interlocking.signalling.reread_all()
            self._copy.frame.settle()
            self._frame_tables = None
        for remark in self._examiner.compare():
            self.log(Event(Happened.DRY_RUN_MARKED, remark.facts.get("train", ""), remark.verdict))
        for command in self._left_to_others():
            self._copy.execute(command, ROBOT)
            self._frame_tables = None

    def _left_to_others(self) -> list[Command]:
        """The orders and consents that the robot's routes need, and spent handles that can show no tag."""
        frame, moves = self._copy.frame, self.state.dry_run.moves.values()
        awaited = [self.station.legs[id] for move in moves if not move.judged for id in move.legs]
        untagged = [
            leg for leg in frame.box.held_legs() if not frame.instruction(leg) and frame.is_spent(leg)
        ]
        tidying = [command for leg in untagged for command in frame.commands_for(Stroke(leg, Goal.RELEASED))]
        return [
            *(command for leg in awaited for command in frame.preliminaries(leg)),
            *(command for command in tidying if not isinstance(command, MoveLever)),
        ]

    def own_tables(self) -> Tables:
        if self._frame_tables is None:
            view = self._copy.view()
            self._frame_tables = {name: view[name] for name in (*self.frame.tables(), "hands")}
        state, schedule = self.state.dry_run, self.world.traffic.schedule
        is_all_opened = schedule.state.opened >= len(schedule.timetable.bookings)
        is_over = is_all_opened and not (schedule.movements or state.moves)
        rows = {
            "tally": {verdict: state.tally.get(verdict, 0) for verdict in VERDICTS},
            "remarks": {"latest": [asdict(remark) for remark in state.remarks]},
            "cue": {"moves": self._examiner.unrepeated(), "over": is_over},
        }
        return self._frame_tables | {"dry_run": rows}
