"""The help that Cabine gives and a real box did not. An exercise can take each kind away."""

from dataclasses import dataclass
from typing import Any

from app.kernel.errors import InputError


@dataclass(frozen=True, slots=True)
class Aids:
    routes: bool = True  # which levers give a move
    assisted: bool = True  # and working them
    explanations: bool = True  # why a lever or a signal will not go
    hints: bool = True  # which levers are spent, and when a time lock ends

    def allowed_of(self, advice: dict[str, Any]) -> dict[str, Any]:
        """Advice on a route also says what bars it and which levers are spent, and those are other aids."""
        return (
            advice
            | ({} if self.explanations else {"refusal": None})
            | ({} if self.hints else {"restore": []})
        )


class AidWithheldError(InputError):
    def __init__(self) -> None:
        super().__init__("aid_withheld")


ALL_AIDS = Aids()
NO_AIDS = Aids(routes=False, assisted=False, explanations=False, hints=False)
