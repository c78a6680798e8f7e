"""The robot's place at the frame: what it may touch, and its sense of how long things have lasted."""

from app.frames.frame import Stroke
from app.kernel.agenda import Timer
from app.kernel.command import Command
from app.kernel.refusal import Refusal
from app.layout.model import Leg
from app.simulation.positions import positions_over
from app.simulation.simulation import Simulation
from app.world.traffic.movements import Movement, Stage
from app.world.trains.train import Train

NAME = "Robot"
LOOK_AGAIN_MS = 5000


class Post:
    def __init__(self, simulation: Simulation) -> None:
        self.station = simulation.station
        self.frame = simulation.frame
        self.box = simulation.frame.interlocking.box
        self.world = simulation.world
        self.schedule = simulation.world.traffic.schedule
        self.mind = simulation.state.robot
        self._simulation = simulation
        self._noticed: set[str] = set()

    @property
    def now_ms(self) -> int:
        return self._simulation.now_ms

    @property
    def is_alone(self) -> bool:
        return len(self.mind.positions) == len(self.station.positions)

    def trains_at(self, *stages: Stage) -> list[tuple[Movement, Train]]:
        """Those that are on the diagram, each with its movement."""
        trains = self.world.state.trains
        found = ((movement, trains.get(movement.train)) for movement in self.schedule.at_stage(*stages))
        return [(movement, train) for movement, train in found if train and train.spans]

    def owns(self, lever_id: str) -> bool:
        return self.station.levers[lever_id].position in self.mind.positions

    def owns_any(self, legs: list[Leg] | tuple[Leg, ...]) -> bool:
        """A thing with no lever over it is anyone's."""
        return not legs or any(self.owns(leg.lever) for leg in legs)

    def may(self, command: Command) -> bool:
        if self.is_alone:
            return True
        positions = positions_over(self.frame, command)
        return not positions or not positions.isdisjoint(self.mind.positions)

    def send(self, command: Command) -> Refusal | None:
        """Through the same door as a person. What belongs to another position is left to that position."""
        return self._simulation.submit(command, NAME) if self.may(command) else None

    def work(self, stroke: Stroke) -> Refusal | None:
        refusal = next(filter(None, map(self.send, self.frame.commands_for(stroke))), None)
        if refusal and refusal.code == "lever_stuck" and refusal.facts["lever"] not in self.mind.stuck_levers:
            self.mind.stuck_levers.append(refusal.facts["lever"])
        if refusal:
            self.age_ms(f"halted {stroke.leg.id}")
        return refusal

    def has_a_part_in(self, legs: tuple[Leg, ...]) -> bool:
        return self.owns_any(legs) or any(self.may(c) for leg in legs for c in self.frame.preliminaries(leg))

    def age_ms(self, matter: str) -> int:
        """How long something has been so. It is forgotten at the first look that does not ask about it."""
        self._noticed.add(matter)
        return self.now_ms - self.mind.since_ms.setdefault(matter, self.now_ms)

    def is_new(self, matter: str) -> bool:
        """True once, for as long as the matter keeps coming up."""
        new = matter not in self.mind.since_ms
        self.age_ms(matter)
        return new

    def end_look(self) -> None:
        self.mind.since_ms = {
            matter: ms for matter, ms in self.mind.since_ms.items() if matter in self._noticed
        }
        self._noticed.clear()
        if self.mind.since_ms:
            self._simulation.state.agenda.set_in(Timer.ROBOT, "again", LOOK_AGAIN_MS)
