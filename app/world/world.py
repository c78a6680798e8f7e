"""The world's parts, put together around the state that they share."""

from dataclasses import dataclass, field

from app.kernel.agenda import Agenda
from app.kernel.events import Bus
from app.kernel.faults import Fault
from app.layout.station import Station
from app.world.context import Context, Incident
from app.world.equipment.circuits import CircuitsState, TrackCircuits
from app.world.equipment.lamps import Head, LampsState, SignalLamps
from app.world.equipment.points import Machine, PointMachines
from app.world.equipment.supply import Supply, SupplyState
from app.world.hump.foreman import Foreman, HumpState
from app.world.hump.rolling import Rolling
from app.world.mischief import Mischief, MischiefState
from app.world.people.crews import Crews, Order
from app.world.people.shunter import Shunter, YardState
from app.world.people.staff import Errand, Staff, Worker
from app.world.people.telephone import Telephone, TelephoneState
from app.world.traffic.movements import TrafficState
from app.world.traffic.schedule import Timetable
from app.world.traffic.traffic import Traffic
from app.world.trains.driver import Driver
from app.world.trains.hazards import Hazards
from app.world.trains.marshalling import Marshalling
from app.world.trains.recovery import Recovery
from app.world.trains.running import Running
from app.world.trains.track import Track
from app.world.trains.train import Train


@dataclass(slots=True)
class WorldState:
    machines: dict[str, Machine]
    lamps: LampsState
    circuits: CircuitsState = field(default_factory=CircuitsState)
    supply: SupplyState = field(default_factory=SupplyState)
    trains: dict[str, Train] = field(default_factory=dict)
    traffic: TrafficState = field(default_factory=TrafficState)
    telephone: TelephoneState = field(default_factory=TelephoneState)
    orders: dict[str, Order] = field(default_factory=dict)
    errands: dict[Worker, list[Errand]] = field(default_factory=dict)
    yard: YardState = field(default_factory=YardState)
    hump: HumpState = field(default_factory=HumpState)
    mischief: MischiefState = field(default_factory=MischiefState)
    faults: list[tuple[Fault, str]] = field(default_factory=list)
    incidents: list[Incident] = field(default_factory=list)

    @classmethod
    def at_rest(cls, station: Station) -> "WorldState":
        lies = {id: points.at_rest for id, points in station.points.items()}
        machines = {id: Machine(lie, lie, lie) for id, lie in lies.items()}
        return cls(machines, LampsState({id: Head() for id in station.signals}))


class World:
    def __init__(
        self, station: Station, timetable: Timetable, seed: int, state: WorldState, agenda: Agenda, bus: Bus
    ) -> None:
        self.state = state
        self.context = context = Context(station, seed, agenda, bus, state.faults, state.incidents)
        self.supply = Supply(context, state.supply)
        self.points = PointMachines(context, state.machines, self.supply)
        self.lamps = SignalLamps(context, state.lamps, self.supply)
        self.circuits = TrackCircuits(context, state.circuits)
        self.track = track = Track(context, state.trains, self.circuits, self.points)
        self.driver = driver = Driver(context, track, self.lamps)
        self.hazards = Hazards(context, track, self.points, self.lamps)
        self.marshalling = Marshalling(context, track, driver)
        parts = (context, track, driver, self.hazards, self.marshalling)
        self.running = (
            Rolling(*parts, station.hump, state.hump, self.points, self.lamps)
            if station.hump
            else Running(*parts)
        )
        self.traffic = Traffic(context, state.traffic, timetable, track, self.marshalling)
        self.telephone = Telephone(context, state.telephone)
        self.crews = Crews(context, state.orders, track, driver, self.telephone)
        self.shunter = (
            Shunter(context, station.yard, state.yard, track, self.telephone) if station.yard else None
        )
        self.foreman = (
            Foreman(context, station.hump, state.hump, track, self.marshalling, self.traffic.schedule)
            if station.hump
            else None
        )
        self.recovery = Recovery(context, track, self.points, driver, self.marshalling)
        self.staff = Staff(context, state.errands, self.telephone, self.points, track, self.recovery)
        self.mischief = Mischief(context, state.mischief, track, driver, self.traffic)

    def knows_train(self, id: str) -> bool:
        return id in self.state.trains or self.traffic.schedule.is_booked(id)
