"""What all commands have in common, whichever part of the box or the world carries them out."""

from typing import Annotated, ClassVar

from pydantic import BaseModel, ConfigDict, StringConstraints

MAX_TEXT = 200

_NO_CONTROLS = r"^[^\x00-\x1f\x7f-\x9f]*$"
Id = Annotated[str, StringConstraints(min_length=1, max_length=40, pattern=_NO_CONTROLS)]
Note = Annotated[str, StringConstraints(strip_whitespace=True, max_length=MAX_TEXT, pattern=_NO_CONTROLS)]
Text = Annotated[Note, StringConstraints(min_length=1)]


class Command(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, serialize_by_alias=True
    )
    instructor_only: ClassVar[bool] = False

    do: str


class InstructorCommand(Command):
    instructor_only: ClassVar[bool] = True
