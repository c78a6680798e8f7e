"""What every frame is: the controls of one system, between a hand and the interlocking.

A frame owns its commands, its part of the state and its tables in the view. It keeps no safety rule of its
own: it can only ask the interlocking for less. `docs/architecture.md` says how to add one.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from app.interlocking.box import Permission
from app.interlocking.interlocking import Interlocking
from app.kernel.agenda import Agenda, Timer
from app.kernel.command import Command, Id, Note
from app.kernel.errors import InputError
from app.kernel.events import Bus, Event, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Keyed, Row, Whole, subject
from app.kernel.tomlfile import Table
from app.layout.model import Leg, Lever, Route, Sense
from app.layout.station import Station


class MoveLever(Command):
    """Work a lever or key towards a notch. `sense` may be left out when it is already off neutral."""

    do: Literal["lever"] = "lever"
    id: Id
    sense: Sense | None = None
    notch: Id


class Collar(Command):
    """Put a reminder collar on a lever, or take it off."""

    do: Literal["collar"] = "collar"
    id: Id
    on: bool = True
    note: Note = ""


class Goal(Enum):
    """What can be wanted of a leg, whatever the controls."""

    RELEASED = auto()
    LOCKED = auto()  # with its signal at stop
    OPEN = auto()


class Stroke(NamedTuple):
    leg: Leg
    goal: Goal


@dataclass(slots=True)
class FrameState:
    moved_by: dict[str, str] = field(default_factory=dict)
    collars: dict[str, str] = field(default_factory=dict)
    stuck: list[str] = field(default_factory=list)


OwnState = TypeVar("OwnState", bound=FrameState)
Listeners = dict[Happened, tuple[Callable[[Event], None], ...]]


class Frame(ABC, Generic[OwnState]):
    commands: ClassVar[tuple[type[Command], ...]] = (MoveLever, Collar)
    controls_entry: ClassVar[type[Table] | None] = None  # the form of its stations' `[controls]`
    notches: ClassVar[tuple[str, ...]] = ("neutral", "A", "C", "D")  # every frame takes at least these
    permissions: ClassVar[tuple[Permission, ...]] = tuple(Permission)  # the buttons that its boxes have
    describes: ClassVar[bool] = True  # whether they have buttons to describe a departure (PN-20)
    signal_releases: ClassVar[bool] = True  # whether each signal has a sealed release (PN-15)
    coloured: ClassVar[bool] = False  # whether its diagram has colours of its own, which `light` gives

    def __init__(
        self,
        interlocking: Interlocking,
        state: OwnState,
        agenda: Agenda,
        bus: Bus,
        settle: Callable[[], None],
    ) -> None:
        self.interlocking = interlocking
        self.box = interlocking.box
        self.station = interlocking.box.station
        self.state = state
        self.agenda = agenda
        self.bus = bus
        self.settle = settle  # lets the world answer between one notch and the next
        self.assemble()

    def assemble(self) -> None:
        """Builds the frame's own parts. It runs for a restored shift too, so it must not change the state."""

    @staticmethod
    @abstractmethod
    def at_rest(station: Station) -> OwnState:
        """Also checks the station's `[controls]`, and raises `InputError` with the line."""

    @staticmethod
    @abstractmethod
    def full_stroke(leg: Leg) -> str:
        """The last notch of a leg's lever."""

    @staticmethod
    def look(station: Station) -> str:
        """`lamps` is an illuminated diagram. Any other is a painted board, in `css/diagram/looks/`."""
        return "lamps"

    @staticmethod
    def fittings(station: Station) -> dict[str, Any]:
        """What its template and its script need to know, as `plan.controls`."""
        return {}

    @abstractmethod
    def notch_of(self, lever: Lever) -> str: ...

    @abstractmethod
    def move(self, lever: Lever, sense: Sense | None, notch: str) -> Refusal | None:
        """Work a lever as far towards a notch as it will go."""

    def leg_of(self, lever: Lever) -> Leg | None:
        return self.box.held(lever.legs.values())

    def tied(self, leg: Leg) -> tuple[Leg, ...]:
        """The held legs that one control lets go together, its own first. Mostly there is only that one."""
        return (leg,)

    def why_held(self, leg: Leg) -> Refusal | None:
        return next(filter(None, map(self.interlocking.why_held, self.tied(leg))), None)

    def is_spent(self, leg: Leg) -> bool:
        """Whether a control has seen its train go, and could now be put back."""
        return any(self.box.lock_of(each).used for each in self.tied(leg)) and not self.why_held(leg)

    # The door

    def check(self, command: Command) -> None:
        """Raises `InputError` if one of its own commands names what does not exist."""
        if isinstance(command, MoveLever | Collar) and command.id not in self.station.levers:
            raise InputError("unknown_thing", thing="lever", id=command.id)
        if isinstance(command, MoveLever):
            self.check_notch(command.notch)
            if command.notch != "neutral" and not (
                command.sense or self.leg_of(self.station.levers[command.id])
            ):
                raise InputError("sense_needed", id=command.id)

    def check_notch(self, notch: str) -> None:
        if notch not in self.notches:
            raise InputError("unknown_notch", id=notch, known=", ".join(self.notches))

    def positions_for(self, command: Command) -> frozenset[str]:
        """Any one of these may send it. Empty if it is anyone's."""
        if isinstance(command, MoveLever | Collar):
            return frozenset({self.station.levers[command.id].position})
        return frozenset()

    def positions_with_levers(self) -> frozenset[str]:
        return frozenset(lever.position for lever in self.station.levers.values())

    def platform_keeper(self) -> str | None:
        """The position that admits a second train (NA-3), unless that is left to the signaller."""
        return None

    def act(self, command: Command) -> Refusal | None:
        if isinstance(command, MoveLever):
            return self.move(self.station.levers[command.id], command.sense, command.notch)
        if isinstance(command, Collar) and command.on:
            self.state.collars[command.id] = command.note
            self.bus.sign(Happened.COLLAR_PUT, command.id, command.note)
        elif isinstance(command, Collar) and self.state.collars.pop(command.id, None) is not None:
            self.bus.sign(Happened.COLLAR_TAKEN, command.id)
        return None

    def is_waiting(self, refusal: Refusal) -> bool:
        """Whether a lever has only halted for a proof that is on its way, and so is no mistake."""
        return refusal.code == "signal_not_at_stop" and refusal.facts["signal"] in self.box.state.travelling

    def why_not_wound(self, points: str) -> Refusal | None:
        """What the pointsman lacks before he can be sent to wind points by hand."""
        return None

    # For those who think in routes: the adviser, the assistant and the robot

    def open_notch(self, leg: Leg) -> str:
        """The notch that opens a leg. Mostly it is the full stroke."""
        return self.full_stroke(leg)

    def commands_for(self, stroke: Stroke) -> list[Command]:
        """What is still to be sent, in order, to bring a leg to a goal. Empty once it is there."""
        leg, lever = stroke.leg, self.station.levers[stroke.leg.lever]
        notch = {Goal.RELEASED: "neutral", Goal.LOCKED: "A", Goal.OPEN: self.open_notch(leg)}[stroke.goal]
        if (self.notch_of(lever) if self.leg_of(lever) is leg else "neutral") == notch:
            return []
        return [MoveLever(id=lever.id, sense=leg.sense, notch=notch)]

    def arrange(self, route: Route, strokes: list[Stroke]) -> list[Stroke]:
        """A route's strokes come farthest first. Controls that need another order give it here."""
        return strokes

    def preliminaries(self, leg: Leg) -> list[Command]:
        """What another position has still to do before a leg is set, such as giving its consent."""
        return []

    def invited(self) -> list[Leg]:
        """Legs for which another position has done that, and so has asked for them."""
        return []

    def chores(self) -> list[Command]:
        """What a tidy signaller would do now, apart from routes."""
        return []

    def why_barred(self, leg: Leg) -> Refusal | None:
        """Why the controls themselves will not set a leg, whatever the interlocking says.

        The adviser and the robot then look for another way. So a step that `commands_for` supplies is no bar:
        refuse for want of it in `move`.
        """
        return self.collar_on(leg.lever)

    def instruction(self, leg: Leg) -> dict[str, Any] | None:
        """How a person is told to set a leg. None if it has no control of its own."""
        return {"id": leg.lever, "sense": leg.sense, "notch": self.open_notch(leg)}

    def instructions(self, route: Route) -> list[dict[str, Any]]:
        return [told for leg in route.legs[::-1] if (told := self.instruction(leg))]

    # Wiring and view

    def listeners(self) -> Listeners:
        """They hear each event after the interlocking has."""
        return dict.fromkeys((Happened.FAULT_BEGAN, Happened.FAULT_ENDED), (self._on_fault,))

    def timers(self) -> dict[Timer, Callable[[str], None]]:
        return {}

    def tables(self) -> dict[str, Keyed | Whole]:
        fitted = [lever.id for lever in self.station.fitted_levers]
        return {
            "levers": Keyed(fitted, self.lever_row, {Happened.LEVER_MOVED: subject}),
            "collars": Whole(
                lambda: {id: {"note": note} for id, note in self.state.collars.items()},
                (Happened.COLLAR_PUT, Happened.COLLAR_TAKEN),
            ),
        }

    def light(self, section: str) -> str:
        """LA-5: what a window of a coloured diagram shows, as drawn by `css/diagram/lights.css`."""
        return "dark"

    def lever_row(self, id: str) -> Row:
        lever = self.station.levers[id]
        leg = self.leg_of(lever)
        return {"sense": leg and leg.sense.value, "notch": self.notch_of(lever)}

    # Shared by the frames' own strokes

    def collar_on(self, lever_id: str) -> Refusal | None:
        return refuse("collar", lever=lever_id) if lever_id in self.state.collars else None

    def stuck(self, lever_id: str) -> Refusal | None:
        return refuse("lever_stuck", lever=lever_id) if lever_id in self.state.stuck else None

    def moved(self, leg: Leg, notch: str) -> None:
        self.state.moved_by[leg.lever] = self.bus.author
        self.bus.sign(
            Happened.LEVER_MOVED, leg.lever, notch if notch == "neutral" else f"{leg.sense} {notch}"
        )
        self.settle()

    def look_soon(self, _: Event | None = None) -> None:
        """Rings `Timer.FRAME` within the instant, but only once the signals have answered."""
        self.agenda.set_in(Timer.FRAME, "", 0)

    def _on_fault(self, event: Event) -> None:
        if event.detail == Fault.LEVER_LOCK and event.kind is Happened.FAULT_BEGAN:
            self.state.stuck.append(event.subject)
        elif event.detail == Fault.LEVER_LOCK:
            self.state.stuck.remove(event.subject)


AnyFrame = Frame[Any]
