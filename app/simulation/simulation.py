"""A box and its railway, run from one event to the next. One seed and one list of commands give one log."""

from collections.abc import Callable
from typing import Any

from app.frames.advice import advise
from app.frames.assistant import Assistant
from app.frames.catalogue import FRAMES
from app.interlocking.interlocking import Interlocking
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.events import Bus, Event, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.station import Station
from app.simulation import actions, checks, positions, wiring
from app.simulation.aids import Aids, AidWithheldError
from app.simulation.commands import HandToRobot, SetRoute
from app.simulation.moments import Moment, Outcome, Tables
from app.simulation.state import State, dump_state
from app.simulation.view.view import View
from app.world.traffic.schedule import Timetable
from app.world.world import World

ROBOT_REACTION_MS = 2000

# After these, a robot at the frame has nothing new to think about.
_NOT_NEWS = frozenset({Happened.REFUSED, Happened.CALL_ANSWERED, Happened.TIME_LOCK_STARTED})


class Simulation:
    def __init__(self, station: Station, state: State, timetable: Timetable, seed: int, aids: Aids) -> None:
        self.station = station
        self.aids = aids
        self.state = state
        self._bus = Bus()
        self._log: list[Event] = []
        interlocking = Interlocking(station, state.box, state.agenda, self._bus)
        self.frame = FRAMES[station.frame](interlocking, state.frame, state.agenda, self._bus, self._settle)
        self._assistant = Assistant(self.frame, state.assists)
        self.world = World(station, timetable, seed, state.world, state.agenda, self._bus)
        self._listeners = wiring.listeners(self.frame, self.world)
        self._timers = wiring.timers(self.frame, self._assistant, self.world)
        self._view: View | None = None
        self._settle()
        self._log.clear()

    def begin(self) -> None:
        """For a new shift, as against one reopened from a snapshot: bring on the first of the timetable."""
        self.world.traffic.schedule.open_due_rows()
        self._run_instant()
        self._log.clear()

    def seat_robot(self, think: Callable[[], None], on_red_window: Callable[[Event], None]) -> None:
        """`think` is called shortly after anything happens, while the robot has a position."""
        self._timers[Timer.ROBOT] = lambda _: think()
        self._listeners[Happened.SECTION_OCCUPIED] += (on_red_window,)

    @property
    def now_ms(self) -> int:
        return self.state.agenda.now_ms

    def next_due_ms(self) -> int | None:
        return self.state.agenda.next_due_ms()

    def watch(self) -> None:
        """From now on, moments carry changes to the view. A run that nobody watches is quicker without."""
        self._view = View(self.frame, self.world, self.state.robot, self.aids)

    def view(self) -> Tables:
        return View(self.frame, self.world, self.state.robot, self.aids).tables

    def snapshot(self) -> str:
        return dump_state(self.state)

    def check(self, command: Command) -> None:
        if isinstance(command, SetRoute) and not self.aids.assisted:
            raise AidWithheldError
        checks.check(command, self.frame, self.world)

    def positions_for(self, command: Command) -> list[frozenset[str]]:
        """The sender needs one position out of each set."""
        self.check(command)
        return positions.positions_for(self.frame, command)

    def advise(self, origin: str, destination: str) -> list[dict[str, Any]]:
        if not self.aids.routes:
            raise AidWithheldError
        routes = checks.routes_for(self.station, origin, destination)
        return [self.aids.allowed_of(advice.as_json(self.frame)) for advice in advise(self.frame, routes)]

    def execute(self, command: Command, by: str = "") -> Outcome:
        """Raises `InputError`, having changed nothing, if the command names what does not exist."""
        refusal = self.submit(command, by)
        self._run_instant()
        if refusal and self._is_unexplained(command, refusal):
            refusal = refuse("unexplained")
        return Outcome(refusal, self._close_moment())

    def submit(self, command: Command, by: str) -> Refusal | None:
        """The door itself. The robot comes straight here, within the instant in which it thinks."""
        self.check(command)
        self._bus.author = by
        if isinstance(command, HandToRobot):
            self.state.robot.positions = list(dict.fromkeys(command.positions))
            self._bus.emit(Happened.ROBOT_POSTED, ", ".join(self.state.robot.positions))
        refusal = actions.act(command, self.frame, self._assistant, self.world)
        if refusal and not (command.instructor_only or self.frame.is_waiting(refusal)):
            told = refuse("unexplained") if self._is_unexplained(command, refusal) else refusal
            subject = str(getattr(command, "id", command.do))
            self._bus.sign(Happened.REFUSED, subject, told.code, **told.facts | {"do": command.do})
        self._bus.author = ""
        self._settle()
        return refusal

    def _is_unexplained(self, command: Command, refusal: Refusal) -> bool:
        """Without explanations a lever just will not go. People on the telephone still answer."""
        at_the_frame = isinstance(command, (*self.frame.commands, SetRoute))
        return at_the_frame and not (self.aids.explanations or self.frame.is_waiting(refusal))

    def run_until(self, time_ms: int) -> list[Moment]:
        agenda, moments = self.state.agenda, []
        while (due_ms := agenda.next_due_ms()) is not None and due_ms <= time_ms:
            agenda.now_ms = due_ms
            self._run_instant()
            if self._log:
                moments.append(self._close_moment())
        agenda.now_ms = max(agenda.now_ms, time_ms)
        return moments

    def _run_instant(self) -> None:
        agenda = self.state.agenda
        while due := agenda.pop_due():
            timer, subject = due
            self._timers[timer](subject)
            self._settle()
        unwoken = self.state.robot.positions and not agenda.is_set(Timer.ROBOT, "news")
        if unwoken and any(not (event.secret or event.kind in _NOT_NEWS) for event in self._log):
            agenda.set_in(Timer.ROBOT, "news", ROBOT_REACTION_MS)

    def _settle(self) -> None:
        waiting, signalling = self._bus.waiting, self.frame.interlocking.signalling
        while True:
            while waiting:
                event = waiting.popleft()
                self._log.append(event)
                for listener in self._listeners.get(event.kind, ()):
                    listener(event)
            signalling.settle()
            if not waiting:
                return

    def _close_moment(self) -> Moment:
        events = tuple(self._log)
        self._log.clear()
        return Moment(self.now_ms, events, self._view.changes_after(events) if self._view else {})
