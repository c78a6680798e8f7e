"""Everything that changes in a simulation, as plain data. A snapshot is this, in JSON.

Stored snapshots must open in every later release: a new field needs a default, and a change of meaning needs
a new `FORMAT` with its upgrade.
"""

from dataclasses import dataclass, field

from pydantic import TypeAdapter

from app.frames.assistant import Assist
from app.frames.catalogue import FRAMES, AnyFrameState
from app.interlocking.box import BoxState
from app.kernel.agenda import Agenda
from app.layout.station import Station
from app.simulation.tuition import DryRunState, LessonState
from app.world.world import WorldState

FORMAT = 1


@dataclass(slots=True)
class RobotState:
    """What the robot signaller has in mind. `app.training.robot` does the thinking."""

    positions: list[str] = field(default_factory=list)
    plans: dict[str, list[str]] = field(default_factory=dict)  # by movement: the legs chosen for it
    since_ms: dict[str, int] = field(default_factory=dict)  # when it first noticed each thing amiss
    heard: int = 0  # the last telephone message that it has listened to
    stuck_levers: list[str] = field(default_factory=list)
    stricken_trains: list[str] = field(default_factory=list)
    closed_lines: list[str] = field(default_factory=list)
    ghosts: dict[str, int] = field(default_factory=dict)  # times that a window has gone red with no train


@dataclass(slots=True)
class State:
    agenda: Agenda
    box: BoxState
    world: WorldState
    frame: AnyFrameState
    assists: dict[str, Assist] = field(default_factory=dict)
    robot: RobotState = field(default_factory=RobotState)
    lesson: LessonState = field(default_factory=LessonState)
    dry_run: DryRunState = field(default_factory=DryRunState)
    copy: "State | None" = None  # the disconnected frame of a dry run
    format: int = FORMAT

    @classmethod
    def at_rest(cls, station: Station, start_ms: int) -> "State":
        return cls(
            Agenda(start_ms),
            BoxState.at_rest(station),
            WorldState.at_rest(station),
            FRAMES[station.frame].at_rest(station),
        )


_SNAPSHOT = TypeAdapter(State)


def dump_state(state: State) -> str:
    return _SNAPSHOT.dump_json(state).decode()


def load_state(snapshot: str) -> State:
    return _SNAPSHOT.validate_json(snapshot)
