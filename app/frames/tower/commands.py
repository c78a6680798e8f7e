"""What a hand can do in an American tower."""

from typing import Literal

from pydantic import Field

from app.kernel.command import Command, Id, InstructorCommand, Text

End = Literal["tower", "next"]
Side = Literal["left", "right"]
Target = Literal["normal", "catch", "reversed"]
Code = Literal["2", "3-1", "4", "5", "6", "2-2"]

SHORTEST_RACK_S, LONGEST_RACK_S = 60, 75


class Throw(Command):
    """Work one lever (US-1). At `catch` it stands normal with its catch lifted, and so does its locking."""

    do: Literal["tower_lever"] = "tower_lever"
    id: Id
    to: Target
    side: Side | None = None  # for a lever that goes either way (US-3)


class SetPendulum(InstructorCommand):
    """Adjust the time lock of a Saxby frame (US-2)."""

    do: Literal["tower_pendulum"] = "tower_pendulum"
    seconds: int = Field(ge=SHORTEST_RACK_S, le=LONGEST_RACK_S)


class RingBell(Command):
    """Ring a code from one end of the wire to the other (US-6)."""

    do: Literal["tower_bell"] = "tower_bell"
    code: Code
    end: End = "tower"


class WriteMessage(Command):
    """Write on the telautograph at one end of the wire (US-6)."""

    do: Literal["tower_message"] = "tower_message"
    text: Text
    end: End = "tower"


TowerCommand = Throw | SetPendulum | RingBell | WriteMessage
