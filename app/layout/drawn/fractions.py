"""Fractions (PN-1): every path from one place to the next, found from the track graph."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from app.layout.drawn.graph import Graph
from app.layout.drawn.places import gates_of
from app.layout.geometry import as_written
from app.layout.model import Leg, Lies, Place, PlaceKind, Sense, Signal, SignalKind, Step
from app.layout.schema import DrawingError
from app.layout.track import sections_of

MAX_LEGS = 4000
MAX_SEARCH_STEPS = 200_000

_Select = Callable[[list[Leg]], set[Leg]]


def find_legs(
    graph: Graph,
    places: dict[str, Place],
    excluded: list[Lies],
    keep_idle: bool,
    select: _Select,
) -> list[Leg]:
    """Both senses of every fraction, each linked to the legs before and after it.

    A path that needs all the lies of one of `excluded` is not a fraction. An idle one runs against a
    line's direction both ways. `select` has the last word on which are kept.
    """
    return _Search(graph, places).legs(excluded, keep_idle, select)


class _Search:
    def __init__(self, graph: Graph, places: dict[str, Place]) -> None:
        self._graph = graph
        self._places = places
        self._by_section = {section: place for place in places.values() for section in place.sections}
        self._by_joint = {place.at: place for place in places.values() if place.kind is PlaceKind.NODAL}
        self._steps_taken = 0
        self._gate_beyond: dict[Leg, Step | None] = {}

    def legs(self, excluded: list[Lies], keep_idle: bool, select: _Select) -> list[Leg]:
        legs = []
        for place in self._places.values():
            for gate in gates_of(self._graph, place):
                for leg in self._from(place, gate):
                    to = leg.destination
                    wanted = keep_idle or (place.inbound and to.outbound) or (to.inbound and place.outbound)
                    if wanted and not any(leg.lies.items() >= set(lies) for lies in excluded):
                        legs.append(leg)
                    if len(legs) > MAX_LEGS:
                        raise DrawingError("too_many_levers", ("tracks",), limit=MAX_LEGS // 2)
        kept = select(legs)
        legs = [leg for leg in legs if leg in kept]
        self._link(legs)
        return legs

    def _from(self, origin: Place, gate: Step) -> Iterator[Leg]:
        paths: list[tuple[tuple[Step, ...], Lies]] = [((gate,), ())]
        while paths:
            steps, lies = paths.pop()
            last = steps[-1]
            self._steps_taken += 1
            if self._steps_taken > MAX_SEARCH_STEPS:
                raise DrawingError("too_many_paths", ("tracks",), limit=MAX_SEARCH_STEPS)
            if last.end in self._graph.spurs:
                continue
            if not last.exits:
                raise DrawingError("loose_end", self._track_at(last), at=as_written(last.end))
            beyond = last.exits[0].onto
            if destination := self._by_joint.get(last.end) or self._by_section.get(beyond.piece.section):
                if destination is origin:
                    raise DrawingError("track_loops", self._track_at(last), at=as_written(last.end))
                yield self._leg(origin, destination, steps, lies)
                continue
            # A loop that does not come back to its own place comes back to points already passed.
            if last.exits[0].trailing + last.exits[0].facing and any(s.end == last.end for s in steps[:-1]):
                raise DrawingError("track_loops", self._track_at(last), at=as_written(last.end))
            needed = dict(lies)
            for way in reversed(last.exits):
                met = way.trailing + way.facing
                # Points on one plane cannot lie both ways at once, so some paths are not routes.
                if all(needed.get(points, lie) == lie for points, lie in met):
                    paths.append(((*steps, way.onto), lies + met))

    def _track_at(self, step: Step) -> tuple[str, int]:
        tracks = self._graph.drawing.track_of
        return "tracks", next((index for segment, index in tracks.items() if step.end in segment), 0)

    def _leg(self, origin: Place, destination: Place, steps: tuple[Step, ...], lies: Lies) -> Leg:
        inside: list[Step] = []
        beyond: Step | None = steps[-1].exits[0].onto
        while beyond and beyond.piece.section in destination.sections:
            inside.append(beyond)
            beyond = beyond.exits[0].onto if beyond.exits else None
        next_signal: Signal | None = beyond.signal if beyond else None
        for index, step in enumerate(inside):
            if index and step.signal and step.signal.kind is SignalKind.BLOCK:
                next_signal = step.signal
                inside = inside if destination.is_two_way_line else inside[:index]
                break
        sense = Sense.ODD if steps[0].start < steps[-1].end else Sense.EVEN
        leg = Leg(
            origin,
            destination,
            steps,
            dict(lies),
            sections_of(steps),
            sections_of(inside),
            next_signal,
            sense,
        )
        self._gate_beyond[leg] = beyond
        return leg

    def _link(self, legs: list[Leg]) -> None:
        from_gate: dict[Step | None, list[Leg]] = defaultdict(list)
        for leg in legs:
            from_gate[leg.steps[0]].append(leg)
            leg.origin.departures += (leg,)
            leg.destination.arrivals += (leg,)
        for leg in legs:
            leg.onward = tuple(from_gate[self._gate_beyond[leg]])
            leg.opposing = tuple(
                other for other in leg.destination.arrivals if other.steps[-1] is not leg.steps[-1]
            )
            for onward in leg.onward:
                onward.feeders += (leg,)
