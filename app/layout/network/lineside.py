"""A network's signals, platforms and lines. Each signal is a place too, so that it can name a route."""

from itertools import takewhile

from app.layout.model import Place, PlaceKind, Signal, SignalKind, Step
from app.layout.network.schema import JOINT, LINE, NetworkFile
from app.layout.network.wiring import Wiring, by_id
from app.layout.schema import DrawingError
from app.layout.track import place_along, plain_sections, plain_track


def is_main(signal: Signal | None) -> bool:
    return signal is not None and signal.kind is SignalKind.MAIN


def run_to_signal(last: Step) -> list[Step] | None:
    """The steps after `last`, up to a main signal or the end of the track.

    None if points or the back of a main signal come first: a train could go there only over a route.
    """
    steps = [last]
    for step in plain_track(last):
        if step is not last:
            if is_main(step.signal):
                return steps[1:]
            if is_main(steps[-1].reverse.signal):
                return None
            steps.append(step)
    return None if steps[-1].exits else steps[1:]


class Lineside:
    def __init__(self, file: NetworkFile, wiring: Wiring) -> None:
        self._wiring = wiring
        by_id("signals", (signal.id for signal in file.signals))
        self.signals = {entry.id: self._signal(file, index) for index, entry in enumerate(file.signals)}
        self.places: dict[str, Place] = {}
        for index, platform in enumerate(file.platforms):
            self._add(self._platform(file, index), ("platforms", index))
            self.places[platform.id].group = platform.group or platform.id
        self.platform_on = {place.id: place for place in self.places.values()}  # by track circuit
        self.line_on: dict[str, Place] = {}
        for node in file.nodes:
            if node.kind == LINE:
                line = self._line(node.id)
                self._add(line, wiring.entry_of(node.id))
                self.line_on.update(dict.fromkeys(line.sections, line))
        for index, signal in enumerate(self.signals.values()):
            self._add(Place(signal.id, PlaceKind.NODAL, signal.at), ("signals", index))
            signal.approach = plain_sections(self._wiring.sections, signal.step.reverse.exits[0].onto)
            if signal.kind is SignalKind.BLOCK:
                self._cover(signal, index)

    def place_before(self, signal: Signal) -> Place:
        """Where a train that waits at a signal is said to be."""
        line = self.line_on.get(signal.approach[0])
        if line and line.steps[-1].exits and line.steps[-1].exits[0].onto is signal.step:
            return line
        near = (self.platform_on.get(section) for section in signal.approach[:2])
        return next(filter(None, near), self.places[signal.id])

    def _add(self, place: Place, entry: tuple[str | int, ...]) -> None:
        if self.places.setdefault(place.id, place) is not place:
            raise DrawingError("duplicate_id", entry, id=place.id)

    def _signal(self, file: NetworkFile, index: int) -> Signal:
        entry = file.signals[index]
        step = self._wiring.step_from(entry.guards, ("signals", index))
        if step.signal or self._wiring.nodes[entry.guards[0]].kind != JOINT:
            raise DrawingError("signal_not_at_joint", ("signals", index), signal=entry.id)
        faces = "right" if step.start < step.end else "left"
        step.signal = Signal(entry.id, SignalKind(entry.kind), step.start, faces, step, entry.sight_m, False)
        return step.signal

    def _platform(self, file: NetworkFile, index: int) -> Place:
        entry = file.platforms[index]

        def along(first: Step) -> tuple[Step, ...]:
            return tuple(takewhile(lambda step: step.piece.section == entry.id, plain_track(first)))

        forth = along(along(self._wiring.step_from(entry.on, ("platforms", index)))[-1].reverse)
        back = along(forth[-1].reverse)
        if self._wiring.sections[entry.id].points or forth[-1].leaves_by or back[-1].leaves_by:
            raise DrawingError("place_not_plain", ("platforms", index), place=entry.id)
        stops = [road[-1] for road in (forth, back) if road[-1].exits and run_to_signal(road[-1]) is not None]
        # From the buffer stop if there is one, and otherwise the way that a train can leave.
        steps = min(forth, back, key=lambda road: (not road[-1].exits, road[-1] not in stops, road[0].start))
        place = place_along(entry.id, PlaceKind.PLATFORM, steps)
        place.stops, place.inbound = tuple(stops), steps[-1] in stops
        return place

    def _line(self, node_id: str) -> Place:
        """From the edge to the first signal that faces inwards, or else to the first points."""
        (first,) = self._wiring.leaving[node_id].values()
        steps = tuple(
            takewhile(
                lambda step: not (is_main(step.signal) or self._wiring.sections[step.piece.section].points),
                plain_track(first),
            )
        )
        if not steps:
            raise DrawingError("line_without_circuit", self._wiring.entry_of(node_id), place=node_id)
        place = place_along(node_id, PlaceKind.LINE, steps)
        place.inbound = any(is_main(way.onto.signal) for way in steps[-1].exits)
        return place

    def _cover(self, signal: Signal, index: int) -> None:
        beyond = list(plain_track(signal.step))
        on_a_line = beyond[-1].leaves_by and signal.step.piece.section in self.line_on
        if not on_a_line or any(is_main(step.signal) or step.reverse.signal for step in beyond[1:]):
            raise DrawingError("stray_signal", ("signals", index), signal=signal.id)
        signal.block = plain_sections(self._wiring.sections, signal.step)
