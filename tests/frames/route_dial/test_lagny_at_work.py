"""Lagny under random hands, under the robot, and with mistakes in its file."""

import os
from collections import Counter

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station
from app.training.setup import Setup
from app.words import LANGUAGES, explain
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.dial import Dialler, lagny, stage
from tests.support.stations import line_with

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "2")))
HOUR_MS = 3_600_000


def with_robot(positions=("dial", "levers", "post-1l"), **options):
    cabin = lagny(**options)
    cabin.do("robot", positions=list(positions))
    return cabin


def test_random_hands_and_faults_never_wreck_a_train():
    seen = Counter()
    for seed in SEEDS:
        cabin = lagny(seed=seed)
        inspector.watch(
            cabin, inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart
        )
        hand = Dialler(cabin, seed)
        for _ in range(10):
            hand.play(45)
            inspector.view_is_true(cabin)
        inspector.snapshot_is_whole(cabin)
        seen.update(event.detail if event.kind == "control_worked" else event.kind for _, event in cabin.log)
    assert seen["train_passed"] >= 5 * len(SEEDS)
    assert min(seen[each] for each in ("permanent_on", "inversion_on", "cabinet_opened", "crank_taken")) > 0


def test_la6_the_robot_works_108_trains_each_way_of_which_14_turn_back():
    cabin = with_robot(exercise="ordinary-day")
    bookings = cabin.simulation.world.traffic.schedule.timetable.bookings
    down = [row for row in bookings if row.origin in ("Paris I", "Paris I bis")]
    up = [row for row in bookings if row.destination.startswith("Paris") and row.label]  # a shunt has none
    beyond = [row for row in bookings if row.destination == "Meaux I"]
    assert (len(down), len(up), len(down) - len(beyond)) == (108, 108, 14)
    moments = cabin.simulation.run_until(cabin.now_ms + 2 * HOUR_MS)
    seen = Counter(event.kind for moment in moments for event in moment.events)
    assert seen["movement_completed"] == sum(row.time_ms < cabin.now_ms - 60_000 for row in bookings)
    assert seen["incident"] == seen["movement_diverted"] == seen["refused"] == 0


def test_the_robot_never_deadlocks_under_faults_that_fail_safe():
    cabin = with_robot(exercise="ordinary-day", seed=1)
    cabin.do("random_faults", per_hour=30)
    cabin.simulation.run_until(cabin.now_ms + HOUR_MS // 2)
    cabin.do("random_faults", per_hour=0)
    cabin.simulation.run_until(cabin.now_ms + 2 * HOUR_MS)
    view = cabin.simulation.view()
    assert view["due"][0]["time_ms"] > cabin.now_ms - 5 * 60_000
    assert {incident["kind"] for incident in view["incidents"]} <= {"overrun"}


def test_the_robot_waits_for_a_cabinet_that_is_not_its_own_and_tidies_one_that_is():
    cabin = with_robot(["dial", "levers"])
    cabin.do("cabinet")
    cabin.do("crank")
    cabin.train("1", at="II bis", to="Paris II")
    cabin.wait(60)
    assert (stage(cabin, "42"), cabin.events("refused")) == ("idle", [])
    cabin.do("robot", positions=list(cabin.station.positions))
    cabin.until_event("movement_completed", "1")


def test_an_express_is_advised_and_assisted_through_both_zones():
    cabin = lagny()
    [way] = cabin.simulation.advise("Meaux II", "Paris II bis")
    assert [lever["id"] for lever in way["levers"]] == ["13", "61", "65"]
    cabin.route("Meaux II", "Paris II bis")
    cabin.train("2", at="Meaux II", to="Paris II bis")
    cabin.until_event("movement_completed", "2")
    assert not cabin.events("train_stopped")


@pytest.mark.parametrize(
    ("right", "wrong", "code"),
    [
        ('dial = "dial"', 'dial = "desk"', "not_for_the_dial"),
        ('["21", "8"]', '["21", "88"]', "not_for_the_dial"),
        ('["21", "8"]', '["21", "4"]', "not_a_through_line"),
        ('breakers = "90"', 'breakers = "12"', "bad_dial_number"),
        ('25 = ["Paris', '250 = ["Paris', "bad_dial_number"),
        (
            '[controls]\ndial = "dial"\nlocal_post = "post-1l"\ninversion = "40"',
            "[controls]\ndial = 'dial'",
            "inversion_needed",
        ),
    ],
)
def test_a_mistake_in_the_controls_is_named_with_its_line(right, wrong, code):
    text = built_in_station("lagny-2l").source
    with pytest.raises(InputError) as raised:
        Cabin(Setup(text.replace(right, wrong)))
    assert (raised.value.code, raised.value.line) == (code, line_with(text, right))
    assert all(explain(raised.value, language) for language in LANGUAGES)
