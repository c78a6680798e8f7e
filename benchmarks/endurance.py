"""Ten days of cabin 1's traffic against one: neither time nor memory may grow with a shift's age."""

import csv
import gc
import io
import sys
from collections.abc import Iterator
from time import process_time

from app.kernel.events import MOVEMENT_ENDS
from app.layout.loader import load_station
from app.simulation.commands import HandToRobot
from app.training.setup import Setup, built_in_setup, open_simulation
from app.training.timetables.clocktime import DAY_MS
from app.training.timetables.timetable import read_timetable
from benchmarks.figure import Figure

DAYS = 10
STRIDE_MS = 600_000


def _repeated(day: Setup, days: int) -> Setup:
    """Each day has train numbers of its own."""
    sheet = io.StringIO()
    rows = csv.writer(sheet)
    rows.writerow(("train", "time", "from", "to", "length_m", "kind", "stock", "joins"))
    for number in range(days):
        for b in read_timetable(day.timetable_text, load_station(day.station_text)):
            train, stock, joins = (id and f"{id}/{number}" for id in (b.train, b.stock, b.joins))
            s = (b.time_ms + number * DAY_MS) // 1000
            time = f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}"
            rows.writerow((train, time, b.origin, b.destination, b.length_m, b.kind, stock, joins))
    return Setup(day.station_text, day.exercise_text, sheet.getvalue())


class _Run:
    def __init__(self, setup: Setup):
        self.cpu_s = 0.0
        self._simulation = open_simulation(setup, watched=False)
        self._simulation.execute(HandToRobot(positions=list(self._simulation.station.positions)))
        self._to_come = len(self._simulation.world.traffic.schedule.timetable.bookings)

    def stride(self) -> None:
        began_s = process_time()
        moments = self._simulation.run_until(self._simulation.now_ms + STRIDE_MS)
        self._to_come -= sum(event.kind in MOVEMENT_ENDS for moment in moments for event in moment.events)
        self.cpu_s += process_time() - began_s

    def check_finished(self) -> None:
        if (incidents := self._simulation.world.state.incidents) or self._to_come:
            raise RuntimeError(f"{self._to_come} movements are left, with {incidents}")


def measure() -> Iterator[Figure]:
    day = built_in_setup("paris-nord-1", "full-day")
    long, single_s, blocks = _Run(_repeated(day, DAYS)), 0.0, []
    for _ in range(DAYS):
        # A fresh day runs beside each of the ten, turn about, since a machine's speed drifts by the minute.
        single = _Run(_repeated(day, 1))
        for _ in range(DAY_MS // STRIDE_MS):
            long.stride()
            single.stride()
        single.check_finished()
        single_s += single.cpu_s
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    long.check_finished()
    yield Figure("Ten days of traffic", "CPU s", long.cpu_s, single_s / DAYS, "one day", most=11)
    yield Figure("Memory after ten days", "blocks", blocks[-1], blocks[0], "after the first", most=1.02)
