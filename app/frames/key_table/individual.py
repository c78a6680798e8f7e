"""The individual levers on top of the table (AS-7), and the distants' manettes in its margin (AS-6)."""

from app.frames.key_table.commands import MoveSignalLever, WorkDistant
from app.interlocking.interlocking import Interlocking
from app.kernel.command import Command
from app.kernel.events import Bus, Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg, Signal, SignalKind


class IndividualLevers:
    def __init__(self, interlocking: Interlocking, bus: Bus) -> None:
        self._interlocking = interlocking
        self._box = interlocking.box
        self._bus = bus
        signals = self._box.station.signals
        self.signals = [id for id, signal in signals.items() if signal.legs]
        self.distants = [id for id, signal in signals.items() if signal.kind is SignalKind.DISTANT]

    def move_points(self, points: str, lie: str) -> Refusal | None:
        if self._box.state.planes[points] == lie:
            return None
        refusal = self._interlocking.move_plane(points, lie)
        if not refusal:
            self._bus.sign(Happened.CONTROL_WORKED, points, f"points_lever_{lie}")
        return refusal

    def call_signal(self, signal: Signal) -> Refusal | None:
        """The lever keeps to the path that it found: if a plane then moves, the signal closes."""
        box = self._box
        if self.path_of(signal):
            return None
        planes = box.state.planes
        leg = next((leg for leg in signal.legs if leg.lies.items() <= planes.items() and leg.usable), None)
        if leg is None:
            return refuse("no_path", signal=signal.id)
        if other := box.locked(self._same_roads(leg)):
            return self._over(other) if box.lock_of(other).loose else refuse("road_in_use", signal=signal.id)
        self._interlocking.join_up(leg)
        self._bus.sign(Happened.CONTROL_WORKED, signal.id, "signal_lever_over")
        return None

    def restore_signal(self, signal: Signal) -> None:
        if leg := self.path_of(signal):
            self._interlocking.let_go(leg)
            self._bus.sign(Happened.CONTROL_WORKED, signal.id, "signal_lever_back")

    def path_of(self, signal: Signal) -> Leg | None:
        """The leg that a signal's lever has made up, while that lever is over."""
        return self._loose_among(signal.legs)

    def why_in_the_way(self, leg: Leg) -> Refusal | None:
        """A signal's lever holds its road's plane, against which the key's cam would have to push."""
        other = self._loose_among(self._same_roads(leg))
        return self._over(other) if other else None

    def work_distant(self, id: str, on: bool) -> None:
        if on != (id in self._box.state.called_distants):
            self._interlocking.call_distant(id, on)
            self._bus.sign(Happened.CONTROL_WORKED, id, "distant_opened" if on else "distant_closed")

    def chores(self) -> list[Command]:
        """A distant covers a train that is beyond it. A signal's lever goes back when no train is there."""
        box, signals = self._box, self._box.station.signals
        due: list[Command] = []
        for id in self.distants:
            is_free = not box.first_occupied([signals[id].step.piece.section])
            if is_free != (id in box.state.called_distants):
                due.append(WorkDistant(id=id, on=is_free))
        for id in self.signals:
            leg = self.path_of(signals[id])
            if leg and not (box.is_open(signals[id]) and box.first_occupied(leg.origin.sections)):
                due.append(MoveSignalLever(id=id, on=False))
        return due

    def _same_roads(self, leg: Leg) -> tuple[Leg, ...]:
        """Those that the planes alone would let stand beside it."""
        both_senses = self._box.station.levers[leg.lever].legs.values()
        return *both_senses, *leg.opposing, *(leg.signal.legs if leg.signal else ())

    def _loose_among(self, legs: tuple[Leg, ...]) -> Leg | None:
        locks = self._box.state.locks
        return next((leg for leg in legs if leg.id in locks and locks[leg.id].loose), None)

    def _over(self, leg: Leg) -> Refusal:
        return refuse("signal_lever_over", signal=leg.signal.id if leg.signal else leg.origin.id)
