"""Takes a learner through a lesson's steps, going by what the railway really does."""

from dataclasses import replace

from app.frames.frame import MoveLever
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.events import Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.simulation.commands import BreakSeal, FollowLesson
from app.simulation.moments import Outcome, Tables
from app.simulation.tuition import LessonState
from app.training.exercise import Exercise
from app.training.lessons import stagehand
from app.training.lessons.checking import check_lesson
from app.training.lessons.cues import WAIT, Cue
from app.training.lessons.file import Step, scene_of
from app.training.lessons.goals import cue_for
from app.training.lessons.overlooked import Overlooked
from app.training.lessons.slips import slip_in


class Tutor(Overlooked):
    def teach(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self._steps = exercise.file.steps
        self._cue = WAIT
        check_lesson(exercise, self)
        self.take_post()

    @property
    def _progress(self) -> LessonState:
        return self.state.lesson

    @property
    def _step(self) -> Step:
        return self._steps[self._progress.step]

    @property
    def _scene(self) -> range:
        return scene_of(self._steps, self._progress.step)

    @property
    def _is_finished(self) -> bool:
        return self._progress.step == len(self._steps) - 1

    @property
    def _can_repeat(self) -> bool:
        """A timetable's trains come only once."""
        return not (self._exercise.file.timetable or self._exercise.file.timetable_csv)

    def execute(self, command: Command, by: str = "") -> Outcome:
        events: tuple[Event, ...] = ()
        if isinstance(command, FollowLesson):
            refusal = self._follow(command)
        else:
            outcome = self.pass_on(command, by)
            refusal, events = outcome.refusal, outcome.moment.events
            if not command.instructor_only:
                self._note(command, bool(refusal and not self.frame.is_waiting(refusal)))
        self.review(events)
        return Outcome(refusal, self.close())

    def _follow(self, command: FollowLesson) -> Refusal | None:
        progress, step = self._progress, self._step
        if command.step not in (None, progress.step + 1):
            return refuse("step_passed")
        if command.action == "again":
            if not self._can_repeat:
                return refuse("timetable_runs_once")
            self._go_to(self._scene.start, fresh_scene=True)
        elif progress.mishap or not progress.entered or self._is_finished:
            return refuse("step_not_done")
        elif command.choice is not None and command.choice < len(step.choices):
            progress.choice = command.choice
            if not step.choices[command.choice].but:
                self._go_on()
        elif step.is_read:
            self._go_on()
        else:
            return refuse("step_not_done")
        return None

    def _note(self, command: Command, refused: bool) -> None:
        """A command that a later step asks for counts already, so the quick are not made to repeat it."""
        progress = self._progress
        progress.refused = refused
        progress.moved = command.id if isinstance(command, MoveLever) else ""
        for index in range(progress.step, progress.step + 1 if refused else self._scene.stop):
            step = self._steps[index]
            is_awaited = index not in progress.obeyed and step.refused == refused
            if is_awaited and step.use and _is_same(step.use, command, refused):
                progress.obeyed.append(index)

    def review(self, events: tuple[Event, ...]) -> None:
        for event in events:
            self._hear(event)
        self._cue = WAIT
        while self._enter() and not self._is_finished:
            cue = cue_for(self, self._step, self._progress)
            slip = slip_in(self, [self._steps[index] for index in self._scene])
            if cue.lost and self._step.signal:
                self._progress.mishap = {"code": "lost", "train": self._step.signal.train}
            elif slip or not cue.done:
                self._cue = slip or cue
                return
            else:
                self._go_on()

    def _hear(self, event: Event) -> None:
        progress = self._progress
        if progress.clearing or self._is_finished:
            return
        went_elsewhere = event.kind in (Happened.MOVEMENT_DIVERTED, Happened.MOVEMENT_CANCELLED)
        if event.kind is Happened.INCIDENT:
            progress.mishap = {"code": "incident", "kind": self.shown["incidents"][-1]["kind"]}
        elif went_elsewhere and self._can_repeat:
            progress.mishap = progress.mishap or {"code": "lost", "train": event.subject}
        elif went_elsewhere or event.kind is Happened.MOVEMENT_COMPLETED:
            progress.ended.append(event.subject)

    def _enter(self) -> bool:
        """Whether the step is ready for the learner."""
        progress = self._progress
        if progress.clearing:
            progress.clearing = not stagehand.clear_away(self)
        if not (progress.clearing or progress.entered):
            progress.entered = True
            self.log(Event(Happened.LESSON_STEP, str(progress.step + 1), str(len(self._steps))))
            if not all(map(self._send, self._step.send)):
                progress.mishap = {"code": "upset"}
        return progress.entered and not progress.mishap

    def _send(self, command: Command) -> bool:
        try:
            return not self.pass_on(command, stagehand.NAME).refusal
        except InputError:  # it names a train that is no longer there
            return False

    def _go_on(self) -> None:
        index = self._progress.step + 1
        self._go_to(index, fresh_scene=self._steps[index].scene and self._can_repeat)

    def _go_to(self, index: int, *, fresh_scene: bool) -> None:
        old, new = self._progress, LessonState(index, clearing=fresh_scene)
        if not fresh_scene:
            new.ended, new.obeyed = old.ended, old.obeyed
        self.state.lesson = new

    def own_tables(self) -> Tables:
        progress, step, heading = self._progress, self._step, self._exercise.file.lesson
        about = {"id": heading and heading.id, "name": self._exercise.name, "steps": len(self._steps)}
        wrong = step.choices[progress.choice].but if progress.choice is not None else None
        row = {
            "number": progress.step + 1,
            "text": step.text,
            "look": [dict(zip(("kind", "id"), thing.split(" ", 1), strict=True)) for thing in step.look],
            "choices": [choice.text for choice in step.choices],
            "correction": wrong and wrong.text,
            "guide": step.guide,
        }
        cue = self._told_cue().as_json() | {"status": self._status()}
        return {"lesson": {"about": about | {"repeats": self._can_repeat}, "step": row, "cue": cue}}

    def _told_cue(self) -> Cue:
        progress, cue = self._progress, self._cue
        if progress.mishap:
            return Cue(slip=progress.mishap)
        if self._status() == "spoilt":
            return Cue(slip={"code": "upset"})
        return replace(cue, slip={"code": "refused"}) if progress.refused and not cue.slip else cue

    def _status(self) -> str:
        if self._progress.mishap:
            return "spoilt"
        if self._progress.entered and self._is_finished:
            return "finished"
        if self._cue.next:
            return "act"
        if self._progress.entered and not self._cue.slip and (self._step.choices or self._step.is_read):
            return "choose" if self._step.choices else "read"
        # Nobody is left to wait for what can no longer happen.
        return "spoilt" if self.next_due_ms() is None else "wait"


def _is_same(asked: Command, sent: Command, refused: bool) -> bool:
    """A seal's reason is the learner's own. A lever that will not go is refused whichever notch is tried."""
    free = {"reason"} if isinstance(asked, BreakSeal) else {"notch"} if refused else {"note"}
    if isinstance(asked, MoveLever) and asked.notch == "neutral":
        free = {"sense"}
    return asked.model_dump(exclude=free) == sent.model_dump(exclude=free)
