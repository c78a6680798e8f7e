"""One seed and one list of commands give one log: at any clock speed, in any process, across any restart."""

import hashlib
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from tests.support.cabin import Cabin
from tests.support.monkeys import Vandal
from tests.support.scenes import LANDY_TO_II


@cache
def a_bad_day():
    cabin = Cabin("paris-nord-1", "starter", seed=7)
    cabin.do("random_faults", per_hour=20)
    Vandal(cabin, seed=7).play(400)
    assert len(cabin.log) > 1500
    return cabin


def digest():
    cabin = a_bad_day()
    return hashlib.sha256(repr((cabin.log, cabin.simulation.snapshot())).encode()).hexdigest()


@pytest.mark.parametrize("hash_seed", ["1", "2"])
def test_another_process_gives_the_same_log(hash_seed):
    code = "from tests.simulation.test_determinism import digest; print(digest())"
    child = subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "PYTHONHASHSEED": hash_seed},
        capture_output=True,
        text=True,
        check=True,
    )
    assert child.stdout.strip() == digest()


@pytest.mark.parametrize("step_ms", [37, 1000, 10**9])
def test_the_steps_in_which_the_clock_is_run_change_nothing(step_ms):
    cabin = a_bad_day()
    again, log = Cabin(cabin.setup), []
    for time_ms, command in [*cabin.sent, (cabin.now_ms, None)]:
        while again.now_ms < time_ms:
            moments = again.simulation.run_until(min(time_ms, again.now_ms + step_ms))
            log += [(moment.time_ms, event) for moment in moments for event in moment.events]
        if command:
            again.log.clear()
            again.send(**command)
            log += again.log
    assert log == cabin.log


def test_a_shift_reopened_at_every_instant_goes_on_as_if_it_never_was():
    straight = Cabin("paris-nord-1", "starter")
    straight.fault("section_flickering", "z70")
    straight.fault("points_slow", "27")
    straight.fault("box_supply", "supply")
    straight.do("lineman", kind="box", id="supply")
    straight.do("delay", id="1538", seconds=45)
    straight.train("there", at="II")
    straight.train("short", at="Landy", length_m=100)
    straight.push(*LANDY_TO_II)
    straight.route("Z", "sas 1")
    straight.why_held("2")
    broken, log = straight.reopened(), []
    straight.log.clear()
    straight.wait(320)
    while (due_ms := broken.simulation.next_due_ms()) <= straight.now_ms:
        broken.run_to(due_ms)
        log += broken.log
        broken = broken.reopened()
    assert len(log) > 100
    assert log == straight.log
    assert broken.view == straight.view
    assert straight.events("train_arrived", "short", "II")
