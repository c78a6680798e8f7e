"""The commands that a shift adds to the simulation's, and who may send which."""

from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from app.kernel.command import Command, InstructorCommand
from app.layout.station import Station
from app.shifts.errors import ForbiddenError
from app.shifts.limits import MAX_ADVANCE_S, MAX_SPEED
from app.shifts.roster import Person, Role
from app.simulation.commands import AnyCommand

Speed = Annotated[float, Field(ge=1, le=MAX_SPEED, strict=True)]


class Advance(InstructorCommand):
    """Run a paused shift's clock."""

    do: Literal["advance"] = "advance"
    seconds: float = Field(ge=0, le=MAX_ADVANCE_S, strict=True)


class SetClock(InstructorCommand):
    """Pause, resume, or change the speed of the clock."""

    do: Literal["clock"] = "clock"
    paused: bool | None = Field(default=None, strict=True)
    speed: Speed | None = None


class RobotCover(InstructorCommand):
    """While this is on, the robot works every position at which nobody is present."""

    do: Literal["robot_cover"] = "robot_cover"
    on: bool = Field(strict=True)


class HandOutDebrief(InstructorCommand):
    """Let each trainee read their own debrief, up to now. Refused while a fault stands or is planned."""

    do: Literal["hand_out_debrief"] = "hand_out_debrief"


ShiftCommand = Advance | SetClock | RobotCover | HandOutDebrief
AnyShiftCommand = AnyCommand | ShiftCommand

COMMANDS: TypeAdapter[AnyShiftCommand] = TypeAdapter(Annotated[AnyShiftCommand, Field(discriminator="do")])


def check_role(person: Person, command: Command) -> None:
    if command.instructor_only:
        check_instructor(person)
    if person.role is Role.OBSERVER:
        raise ForbiddenError("observer")


def check_instructor(person: Person) -> None:
    if person.role is not Role.INSTRUCTOR:
        raise ForbiddenError("instructor_only")


def check_positions(person: Person, station: Station, needed: list[frozenset[str]]) -> None:
    """A signaller needs one position out of each set."""
    if person.role is Role.INSTRUCTOR:
        return
    for choice in needed:
        if choice.isdisjoint(person.positions):
            position = next(each for each in station.positions.values() if each.id in choice)
            raise ForbiddenError("other_position", position=position.name)
