"""What every part of the world shares: the station, the clock, the bus, its faults and its incidents."""

from dataclasses import dataclass
from enum import StrEnum, auto

from app.kernel.agenda import Agenda
from app.kernel.events import Bus, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import BlockerKind
from app.layout.station import Station

MAX_INCIDENTS = 500  # kept in the state; the log has them all


class Mishap(StrEnum):
    COLLISION = auto()
    DERAILMENT = auto()
    RUN_THROUGH = auto()
    OVERRUN = auto()
    WORKS_ENTERED = auto()


@dataclass(frozen=True, slots=True)
class Incident:
    kind: Mishap
    time_ms: int
    trains: tuple[str, ...]
    at: tuple[BlockerKind, str]


@dataclass(slots=True)
class Context:
    station: Station
    seed: int
    agenda: Agenda
    bus: Bus
    faults: list[tuple[Fault, str]]
    incidents: list[Incident]

    def has(self, fault: Fault, id: str) -> bool:
        return (fault, id) in self.faults

    def begin(self, fault: Fault, id: str) -> None:
        if not self.has(fault, id):
            self.faults.append((fault, id))
            self.bus.emit(Happened.FAULT_BEGAN, id, fault)

    def end(self, fault: Fault, id: str) -> None:
        if self.has(fault, id):
            self.faults.remove((fault, id))
            self.bus.emit(Happened.FAULT_ENDED, id, fault)

    def report(self, kind: Mishap, at: tuple[BlockerKind, str], *trains: str) -> None:
        self.incidents.append(Incident(kind, self.agenda.now_ms, trains, at))
        del self.incidents[:-MAX_INCIDENTS]
        self.bus.emit(Happened.INCIDENT, trains[0], kind, thing=at[0], id=at[1], other="".join(trains[1:2]))
