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
from app.training.clocktime import DAY_MS
from app.training.setup import Setup, built_in_setup, open_simulation
from app.training.timetable import read_timetable
from benchmarks.figure import Figure

DAYS = 10
STRIDE_MS = 60_000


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


def _run(setup: Setup) -> tuple[float, list[int]]:
    """CPU seconds, and the blocks of memory in use at the end of each day."""
    simulation = open_simulation(setup, watched=False)
    simulation.execute(HandToRobot(positions=list(simulation.station.positions)))
    to_come = len(simulation.world.traffic.schedule.timetable.bookings)
    cpu_s, blocks = 0.0, []
    for _ in range(simulation.world.traffic.schedule.timetable.bookings[-1].time_ms // DAY_MS):
        began_s = process_time()
        for _ in range(DAY_MS // STRIDE_MS):
            moments = simulation.run_until(simulation.now_ms + STRIDE_MS)
            to_come -= sum(event.kind in MOVEMENT_ENDS for moment in moments for event in moment.events)
        cpu_s += process_time() - began_s
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    if to_come or simulation.world.state.incidents:
        raise RuntimeError(f"{to_come} movements are left, with {simulation.world.state.incidents}")
    return cpu_s, blocks


def measure() -> Iterator[Figure]:
    day = built_in_setup("paris-nord-1", "full-day")
    before_s, _ = _run(_repeated(day, 1))
    ten_s, blocks = _run(_repeated(day, DAYS))
    after_s, _ = _run(_repeated(day, 1))
    yield Figure("Ten days of traffic", "CPU s", ten_s, (before_s + after_s) / 2, "one day", most=11)
    yield Figure("Memory after ten days", "blocks", blocks[-1], blocks[0], "after the first", most=1.02)
