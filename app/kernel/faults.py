"""The catalogue of faults, each with the kind of thing that it strikes. See `docs/faults.md`."""

from enum import StrEnum, auto
from functools import cached_property


class Thing(StrEnum):
    POINTS = auto()
    SECTION = auto()
    SIGNAL = auto()
    LEVER = auto()
    LINE = auto()
    TRAIN = auto()
    BOX = auto()  # its ids are BUZZER and SUPPLY


BUZZER = "buzzer"
SUPPLY = "supply"


class Fault(StrEnum):
    POINTS_GAPING = auto()
    POINTS_JAMMED = auto()
    POINTS_SLOW = auto()
    POINTS_UNDETECTED = auto()
    POINTS_BREAKER = auto()
    POINTS_FUSE = auto()
    POINTS_CROSSED_WIRES = auto()
    SECTION_OCCUPIED = auto()
    SECTION_FLICKERING = auto()
    SECTION_BLIND = auto()
    SECTION_LAMP = auto()
    SIGNAL_WONT_CLEAR = auto()
    SIGNAL_STUCK = auto()
    SIGNAL_FILAMENT = auto()
    SIGNAL_DARK = auto()
    LEVER_LOCK = auto()
    LINE_ANNOUNCEMENT = auto()
    LINE_BLOCKED = auto()
    TRAIN_FAILED = auto()
    TRAIN_DIVIDED = auto()
    TRAIN_TOO_LONG = auto()
    TRAIN_PASSES_RED = auto()
    TRAIN_RUNAWAY = auto()
    BOX_BUZZER = auto()
    BOX_SUPPLY = auto()

    @cached_property
    def strikes(self) -> Thing:
        return Thing(self.partition("_")[0])

    @property
    def needs_fuses(self) -> bool:
        return self in (Fault.POINTS_FUSE, Fault.POINTS_CROSSED_WIRES)

    @property
    def fails_safe(self) -> bool:
        """Whether the interlocking alone keeps trains apart while it lasts, whatever the signaller does."""
        return self not in _WRONG_SIDE


_WRONG_SIDE = frozenset(
    {
        Fault.SECTION_BLIND,
        Fault.SIGNAL_STUCK,
        Fault.LINE_BLOCKED,
        Fault.TRAIN_PASSES_RED,
        Fault.TRAIN_RUNAWAY,
    }
)
