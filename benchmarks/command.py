"""One lever command in the core, with the changes that it gives the screens: cabin 1 against the school."""

from collections.abc import Iterator
from itertools import cycle, islice
from statistics import median
from time import process_time

from app.frames.frame import Goal, Stroke
from app.training.setup import built_in_setup, open_simulation
from benchmarks.figure import Figure

ROUNDS, ROUTES = 5, 424
POINTS_SETTLE_MS = 5000


def _command_us(station_id: str) -> float:
    """Sets one route after another, and puts it back."""
    simulation = open_simulation(built_in_setup(station_id, None))
    routes = (route for routes in simulation.station.moves.values() for route in routes)
    cpu_s, count = 0.0, 0
    for route in islice(cycle(routes), ROUTES):
        for legs, goal in ((route.legs[::-1], Goal.OPEN), (route.legs, Goal.RELEASED)):
            for command in (
                each for leg in legs for each in simulation.frame.commands_for(Stroke(leg, goal))
            ):
                began_s = process_time()
                refusal = simulation.execute(command).refusal
                cpu_s, count = cpu_s + process_time() - began_s, count + 1
                if refusal:
                    raise RuntimeError(f"{command} was refused: {refusal}")
            simulation.run_until(simulation.now_ms + POINTS_SETTLE_MS)
    return cpu_s / count * 1e6


def measure() -> Iterator[Figure]:
    rounds = [(_command_us("paris-nord-1"), _command_us("school")) for _ in range(ROUNDS)]
    cabin, school = map(median, zip(*rounds, strict=True))
    yield Figure("A lever command in the core, at cabin 1", "µs", cabin, school, "at the school", most=2)
