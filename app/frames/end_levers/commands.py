"""What can be done at a Descubes table, apart from turning a lever, which is the common `lever` command."""

from typing import Literal

from app.kernel.command import Command, Id


class HandToGround(Command):
    """Hand a ground frame its points, or take them back (NA-4)."""

    do: Literal["ground_frame"] = "ground_frame"
    id: Id
    on: bool = True


class ThrowOnGround(Command):
    """Move points from the ground frame to which they have been handed (NA-4)."""

    do: Literal["ground_points"] = "ground_points"
    id: Id
    lie: Literal["left", "right"]


EndLeversCommand = HandToGround | ThrowOnGround
