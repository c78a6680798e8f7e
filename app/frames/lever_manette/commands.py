"""What a hand can do at a table of route levers, besides working a lever."""

from typing import Literal

from app.kernel.command import Command, Id, Note, Text
from app.layout.model import Sense


class MoveManette(Command):
    """Tilt a manette the way the train goes (BD-2), lay it flat for the distant (BD-3), or stand it up."""

    do: Literal["manette"] = "manette"
    id: Id
    to: Literal["upright", "tilted", "horizontal"]
    sense: Sense | None = None


class AskConsent(Command):
    """Ring the central post for a platform (BD-6)."""

    do: Literal["ask_consent"] = "ask_consent"
    id: Id


class Consent(Command):
    """The central post gives a platform for the next arrival, or refuses it (BD-6)."""

    do: Literal["consent"] = "consent"
    id: Id
    on: bool = True


class LiftConsent(Command):
    """Break the seal of the switch that frees the levers from the central post (BD-6)."""

    do: Literal["lift_consent"] = "lift_consent"
    reason: Text


class RestoreConsent(Command):
    """Put that switch back, and seal it."""

    do: Literal["restore_consent"] = "restore_consent"


class Plug(Command):
    """Put the emergency plug into points or a signal (BD-9). Breaking its seal takes a `reason`."""

    do: Literal["plug"] = "plug"
    kind: Literal["points", "signal"]
    id: Id
    lie: Id | None = None
    reason: Note = ""


class Unplug(Command):
    """Hang the emergency plug up again, and seal it."""

    do: Literal["unplug"] = "unplug"


LeverManetteCommand = MoveManette | AskConsent | Consent | LiftConsent | RestoreConsent | Plug | Unplug
