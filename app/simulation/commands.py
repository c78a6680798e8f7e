"""The one door: what a person, the robot or a script can ask of a simulation. Frames add their own."""

from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from app.frames.catalogue import AnyFrameCommand
from app.kernel.command import Command, Id, InstructorCommand, Note, Text
from app.kernel.faults import Fault, Thing

MAX_TRAIN_M = 1000
MAX_TIME_MS = 366 * 86_400_000

Traffic = Literal["express", "suburban", "empty", "engine"]
Party = Literal["signaller", "driver", "lineman", "manager", "depot", "neighbour", "works", "loudspeaker"]


class SetRoute(Command):
    """Assisted mode: work a move's levers in order. Without `levers`, the best free way is taken."""

    do: Literal["route"] = "route"
    origin: Id = Field(alias="from")
    destination: Id = Field(alias="to")
    levers: list[Id] | None = Field(default=None, max_length=20)


class Permit(Command):
    """A permission button (PN-14). `id` is a platform, a starting signal or a track circuit."""

    do: Literal["permit"] = "permit"
    kind: Literal["set_back", "long_train", "crossing", "second_train"]
    id: Id
    on: bool = True


class BreakSeal(Command):
    """A sealed release (PN-15): cancel a track circuit, or clear a signal whatever the conditions."""

    do: Literal["release"] = "release"
    kind: Literal["section", "signal"]
    id: Id
    reason: Text


class Reseal(Command):
    """Take a sealed release back."""

    do: Literal["reseal"] = "reseal"
    kind: Literal["section", "signal"]
    id: Id


class Wind(Command):
    """Send the pointsman to wind points by hand."""

    do: Literal["wind"] = "wind"
    id: Id
    lie: Id


class ResetBreaker(Command):
    """Reset the circuit breaker of a point motor (PN-21)."""

    do: Literal["breaker"] = "breaker"
    id: Id


class ReplaceFuse(Command):
    """Put a new fuse in the detection circuit of a set of points (BD-10)."""

    do: Literal["fuse"] = "fuse"
    id: Id


class GiveOrder(Command):
    """Dictate a written order to pass a signal at stop. The driver reads it back."""

    do: Literal["order"] = "order"
    train: Id
    signal: Id


class ConfirmOrder(Command):
    """Accept the driver's read-back, upon which the train goes; or withdraw the order."""

    do: Literal["confirm"] = "confirm"
    train: Id
    correct: bool = True


class Flag(Command):
    """Post a flagman at a signal, who stops every train there whatever it shows; or withdraw him."""

    do: Literal["flag"] = "flag"
    id: Id
    on: bool = True


class CallLineman(Command):
    """Telephone for someone to look at a thing: the lineman, or a fitter for a train."""

    do: Literal["lineman"] = "lineman"
    kind: Thing
    id: Id


class Answer(Command):
    """Pick up a ringing call."""

    do: Literal["answer"] = "answer"
    id: Id


class Say(Command):
    """Speak on the telephone or the loudspeaker (PN-20)."""

    do: Literal["say"] = "say"
    to: Party
    train: Id | None = None
    cabin: Id | None = None  # the speaker's, in a joined station
    text: Text


class AskForLevers(Command):
    """Call across the cabin for the levers of another position that a train needs."""

    do: Literal["ask"] = "ask"
    train: Id
    to: Id
    levers: list[Id] = Field(min_length=1, max_length=20)


class Describe(Command):
    """Tell the next cabin what kind of train is leaving by a line (PN-20)."""

    do: Literal["describe"] = "describe"
    id: Id
    kind: Traffic


class FollowLesson(Command):
    """Go on to a lesson's next step, answer its question with `choice`, or have its scene set again."""

    do: Literal["lesson"] = "lesson"
    action: Literal["next", "again"] = "next"
    step: int | None = Field(default=None, ge=1, le=1000)  # the one on show, so that two clicks count once
    choice: int | None = Field(default=None, ge=0, le=9)


class SayAs(InstructorCommand):
    """Ring the box, or answer it, as anyone."""

    do: Literal["say_as"] = "say_as"
    party: Party
    train: Id | None = None
    text: Text


class AddTrain(InstructorCommand):
    """Put a train at a platform, ready to leave, or on an inbound line, approaching."""

    do: Literal["train"] = "train"
    id: Id
    at: Id
    length_m: float = Field(default=120, ge=5, le=MAX_TRAIN_M)
    to: Id | None = None
    kind: Traffic = "suburban"
    label: Annotated[Note, StringConstraints(max_length=40)] = ""


class DelayTrain(InstructorCommand):
    """Make a train's next movement late."""

    do: Literal["delay"] = "delay"
    id: Id
    seconds: int = Field(ge=1, le=86_400)


class HoldTrain(InstructorCommand):
    """Keep a train where it is, whatever the signals say, or let it go."""

    do: Literal["hold"] = "hold"
    id: Id
    on: bool = True


class CancelTrain(InstructorCommand):
    """Take a train out of the timetable and off the track."""

    do: Literal["cancel"] = "cancel"
    id: Id


class InjectFault(InstructorCommand):
    """Now; or at `at_ms`; or when the train `when_train` arrives in the station."""

    do: Literal["fault"] = "fault"
    kind: Fault
    id: Id
    at_ms: int | None = Field(default=None, ge=0, le=MAX_TIME_MS)
    when_train: Id | None = None

    @model_validator(mode="after")
    def _one_trigger(self) -> Self:
        if self.at_ms is not None and self.when_train is not None:
            raise ValueError("give at_ms or when_train, not both")
        return self


class Repair(InstructorCommand):
    """End a fault that stands; or else forget every plan to inject it."""

    do: Literal["repair"] = "repair"
    kind: Fault
    id: Id


class RandomFaults(InstructorCommand):
    """Seeded faults at a mean rate; 0 stops them. Without `kinds`, those of equipment that fail safe."""

    do: Literal["random_faults"] = "random_faults"
    per_hour: float = Field(ge=0, le=120)
    kinds: list[Fault] = Field(default=[], max_length=len(Fault))
    id: Id | None = None  # strike only this object


class SwitchTimeLock(InstructorCommand):
    do: Literal["time_lock"] = "time_lock"
    on: bool


class HandToRobot(InstructorCommand):
    """The positions that the robot works from now on."""

    do: Literal["robot"] = "robot"
    positions: list[Id] = Field(max_length=12)


AnyCommand = (
    AnyFrameCommand
    | SetRoute
    | Permit
    | BreakSeal
    | Reseal
    | Wind
    | ResetBreaker
    | ReplaceFuse
    | GiveOrder
    | ConfirmOrder
    | Flag
    | CallLineman
    | Answer
    | Say
    | AskForLevers
    | Describe
    | FollowLesson
    | SayAs
    | AddTrain
    | DelayTrain
    | HoldTrain
    | CancelTrain
    | InjectFault
    | Repair
    | RandomFaults
    | SwitchTimeLock
    | HandToRobot
)
