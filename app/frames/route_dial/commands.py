"""What a hand can do at the dial and in the remote post. The table's levers take the common `lever`."""

from typing import Literal

from app.kernel.command import Command, Id


class Dial(Command):
    """Connect the command line to a number of the directory (LA-1)."""

    do: Literal["dial"] = "dial"
    id: Id


class Transmit(Command):
    """Send a command down that line, or else a cancellation (LA-1)."""

    do: Literal["transmit"] = "transmit"
    on: bool = True


class OpenCabinet(Command):
    """Open the cabinet of local push buttons, which disconnects the dial, or close it (LA-6)."""

    do: Literal["cabinet"] = "cabinet"
    on: bool = True


class PressLocalButton(Command):
    """Command or cancel a number of the directory from that cabinet (LA-6)."""

    do: Literal["local_button"] = "local_button"
    id: Id
    on: bool = True


class TakeCrank(Command):
    """Take the hand crank from its rack, which cuts the remote zone's motors, or put it back (LA-6)."""

    do: Literal["crank"] = "crank"
    on: bool = True


class Illuminate(Command):
    """Light every route that the levers have set, for a few seconds (LA-5)."""

    do: Literal["illuminate"] = "illuminate"


RouteDialCommand = Dial | Transmit | OpenCabinet | PressLocalButton | TakeCrank | Illuminate
