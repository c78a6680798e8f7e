"""What the box remembers, and the questions that every rule asks of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum, auto
from functools import lru_cache

from app.layout.model import Aspect, Leg, PlaceKind, Signal, SignalKind
from app.layout.station import Station


class Call(IntEnum):
    """How much a locked leg asks of the signal that covers it."""

    NONE = 0
    PROCEED = 1
    FULL = 2  # and take off the warning


class Permission(StrEnum):
    SET_BACK = auto()
    LONG_TRAIN = auto()
    CROSSING = auto()
    SECOND_TRAIN = auto()


@dataclass(slots=True)
class Lock:
    """A locked leg. The fields from `offered` on concern the signal at its start, if it has one."""

    call: Call = Call.NONE
    thrown: bool = True  # its points have been sent over; until then it only keeps other legs out
    loose: bool = False  # made up by hand (AS-7): it gives a signal a path, and locks nothing
    used: bool = False  # a train has been over it
    offered: bool = False  # the signal has opened, and no train has taken it yet
    passing: bool = False  # a move is going past the signal, which waits for the last wheel
    put_back: bool = False  # by a track circuit: it stays at stop until it is called afresh
    admitted: bool = False  # may lead into an occupied platform
    long_train: bool = False
    lifted: list[str] = field(default_factory=list)  # occupied circuits that its signal may overlook, once


@dataclass(slots=True)
class TimeLock:
    legs: list[str]
    until_ms: int


@dataclass(slots=True)
class BoxState:
    planes: dict[str, str]
    detected: dict[str, str | None]
    commanded: dict[str, Aspect]
    proved: dict[str, Aspect | None]
    occupied: list[str] = field(default_factory=list)
    powered: bool = True
    warnings: list[tuple[str, str]] = field(default_factory=list)  # alarms that the equipment raises itself
    locks: dict[str, Lock] = field(default_factory=dict)
    trails: dict[str, list[str]] = field(default_factory=dict)  # by released leg: circuits still held
    time_locks: dict[str, TimeLock] = field(default_factory=dict)  # by signal
    time_lock_on: bool = True
    short_moves: list[str] = field(default_factory=list)  # signals that have measured one
    permits: list[tuple[Permission, str]] = field(default_factory=list)
    cancelled_sections: list[str] = field(default_factory=list)
    released_signals: list[str] = field(default_factory=list)
    held_signals: list[str] = field(default_factory=list)  # released, and for more than one train
    travelling: list[str] = field(default_factory=list)  # mechanical signals that have not had time to obey
    called_distants: list[str] = field(default_factory=list)
    barred: list[str] = field(default_factory=list)  # places towards which no signal opens
    humping: list[str] = field(default_factory=list)  # signals that are off for pushing, over no route
    due_normal: list[str] = field(default_factory=list)  # planes waiting to go back to normal

    @classmethod
    def at_rest(cls, station: Station) -> "BoxState":
        planes = {id: points.at_rest for id, points in station.points.items()}
        stop = dict.fromkeys(station.signals, Aspect.STOP)
        return cls(planes, dict(planes), stop, dict(stop))


@lru_cache(maxsize=32)
def _legs_by_section(station: Station) -> dict[str, list[Leg]]:
    found = defaultdict(list)
    for leg in station.legs.values():
        for section in (*leg.sections, *leg.berth):
            found[section].append(leg)
    return {section: found[section] for section in station.sections}


@lru_cache(maxsize=32)
def _legs_by_points(station: Station) -> dict[str, list[Leg]]:
    return {id: [leg for leg in station.legs.values() if id in leg.lies] for id in station.points}


class Box:
    def __init__(self, station: Station, state: BoxState) -> None:
        self.station = station
        self.state = state
        self._legs_by_section = _legs_by_section(station)
        self._legs_by_points = _legs_by_points(station)

    def occupied(self, section: str) -> bool:
        """As the locking takes it: a circuit cancelled under seal counts as clear (PN-15)."""
        return section in self.state.occupied and section not in self.state.cancelled_sections

    def first_occupied(self, sections: Iterable[str], but: Iterable[str] = ()) -> str | None:
        occupied, cancelled = self.state.occupied, self.state.cancelled_sections
        for section in sections:
            if section in occupied and section not in cancelled and section not in but:
                return section
        return None

    def is_excused(self, section: str) -> bool:
        """PN-14: its crossing button has been pressed, for a tail that is in nobody's way."""
        return (Permission.CROSSING, section) in self.state.permits

    def locked(self, legs: Iterable[Leg]) -> Leg | None:
        """The one that is locked, among legs that exclude each other."""
        for leg in legs:
            if leg.id in self.state.locks:
                return leg
        return None

    def held(self, legs: Iterable[Leg]) -> Leg | None:
        """The same, leaving out one that is loose."""
        locks = self.state.locks
        for leg in legs:
            if leg.id in locks and not locks[leg.id].loose:
                return leg
        return None

    def held_legs(self) -> list[Leg]:
        return [self.station.legs[id] for id, lock in self.state.locks.items() if not lock.loose]

    def holders(self, points: str) -> list[Leg]:
        locks = self.state.locks
        return [leg for leg in self._legs_by_points[points] if leg.id in locks and not locks[leg.id].loose]

    def locked_over(self, section: str) -> list[Leg]:
        """Locked legs that run over a track circuit, or end on it."""
        return [leg for leg in self._legs_by_section[section] if leg.id in self.state.locks]

    def lock_of(self, leg: Leg) -> Lock:
        return self.state.locks[leg.id]

    def is_open(self, signal: Signal) -> bool:
        return self.state.commanded[signal.id] is not Aspect.STOP

    def chain_from(self, first: Leg) -> list[Leg]:
        """The locked legs that the signal at the start of `first` reads over, as far as they go."""
        chain = [first]
        while not ends_block(chain[-1]) and (onward := self.locked(chain[-1].onward)) and onward not in chain:
            chain.append(onward)
        return chain

    def back_from(self, leg: Leg) -> Iterator[Leg]:
        """`leg`, then the locked legs that lead to it, the nearest first."""
        behind: Leg | None = leg
        while behind:
            yield behind
            behind = self.locked(behind.feeders)
            if behind is leg:
                return

    def signals_over(self, leg: Leg) -> Iterator[tuple[Signal, Leg]]:
        """The signals that read over a locked leg, each with the leg at which it stands."""
        for behind in self.back_from(leg):
            if behind.signal:
                yield behind.signal, behind
                if behind.signal.kind is SignalKind.MAIN:
                    return

    def lifted_for(self, leg: Leg) -> list[str]:
        locks = (self.lock_of(first) for _, first in self.signals_over(leg))
        return [section for lock in locks if not lock.put_back for section in lock.lifted]


def ends_block(leg: Leg) -> bool:
    """Whether a signal's authority ends with this leg. A main signal reads through a ground signal."""
    if leg.destination.ends_routes:
        return True
    return leg.next_signal is not None and leg.next_signal.kind is not SignalKind.GROUND


def is_flexible(station: Station, leg: Leg) -> bool:
    """PN-10: its track circuits hold the points, and not the lever."""
    return station.rules.flexible_transit and leg.destination.kind is PlaceKind.PLATFORM
