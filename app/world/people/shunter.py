"""The shunter and his free points (AS-10). He works those whose manette in the box is at neutral."""

from dataclasses import dataclass, field

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.layout.station import Yard
from app.world.context import Context
from app.world.people.telephone import Telephone
from app.world.trains.track import Track

SHUNTER = "shunter"
THROWS_IN_MS = 5000  # with his walk from the last points


@dataclass(slots=True)
class YardState:
    lies: dict[str, str] = field(default_factory=dict)  # of the points that have ever moved
    held: list[str] = field(default_factory=list)  # by their manettes
    coming: dict[str, str] = field(default_factory=dict)  # by train, the nearest first: its siding
    last_in: dict[str, str] = field(default_factory=dict)  # by siding, the longest unused first: its train


class Shunter:
    def __init__(
        self, context: Context, yard: Yard, state: YardState, track: Track, phone: Telephone
    ) -> None:
        self._context = context
        self.yard = yard
        self.state = state
        self._track = track
        self._phone = phone
        self._way_in = context.station.places[yard.line].steps[-1].reverse

    def lie_of(self, points: str) -> str:
        return self.state.lies.get(points, "left")

    def on_manette(self, event: Event) -> None:
        held = self.state.held
        held[:] = [id for id in held if id != event.subject]
        if event.detail != "neutral":
            held.append(event.subject)
            self._throw(event.subject, event.detail)
        self._set_off()

    def on_train_entered(self, event: Event) -> None:
        train = self._track.trains.get(event.subject)
        if not (train and train.spans and self._track.head_step(train) is self._way_in):
            return
        siding = self.state.coming[train.id] = self._siding_for(train.label)
        self._context.bus.emit(Happened.SIDING_WANTED, train.id, siding)
        if held := [id for id in self._astray(siding) if id in self.state.held]:
            self._phone.ring(SHUNTER, "siding_held", train=train.id, siding=siding, points=", ".join(held))
        self._set_off()

    def on_train_gone(self, event: Event) -> None:
        wanted = self.state.coming.pop(event.subject, None)
        if wanted and event.kind is Happened.TRAIN_LEFT:
            siding = next(siding for siding in self.yard.ways if not self._astray(siding))
            self.state.last_in.pop(siding, None)
            self.state.last_in[siding] = event.subject
            self._context.bus.emit(Happened.SIDING_REACHED, event.subject, siding)
            self._phone.hang_up("siding_held", event.subject)
            if siding != wanted:
                self._phone.ring(SHUNTER, "wrong_siding", train=event.subject, siding=siding, wanted=wanted)
        self._set_off()

    def reach_points(self, _: str) -> None:
        if job := self._next_job():
            self._throw(*job)
        self._set_off()

    def _siding_for(self, label: str) -> str:
        """The one that the train's label names, or else the one that has gone longest without a train."""
        sidings, used = self.yard.sidings, list(self.state.last_in)
        named = [siding for siding in sidings if f" {siding} " in f" {label} "]
        return (named or [siding for siding in sidings if siding not in used] or used)[0]

    def _astray(self, siding: str) -> list[str]:
        return [id for id, lie in self.yard.ways[siding].items() if self.lie_of(id) != lie]

    def _next_job(self) -> tuple[str, str] | None:
        siding = next(iter(self.state.coming.values()), None)
        his = [id for id in self._astray(siding) if id not in self.state.held] if siding else []
        return (his[0], self.yard.ways[siding][his[0]]) if siding and his else None

    def _set_off(self) -> None:
        agenda = self._context.agenda
        if self._next_job() and not agenda.is_set(Timer.SHUNTER, SHUNTER):
            agenda.set_in(Timer.SHUNTER, SHUNTER, THROWS_IN_MS)

    def _throw(self, points: str, lie: str) -> None:
        if self.lie_of(points) != lie:
            self.state.lies[points] = lie
            self._context.bus.emit(Happened.SIDING_THROWN, points, lie)
