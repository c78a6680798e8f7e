"""The robot gets every train through the older boxes while their equipment fails around it."""

import pytest

from app.simulation.commands import RandomFaults
from tests.support.cabin import Cabin

HOUR_MS = 3_600_000


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("station", "exercise"),
    [
        ("landy-11", "ordinary-day"),
        ("hirson-2", "ordinary-day"),
        ("bordeaux-1", "starter"),
        ("nancy-3", "ordinary-day"),
    ],
)
def test_it_never_deadlocks_under_faults_that_fail_safe(station, exercise, seed):
    cabin = Cabin(station, exercise, seed)
    cabin.do("robot", positions=list(cabin.station.positions))
    cabin.do("random_faults", per_hour=30)
    simulation = cabin.unwatched()
    simulation.run_until(cabin.now_ms + HOUR_MS // 2)
    assert simulation.view()["faults"]
    simulation.execute(RandomFaults(per_hour=0))
    simulation.run_until(simulation.now_ms + 3 * HOUR_MS)
    view = simulation.view()
    assert view["due"] == []
    assert {incident["kind"] for incident in view["incidents"]} <= {"overrun"}
