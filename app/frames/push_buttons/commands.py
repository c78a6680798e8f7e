"""What a hand can do at a hump, apart from locking a route for an engine, which is the `lever` command."""

from typing import Literal

from app.kernel.command import Command, Id

Pace = Literal["stop", "slow", "fast"]


class PressPointsButton(Command):
    """Press one of the two push buttons of a hump's points: N lays them `left`, and R `right` (US-5)."""

    do: Literal["hump_points"] = "hump_points"
    id: Id
    lie: Literal["left", "right"]


class TurnRoadManette(Command):
    """Turn Bleynie's manette to the road for the next cut, or to rest with no `road`."""

    do: Literal["hump_manette"] = "hump_manette"
    road: Id | None = None


class WorkHumpSignal(Command):
    """Stop the engine that is pushing, or start it and whistle the pace."""

    do: Literal["hump_signal"] = "hump_signal"
    pace: Pace


PushButtonsCommand = PressPointsButton | TurnRoadManette | WorkHumpSignal
