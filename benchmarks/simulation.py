"""Cabin 1's peak hour with the robot, against SUMO."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time

from app.training.setup import built_in_setup
from app.training.trial import run_with_robot
from benchmarks.figure import Figure

ROUNDS = 5
WORK, UNIT = "Peak hour with the robot", "simulated s per CPU s"


def _simulated_s_per_cpu_s(seed: int) -> float:
    setup, began_s = built_in_setup("paris-nord-1", "peak-hour", seed), process_time()
    return run_with_robot(setup).simulated_s / (process_time() - began_s)


def measure() -> Iterator[Figure]:
    if not find_spec("libsumo"):
        yield Figure(
            f"{WORK} (SUMO is not installed)", UNIT, median(map(_simulated_s_per_cpu_s, range(ROUNDS)))
        )
        return
    from benchmarks import sumo

    with TemporaryDirectory() as folder:
        sumo.lay_out(Path(folder))
        # Turn about, so that a machine whose speed drifts slows both alike.
        rounds = [
            (_simulated_s_per_cpu_s(seed), sumo.simulated_s_per_cpu_s(Path(folder))) for seed in range(ROUNDS)
        ]
    ours, theirs = map(median, zip(*rounds, strict=True))
    yield Figure(WORK, UNIT, ours, theirs, "SUMO", least=1 / 3)
