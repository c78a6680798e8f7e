"""The real simulation under test: worked only by commands, and wound back between one trial and the next."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.frames.frame import Goal, Stroke
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import Refusal
from app.layout.model import Aspect, Leg, Route, Signal
from app.layout.station import Station
from app.simulation.aids import ALL_AIDS
from app.simulation.commands import CancelTrain, InjectFault, Repair
from app.simulation.simulation import Simulation
from app.simulation.state import State
from app.workshop.verifying.memory import Memory
from app.world.traffic.schedule import Timetable

MAX_SETTLING_MS = 120_000
MAX_TRIES = 8  # a control may halt for a proof several times in one stroke

# All other timers are apparatus on its way, which a hand waits for.
_NOT_AWAITED = frozenset({Timer.TIME_LOCK, Timer.BATTERY, Timer.TRAIN, Timer.MOVEMENT, Timer.DRIVER_RINGS})


class Sent(NamedTuple):
    """A command, or so many seconds of waiting."""

    what: Command | int
    leg: Leg | None = None  # the one whose controls it works
    settling: bool = False  # the wait was only for apparatus to finish moving

    def as_json(self) -> dict[str, Any]:
        if isinstance(self.what, int):
            return {"do": "advance", "seconds": self.what}
        return {"do": self.what.do} | self.what.model_dump(mode="json", exclude_defaults=True)


@dataclass(frozen=True, slots=True)
class Mark:
    memory: Memory
    trace: tuple[Sent, ...]


class Bench:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.state = State.at_rest(station, 0)
        self.simulation = Simulation(station, self.state, Timetable((), 0), 0, ALL_AIDS)
        self.frame = self.simulation.frame
        self.trace: tuple[Sent, ...] = ()  # all that leads from a box at rest to here
        self.events: list[Event] = []  # since it was last wound back
        self._faults: dict[tuple[Fault, str, bool], Command] = {}
        self.rest = self.mark()

    def mark(self) -> Mark:
        """Only with no train in the station: where trains stand is also kept outside the state."""
        return Mark(Memory(self.state, self.frame.interlocking.signalling.caches), self.trace)

    def rewind(self, mark: Mark) -> None:
        self.events.clear()
        if self.trace is mark.trace:
            return
        self.clear_trains()
        mark.memory.restore()
        self.trace = mark.trace
        self.events.clear()

    def forget_refusals(self, mark: Mark) -> bool:
        """If no lever has left neutral since it was wound back to a mark, it is still there."""
        is_unmoved = all(event.kind is Happened.REFUSED for event in self.events)
        if is_unmoved:
            self.trace = mark.trace
        return is_unmoved

    # Commands and the clock

    def send(self, command: Command, leg: Leg | None = None) -> Refusal | None:
        outcome = self.simulation.execute(command)
        self.trace += (Sent(command, leg),)
        self.events += outcome.moment.events
        return outcome.refusal

    def fail(self, fault: Fault, id: str, on: bool = True) -> None:
        if (fault, id, on) not in self._faults:
            self._faults[fault, id, on] = (InjectFault if on else Repair)(kind=fault, id=id)
        self.send(self._faults[fault, id, on])

    def clear_trains(self) -> None:
        for id in list(self.state.world.trains):
            self.send(CancelTrain(id=id))

    def wait(self, ms: int, settling: bool = False) -> None:
        """Rounded up to whole seconds, as a person would give them."""
        seconds = max(1, -(-ms // 1000))
        for moment in self.simulation.run_until(self.simulation.now_ms + seconds * 1000):
            self.events += moment.events
        self.trace += (Sent(seconds, settling=settling),)

    def settle(self) -> bool:
        """Wait for points, signals and controls to finish moving. False if none was."""
        agenda = self.state.agenda
        start_ms = agenda.now_ms
        while agenda.live:
            due_ms = [
                at_ms
                for at_ms, number, timer, subject in agenda.heap
                if timer not in _NOT_AWAITED
                and at_ms <= start_ms + MAX_SETTLING_MS
                and agenda.live.get(f"{timer} {subject}") == number
            ]
            if not due_ms:
                break
            self.wait(min(due_ms) - agenda.now_ms, settling=True)
        return agenda.now_ms > start_ms

    def outwait_time_locks(self) -> None:
        if running := self.state.box.time_locks:
            self.wait(max(lock.until_ms for lock in running.values()) - self.simulation.now_ms)
            self.settle()

    def replay(self, trace: Iterable[Sent]) -> None:
        self.rewind(self.rest)
        for sent in trace:
            if not isinstance(sent.what, int):
                self.send(sent.what, sent.leg)
            elif sent.settling:
                self.settle()
            else:
                self.wait(sent.what * 1000)

    # The controls, whatever the frame

    def work(self, leg: Leg, goal: Goal) -> Refusal | None:
        """Keeps a hand on a control that halts for its proof."""
        stroke, refusal = Stroke(leg, goal), None
        commands = self.frame.commands_for(stroke)
        for _ in range(MAX_TRIES):
            if not commands:
                return None
            if goal is not Goal.RELEASED:
                commands = [*self.frame.preliminaries(leg), *commands]
            refusal = next(filter(None, (self.send(command, leg) for command in commands)), None)
            if refusal and not (self.frame.is_waiting(refusal) and self.settle()):
                break
            if (commands := self.frame.commands_for(stroke)) and not refusal and self.settle():
                commands = self.frame.commands_for(stroke)
        return refusal

    def set(self, route: Route, goal: Goal = Goal.OPEN) -> Refusal | None:
        strokes = self.frame.arrange(route, [Stroke(leg, goal) for leg in reversed(route.legs)])
        refusal = next(filter(None, (self.work(*stroke) for stroke in strokes)), None)
        self.settle()
        return refusal

    def release(self, legs: Iterable[Leg]) -> Refusal | None:
        """Tries them all, and gives the first refusal."""
        refusals = [self.work(leg, Goal.RELEASED) for leg in legs]
        self.settle()
        return next(filter(None, refusals), None)

    # What is seen

    def holds(self, leg: Leg) -> bool:
        return leg.id in self.state.box.locks

    def aspect(self, signal: Signal) -> Aspect:
        """As a driver sees it."""
        return self.simulation.world.lamps.seen(signal.id)

    def is_open(self, signal: Signal) -> bool:
        return self.aspect(signal) is not Aspect.STOP

    def lie_of(self, points: str) -> str | None:
        """Where the blades really are, if they are closed."""
        return self.simulation.world.points.closed_lie(points)
