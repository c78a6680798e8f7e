"""What a hand can do at a key table, apart from turning a key, which is the common `lever` command."""

from typing import Literal

from app.kernel.command import Command, Id
from app.layout.model import Sense


class FitKey(Command):
    """Put a key into the table, or withdraw it (AS-12)."""

    do: Literal["key"] = "key"
    id: Id
    fitted: bool = True


class MovePointsLever(Command):
    """Move one plane of points by its individual lever. Nothing locks it but a key (AS-7)."""

    do: Literal["points_lever"] = "points_lever"
    id: Id
    lie: Literal["left", "right"]


class MoveSignalLever(Command):
    """Call one signal by its individual lever, over whatever path the planes give (AS-7)."""

    do: Literal["signal_lever"] = "signal_lever"
    id: Id
    on: bool = True


class WorkDistant(Command):
    """Open or close a distant signal by its manette (AS-6)."""

    do: Literal["distant"] = "distant"
    id: Id
    on: bool = True


class HoldSiding(Command):
    """Hold free siding points one way by their manette; without `lie`, leave them to the shunter (AS-10)."""

    do: Literal["siding"] = "siding"
    id: Id
    lie: Literal["left", "right"] | None = None


class Accept(Command):
    """The next box sets its route for the train sent to it on a road, which puts the lamps out (AS-8)."""

    do: Literal["accept"] = "accept"
    id: Id


class Disengage(Command):
    """The next box holds at stop every signal towards a road, or gives the road back (AS-8)."""

    do: Literal["disengage"] = "disengage"
    id: Id
    on: bool = True


class OrderRoute(Command):
    """The stationmaster orders a key to be turned one way; without `sense`, he takes that back (AS-11)."""

    do: Literal["order_route"] = "order_route"
    id: Id
    sense: Sense | None = None


KeyTableCommand = (
    FitKey | MovePointsLever | MoveSignalLever | WorkDistant | HoldSiding | Accept | Disengage | OrderRoute
)
