"""The part of an exercise file that makes it a lesson. `docs/lessons.md` describes every key."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from app.frames.frame import MoveLever
from app.kernel.command import Id
from app.kernel.tomlfile import Table
from app.simulation.commands import AnyCommand

MAX_STEPS = 60
MAX_SENTENCES = 400  # characters: what fits above the diagram on a laptop
MAX_ITEMS = 20

Sentences = Annotated[str, StringConstraints(min_length=1, max_length=MAX_SENTENCES)]
Order = Annotated[AnyCommand, Field(discriminator="do")]
Thing = Annotated[
    str,
    StringConstraints(
        max_length=60,
        pattern=r"^(lever|signal|points|section|place|train|(control [a-z-]+)) [^\p{Cc}]+$|^panel [a-z-]+$",
    ),
]
Pattern = dict[str, Any]  # part of the state: see `goals.matches`


class Said(Table):
    en: Sentences
    fr: Sentences

    @property
    def text(self) -> dict[str, str]:
        return {"en": self.en, "fr": self.fr}


class Choice(Said):
    but: Said | None = None  # why it is wrong; the right answer has none


class Signalling(Table):
    """Give a train its road, by any route."""

    train: Id
    to: list[Id] = Field([], max_length=MAX_ITEMS)  # any one of these; by default, where it is booked
    until: Literal["set", "open", "done"] = "open"


class Step(Said):
    scene: bool = False  # it starts from an empty station, and so does a second attempt
    send: list[Order] = Field([], max_length=MAX_ITEMS)
    look: list[Thing] = Field([], max_length=MAX_ITEMS)
    guide: bool = True  # whether the next move is shown without being asked for

    # What the learner is to do: one at most
    choices: list[Choice] = Field([], max_length=4)
    levers: list[MoveLever] = Field([], max_length=MAX_ITEMS)
    signal: Signalling | None = None
    traffic: list[Id] = Field([], max_length=MAX_ITEMS)
    restore: bool = False
    use: Order | None = None
    refused: bool = False  # `use` is meant to be refused

    # What the state must show as well
    shows: Pattern = Field({}, max_length=MAX_ITEMS)
    lacks: Pattern = Field({}, max_length=MAX_ITEMS)
    unless: Pattern = Field({}, max_length=MAX_ITEMS)  # the step is passed over as soon as this shows

    @property
    def has_task(self) -> bool:
        return bool(self.levers or self.signal or self.traffic or self.restore or self.use)

    @property
    def is_read(self) -> bool:
        """Whether it only waits for the learner to go on."""
        return not (self.has_task or self.choices or self.shows or self.lacks)

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        tasks = (self.choices, self.levers, self.signal, self.traffic, self.restore, self.use)
        if sum(map(bool, tasks)) > 1:
            raise ValueError("give only one of choices, levers, signal, traffic, restore and use")
        if self.choices and all(choice.but for choice in self.choices):
            raise ValueError("one choice must be right, and so have no but")
        if (self.refused and not self.use) or (self.use and self.use.instructor_only):
            raise ValueError("use must be a signaller's command")
        if any(move.notch != "neutral" and not move.sense for move in self.levers):
            raise ValueError("a lever off neutral needs its sense")
        return self


class Heading(Table):
    id: Annotated[str, StringConstraints(pattern=r"^[a-z0-9-]{1,30}$")]
    minutes: int = Field(ge=1, le=120)
    introduction: bool = False  # to another box, and so outside the course proper


def scene_of(steps: list[Step], index: int) -> range:
    """The steps that share their trains with this one."""
    starts = [0, *(at for at, step in enumerate(steps) if step.scene), len(steps)]
    return range(max(at for at in starts if at <= index), min(at for at in starts if at > index))
