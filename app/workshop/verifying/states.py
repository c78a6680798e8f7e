"""Every state that a small box can reach with two trains, the nearest first.

The frame, the interlocking, the point machines and the lamps are the real ones. `docs/verify.md` says what is
abstracted, and when two states count as one.
"""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, fields
from functools import cache, partial
from operator import attrgetter
from typing import Any, NamedTuple

from app.frames.frame import Goal
from app.kernel.events import Happened
from app.layout.model import Leg, Place, PlaceKind, Signal
from app.workshop.verifying.bench import Bench, Mark
from app.workshop.verifying.findings import Findings, Topic
from app.workshop.verifying.memory import reader_of
from app.workshop.verifying.survey import Survey
from app.workshop.verifying.tokens import Tokens, Trains, WreckError

TRAINS = 2
MAX_LEVERS = 7
MAX_STATES = 30_000

# Who moved a lever, the clock, and the notch of one that is over; then what the key has in another form.
_FORGOTTEN = {"moved_by", "until_ms", "used", "call", "put_back"}
_FORGOTTEN |= {"planes", "detected", "proved", "commanded", "occupied"}

Action = Callable[[], Trains | None]  # None if nothing comes of it


class _Node(NamedTuple):
    mark: Mark
    trains: Trains
    too_near: dict[Signal, int]  # closed in the face of a train, which may run past it until that time


@dataclass(frozen=True, slots=True)
class Explored:
    states: int
    is_whole: bool


class Explorer:
    def __init__(self, bench: Bench, survey: Survey, findings: Findings) -> None:
        self._bench = bench
        self._findings = findings
        self._station = bench.station
        self._tokens = Tokens(bench)
        self._legs = list(dict.fromkeys(leg for route in survey.routes for leg in route.legs))

    def explore(self, report: Callable[[int, int], None]) -> Explored:
        """Stops at the first wreck. No sequence of fewer actions leads to one."""
        bench = self._bench
        bench.rewind(bench.rest)
        queue, seen = deque([_Node(bench.rest, (), {})]), {self._key((), {})}
        try:
            while queue and len(seen) < MAX_STATES:
                report(len(seen) - len(queue), len(seen))
                for trains, too_near in self._outcomes(queue.popleft()):
                    if (key := self._key(trains, too_near)) not in seen:
                        seen.add(key)
                        queue.append(_Node(bench.mark(), trains, too_near))
        except WreckError as wreck:
            self._findings.expect(Topic.STATES, wreck.code, False, **wreck.facts)
            return Explored(len(seen), is_whole=False)
        finally:
            self._findings.checks[Topic.STATES] += len(seen)
        return Explored(len(seen), is_whole=not queue)

    def _outcomes(self, node: _Node) -> Iterator[tuple[Trains, dict[Signal, int]]]:
        """The box is left in each state that one action leads to, in turn."""
        bench = self._bench
        bench.rewind(node.mark)
        stopped_ms = bench.simulation.now_ms + self._station.rules.time_lock_ms
        beckoned = {t.signal: stopped_ms for t in node.trains if t.signal and bench.is_open(t.signal)}
        running_until = node.too_near | beckoned
        for action in self._actions(node):
            bench.rewind(node.mark)
            if (trains := action()) is None:
                continue
            bench.settle()
            for event in bench.events:
                if event.kind is Happened.BLADES_OPENED and any(event.subject in t.lies for t in trains):
                    raise WreckError("points_moved", points=event.subject)
            too_near = {
                signal: until_ms
                for signal, until_ms in running_until.items()
                if until_ms > bench.simulation.now_ms
                and not bench.is_open(signal)
                and any(train.signal is signal for train in trains)
            }
            yield trains if too_near else self._tokens.forget_idle(trains), too_near

    def _actions(self, node: _Node) -> Iterator[Action]:
        bench, tokens, trains = self._bench, self._tokens, node.trains
        empty = [place for place in tokens.starts if len(trains) < TRAINS and tokens.has_room(place, trains)]
        in_play = [place for place in empty if tokens.is_in_play(place, trains)]
        others: list[Action] = [
            *(partial(tokens.appear, place, trains) for place in in_play),
            *self._moves(node),
        ]
        if node.too_near or bench.state.box.time_locks:
            others.append(partial(self._let_time_pass, trains))
        held = bench.frame.box.held_legs()
        others += [partial(self._put_back, trains, leg) for leg in held]
        others += [partial(self._ask_for_signal, trains, leg) for leg in held if leg.signal]
        levers_over = {leg.lever for leg in held}
        for leg in self._legs:
            if leg.lever in levers_over:
                continue
            yield partial(self._set, node, leg, [])
            if bench.trace is not node.mark.trace:  # it went over
                # A train may have been standing, all along, at a place that this lever brings into play.
                ends = [end for end in (leg.origin, leg.destination) if end in empty and end not in in_play]
                yield from (partial(self._set, node, leg, [end]) for end in ends)
                if len(ends) == TRAINS and not trains:
                    yield partial(self._set, node, leg, ends)
        yield from others

    def _moves(self, node: _Node) -> Iterator[Action]:
        tokens = self._tokens
        for train in node.trains:
            others, signal = tuple(other for other in node.trains if other is not train), train.signal
            if train.rear:
                yield partial(tokens.draw_tail_in, train, others)
                continue
            if not signal or self._bench.is_open(signal) or signal in node.too_near:
                yield partial(tokens.go_on, train, others)
            place = tokens.place_under(train)
            if place and place.kind is PlaceKind.SAS and signal not in node.too_near:
                yield partial(tuple, (*others, train.turned()))

    def _set(self, node: _Node, leg: Leg, trains_at: list[Place]) -> Trains | None:
        bench, trains = self._bench, node.trains
        for place in trains_at:
            trains = self._tokens.appear(place, trains)
        return None if bench.work(leg, Goal.OPEN) and bench.forget_refusals(node.mark) else trains

    def _put_back(self, trains: Trains, leg: Leg) -> Trains | None:
        """A lever that is held, and closes no signal, might as well be left where it was."""
        bench = self._bench
        bench.work(leg, Goal.RELEASED)
        has_closed = any(event.kind is Happened.SIGNAL_COMMANDED for event in bench.events)
        return trains if has_closed or not bench.holds(leg) else None

    def _ask_for_signal(self, trains: Trains, leg: Leg) -> Trains | None:
        """Afresh, and with every lever that it reads over."""
        bench, box = self._bench, self._bench.frame.box
        for each in reversed(box.chain_from(leg)):
            if box.lock_of(each).put_back:
                bench.work(each, Goal.LOCKED)
            bench.work(each, Goal.OPEN)
        return trains if bench.events else None

    def _let_time_pass(self, trains: Trains) -> Trains:
        self._bench.wait(self._station.rules.time_lock_ms)
        return trains

    def _key(self, trains: Trains, too_near: dict[Signal, int]) -> Hashable:
        """Points count only while a lever or a train has to do with them."""
        state, station = self._bench.state, self._station
        box = state.box
        in_play = {id for leg in box.locks for id in station.legs[leg].lies}
        for section in (*box.occupied, *(id for trail in box.trails.values() for id in trail)):
            in_play.update(station.sections[section].points)
        return (
            frozenset(trains),
            frozenset(too_near),
            tuple([lie if id in in_play else None for id, lie in box.planes.items()]),
            tuple(box.commanded.values()),
            _frozen(box),
            _frozen(state.frame),
        )


def _frozen(thing: Any) -> Hashable:
    if isinstance(thing, list):
        return tuple(thing)
    if isinstance(thing, dict):
        return frozenset([(key, _frozen(value)) for key, value in thing.items()])
    if read := _remembered(thing.__class__):
        return tuple([value if value is True else _frozen(value) if value else None for value in read(thing)])
    return thing  # type: ignore[no-any-return]


@cache
def _remembered(kind: type) -> Callable[[Any], tuple[Any, ...]] | None:
    if not reader_of(kind):
        return None
    # The name makes it a tuple, however few the fields.
    return attrgetter("__class__.__name__", *(f.name for f in fields(kind) if f.name not in _FORGOTTEN))
