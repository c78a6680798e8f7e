"""Random hands never wreck a train at a table of route levers, and the robot works either position."""

import os
from collections import Counter

import pytest

from app.interlocking import locking
from app.training.setup import built_in_setup
from app.training.trial import run_with_robot
from tests.support import inspector
from tests.support.rules import take_out
from tests.support.table import TableCabin, TableGremlin, TableMonkey, TableVandal

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "3")))
STATIONS = ("bordeaux-1", "several-manettes")
TURNS = 800


@pytest.mark.parametrize("hand", [TableMonkey, TableGremlin])
@pytest.mark.parametrize("station", STATIONS)
def test_random_levers_and_manettes_never_wreck_a_train(station, hand):
    seen = Counter()
    for seed in SEEDS:
        cabin = TableCabin(station, seed=seed)
        inspector.watch(
            cabin, inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart
        )
        hand(cabin, seed).play(TURNS)
        inspector.view_is_true(cabin)
        seen.update(word for _, event in cabin.log for word in (event.kind, event.detail))
    for word in (
        "train_arrived",
        "train_left",
        "manette_odd",
        "manette_even",
        "plane_held",
        "transit",
        "time_lock",
    ):
        assert seen[word] >= len(SEEDS), (word, seen[word])


def test_without_the_treadles_they_do(monkeypatch):
    take_out(monkeypatch, locking.transit, locking.continuity_of_transit, locking.track_free)
    with pytest.raises(inspector.UnsafeError, match=r"collision|derailment|run_through"):  # noqa: PT012
        for seed in range(20):
            cabin = TableCabin(seed=seed)
            inspector.watch(cabin, inspector.no_wreck)
            TableMonkey(cabin, seed).play(TURNS)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_sequence_of_commands_breaks_the_table(seed):
    cabin = TableCabin(STATIONS[seed % 3 == 2], "starter" if seed % 2 else None, seed)
    inspector.watch(cabin, inspector.instants_end)
    vandal = TableVandal(cabin, seed)
    vandal.play(200)
    twin, sent, logged = cabin.reopened(), len(cabin.sent), len(cabin.log)
    for _ in range(100):
        vandal.play(3)
        inspector.view_is_true(cabin)
    inspector.snapshot_is_whole(cabin)
    assert twin.replay(cabin.sent[sent:], cabin.now_ms).log == cabin.log[logged:]


@pytest.mark.parametrize(
    ("station", "exercise", "count"),
    [("bordeaux-1", "ordinary-day", 310), ("several-manettes", "starter", 7)],
)
def test_the_robot_works_the_timetable(station, exercise, count):
    trial = run_with_robot(built_in_setup(station, exercise, seed=4))
    assert (trial.movements, trial.completed, trial.diverted, trial.incidents) == (count, count, 0, [])
    assert trial.mean_delay_s < 30


def test_the_robot_makes_no_mistake_and_leaves_the_table_at_rest():
    cabin = TableCabin("bordeaux-1", "starter")
    cabin.do("robot", positions=["table", "central"])
    cabin.wait(1800)
    assert (len(cabin.events("movement_completed")), cabin.events("refused")) == (9, [])
    assert cabin.events("signal_proved", "5", "clear")
    assert (cabin.view["hands"], cabin.bells()) == ({}, set())
    assert {row["place"] for row in cabin.view["manettes"].values()} == {"upright"}


@pytest.mark.parametrize("given", ["V1", "V6"])
def test_the_robot_asks_the_central_post_and_takes_the_platform_that_it_gives(given):
    cabin = TableCabin()
    cabin.do("robot", positions=["table"])
    cabin.train("1", at="Arrivée", to="V1")
    cabin.wait(100)
    assert (cabin.view["consents"]["V1"]["asked"], cabin.open_signals()) == (True, set())
    cabin.do("consent", id=given)
    cabin.until_event("train_arrived", "1", given)


def test_the_robot_at_the_central_post_gives_only_an_empty_platform():
    cabin = TableCabin()
    cabin.do("robot", positions=["central"])
    cabin.train("1", at="V2")
    assert cabin.keep_hand_on("lever", id="17", notch="3") == "needs_consent"
    cabin.restore("17")
    cabin.home("18")


def test_the_robot_replaces_a_fuse_and_rings_the_lineman_when_it_blows_again():
    cabin = TableCabin()
    cabin.do("robot", positions=["table", "central"])
    cabin.fault("points_fuse", "9")
    cabin.fault("points_crossed_wires", "8")
    cabin.train("1", at="V3", to="Départ")
    cabin.wait(5)
    assert cabin.striped() == {"8"}
    cabin.until_event("train_left", "1")
    assert cabin.view["faults"] == []
