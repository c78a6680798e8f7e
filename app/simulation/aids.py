"""The help that Cabine gives and a real box did not. An exercise can take each kind away."""

from dataclasses import dataclass

from app.kernel.errors import InputError


@dataclass(frozen=True, slots=True)
class Aids:
    routes: bool = True  # which levers give a move
    assisted: bool = True  # and working them
    explanations: bool = True  # why a lever or a signal will not go
    hints: bool = True  # which levers are spent, and when a time lock ends


class AidWithheldError(InputError):
    def __init__(self) -> None:
        super().__init__("aid_withheld")


ALL_AIDS = Aids()
NO_AIDS = Aids(routes=False, assisted=False, explanations=False, hints=False)
