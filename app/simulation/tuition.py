"""What a tutor remembers. `app.training.lessons` does the thinking."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class LessonState:
    step: int = 0
    entered: bool = False  # the step's own commands have been sent
    clearing: bool = False  # the last scene is still being put away
    ended: list[str] = field(default_factory=list)  # trains that have finished a movement in this scene
    obeyed: list[int] = field(default_factory=list)  # steps of this scene whose command has been sent
    mishap: dict[str, str] | None = None  # a `code` and its facts: only a fresh scene mends it
    refused: bool = False  # the learner's last command in this step
    moved: str = ""  # the lever that they last worked in this step
    choice: int | None = None  # their last wrong answer


@dataclass(slots=True)
class Move:
    """A route that the robot has given to a train, in a dry run."""

    train: str
    legs: list[str]
    set_ms: int
    judged: bool = False
    shadow: list[str] = field(default_factory=list)  # the legs with which the trainee repeated it
    behind: list[str] = field(default_factory=list)  # those of `legs` that its train has done with
    spent: list[str] = field(default_factory=list)  # and those of `shadow`


@dataclass(slots=True)
class Remark:
    time_ms: int
    verdict: str
    code: str
    facts: dict[str, str]


@dataclass(slots=True)
class DryRunState:
    moves: dict[str, Move] = field(default_factory=dict)  # by movement and origin, until its levers are back
    astray: list[str] = field(default_factory=list)  # legs of the copy that no train wants
    cuts: list[str] = field(default_factory=list)  # at a hump: those on their way that have been marked
    tally: dict[str, int] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)  # the latest
