"""What happens, in the past tense. Box and world never call each other: they only hear these."""

from collections import deque
from enum import StrEnum, auto
from typing import NamedTuple


class Happened(StrEnum):
    """The words for each are under `event.<kind>`."""

    # In the box
    LEVER_MOVED = auto()
    CONTROL_WORKED = auto()  # any other control of a frame; its detail has words under `control`
    COLLAR_PUT = auto()
    COLLAR_TAKEN = auto()
    ROUTE_LOCKED = auto()
    ROUTE_RELEASED = auto()
    TIME_LOCK_STARTED = auto()
    TIME_LOCK_ENDED = auto()
    TIME_LOCK_SWITCHED = auto()
    SIGNAL_OVERDUE = auto()
    ROAD_BARRED = auto()
    ROAD_UNBARRED = auto()
    PERMIT_GIVEN = auto()
    PERMIT_ENDED = auto()
    SEAL_BROKEN = auto()
    RESEALED = auto()
    BREAKER_RESET = auto()
    REFUSED = auto()
    ROBOT_POSTED = auto()
    LESSON_STEP = auto()
    DRY_RUN_MARKED = auto()

    # On the wires from the box
    PLANE_SET = auto()
    SIGNAL_COMMANDED = auto()
    LINE_CLAIMED = auto()
    LINE_FREED = auto()
    SIDING_HELD = auto()
    MOTOR_SWITCHED = auto()
    PACE_WHISTLED = auto()

    # On the wires to the box
    POINTS_DETECTED = auto()
    DETECTION_LOST = auto()
    SECTION_OCCUPIED = auto()
    SECTION_CLEARED = auto()
    SIGNAL_PROVED = auto()
    PROOF_LOST = auto()
    ALARM_RAISED = auto()
    ALARM_ENDED = auto()
    SUPPLY_CHANGED = auto()
    LINE_OFFERED = auto()
    SIDING_THROWN = auto()

    # People and traffic, as the box hears of them
    CALL_MADE = auto()
    CALL_ANSWERED = auto()
    ORDER_CHANGED = auto()
    FLAG_POSTED = auto()
    FLAG_WITHDRAWN = auto()
    LINE_DESCRIBED = auto()
    SIDING_WANTED = auto()
    SIDING_REACHED = auto()
    CUT_SORTED = auto()
    MOVEMENT_CHANGED = auto()
    MOVEMENT_COMPLETED = auto()
    MOVEMENT_DIVERTED = auto()
    MOVEMENT_CANCELLED = auto()

    # Out of the signaller's sight: every kind from here on is secret
    BLADES_OPENED = auto()
    BLADES_CLOSED = auto()
    TRAIN_APPEARED = auto()
    TRAIN_STARTED = auto()
    TRAIN_STOPPED = auto()
    TRAIN_PACED = auto()
    TRAIN_ENTERED = auto()
    TRAIN_VACATED = auto()
    TRAIN_PASSED = auto()
    TRAIN_ARRIVED = auto()
    TRAIN_CHANGED = auto()
    TRAIN_DIVIDED = auto()
    TRAIN_LEFT = auto()
    TRAIN_REMOVED = auto()
    TRAIN_ANNOUNCED = auto()
    FAULT_PLANNED = auto()
    FAULT_BEGAN = auto()
    FAULT_ENDED = auto()
    INCIDENT = auto()


MOVEMENT_ENDS = (Happened.MOVEMENT_COMPLETED, Happened.MOVEMENT_DIVERTED, Happened.MOVEMENT_CANCELLED)

_KINDS = list(Happened)
_SECRET = frozenset(_KINDS[_KINDS.index(Happened.BLADES_OPENED) :])


class Event(NamedTuple):
    kind: Happened
    subject: str
    detail: str = ""
    by: str = ""
    facts: tuple[tuple[str, str], ...] = ()  # for those who read the log; as secret as the event, no more

    @property
    def secret(self) -> bool:
        """Whether only the instructor may read it."""
        return self.kind in _SECRET


class Bus:
    """Events wait here until the simulation hands them on, in the order that they happened."""

    def __init__(self) -> None:
        self.waiting: deque[Event] = deque()
        self.author = ""

    def emit(self, kind: Happened, subject: str, detail: str = "", /, **facts: str) -> None:
        self.waiting.append(Event(kind, subject, detail, "", tuple(facts.items())))

    def sign(self, kind: Happened, subject: str, detail: str = "", /, **facts: str) -> None:
        """Emit the direct doing of whoever sent the present command."""
        self.waiting.append(Event(kind, subject, detail, self.author, tuple(facts.items())))
