"""An exercise worked from start to finish by the robot, as fast as the machine allows."""

import hashlib
from dataclasses import dataclass
from typing import Any

from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.simulation.commands import HandToRobot
from app.simulation.view.truth import incident_rows
from app.training.setup import Setup, open_simulation
from app.training.timetables.clocktime import HOUR_MS

GIVE_UP_AFTER_MS = 2 * HOUR_MS  # past the timetable's last row
STRIDE_MS = 60_000


@dataclass(frozen=True, slots=True)
class Trial:
    simulated_s: float
    movements: int
    completed: int
    diverted: int  # of those completed: to another platform or line than booked
    mean_delay_s: float  # of those completed; an early one counts as on time
    incidents: list[dict[str, Any]]
    digest: str  # of the event log


def run_with_robot(setup: Setup) -> Trial:
    simulation = open_simulation(setup, watched=False)
    schedule, start_ms = simulation.world.traffic.schedule, simulation.now_ms
    bookings = schedule.timetable.bookings
    if not bookings:
        raise InputError("no_timetable")
    digest, delays_s, diverted, end_ms = hashlib.sha256(), [], 0, start_ms
    moments = [simulation.execute(HandToRobot(positions=list(simulation.station.positions))).moment]
    while True:
        for moment in moments:
            end_ms = moment.time_ms
            digest.update(
                "".join(f"{end_ms}\t{e.kind}\t{e.subject}\t{e.detail}\n" for e in moment.events).encode()
            )
            for event in moment.events:
                if event.kind in (Happened.MOVEMENT_COMPLETED, Happened.MOVEMENT_DIVERTED):
                    delays_s.append(int(event.detail))
                    diverted += event.kind is Happened.MOVEMENT_DIVERTED
        due_ms = simulation.next_due_ms()
        if due_ms is None or due_ms > bookings[-1].time_ms + GIVE_UP_AFTER_MS:
            break
        moments = simulation.run_until(due_ms + STRIDE_MS)
    return Trial(
        simulated_s=(end_ms - start_ms) / 1000,
        movements=len(bookings),
        completed=len(delays_s),
        diverted=diverted,
        mean_delay_s=round(sum(delays_s) / len(delays_s), 1) if delays_s else 0,
        incidents=incident_rows(simulation.world),
        digest=digest.hexdigest(),
    )
