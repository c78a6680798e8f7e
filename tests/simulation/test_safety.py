"""Random hands on the levers never wreck a train, and do as soon as a rule is taken out.

Set CABINE_SEEDS to run more seeds than the few that keep the suite quick.
"""

import os
from collections import Counter

import pytest

from app.interlocking import aspects, locking
from app.layout.catalogue import built_in_station
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.monkeys import Gremlin, Monkey, possible_at
from tests.support.rules import take_out

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "5")))
TURNS = 600
STATIONS = ("paris-nord-1", "school")
LIKE_CABIN_1 = ("paris-nord-2", "paris-nord")  # large, and with the same frame: one seed in five


def shift(hand, station, seed, *checks):
    cabin = Cabin(station, seed=seed)
    inspector.watch(cabin, *checks)
    try:
        hand(cabin, seed).play(TURNS)
    except AssertionError as failure:
        failure.add_note(f"seed {seed}, at {cabin.now_ms} ms, after {cabin.sent[-5:]}")
        raise
    return cabin


def tally(hand, station, seeds=SEEDS):
    """What happens in a shift, on average, with every invariant watched."""
    checks = (inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart)
    found = Counter()
    for seed in seeds:
        cabin = shift(hand, station, seed, *checks)
        inspector.view_is_true(cabin)
        found.update(
            event.detail if event.kind in ("refused", "fault_began") else event.kind for _, event in cabin.log
        )
    return Counter({kind: count / len(seeds) for kind, count in found.items()})


@pytest.mark.parametrize("station", STATIONS)
def test_random_levers_never_wreck_a_train(station):
    seen = tally(Monkey, station)
    assert seen["train_arrived"] >= 3
    assert seen["train_left"] >= 3
    assert min(seen[code] for code in ("plane_held", "transit", "train_in_rear", "time_lock")) >= 5


@pytest.mark.parametrize("station", STATIONS)
def test_nor_do_they_with_permission_buttons_and_every_fault_that_fails_safe(station):
    seen = tally(Gremlin, station)
    assert seen["train_arrived"] + seen["train_left"] >= 4
    assert seen["permit_given"] >= 3
    assert [
        fault for fault in possible_at(built_in_station(station), Gremlin.FAULTS) if not seen[fault]
    ] == []


@pytest.mark.parametrize("hand", [Monkey, Gremlin])
@pytest.mark.parametrize("station", LIKE_CABIN_1)
def test_nor_in_cabin_2_or_the_whole_station(hand, station):
    seen = tally(hand, station, SEEDS[::5])
    assert seen["train_arrived"] + seen["train_left"] >= 4
    assert min(seen[code] for code in ("plane_held", "transit")) >= 5


@pytest.mark.parametrize("station", STATIONS + LIKE_CABIN_1)
def test_without_transit_locking_they_do(monkeypatch, station):
    take_out(monkeypatch, locking.transit, locking.continuity_of_transit)
    with pytest.raises(inspector.UnsafeError, match=r"collision|derailment|run_through"):  # noqa: PT012
        for seed in range(20):
            shift(Monkey, station, seed, inspector.no_wreck)


@pytest.mark.parametrize(
    "rule",
    [
        locking.planes_free,
        locking.track_free,
        locking.transit,
        locking.continuity_of_transit,
        aspects.route_complete,
        aspects.points_detected,
        aspects.track_clear,
        aspects.platform_free,
    ],
    ids=lambda rule: rule.__name__,
)
def test_the_inspector_notices_a_missing_rule(monkeypatch, rule):
    take_out(monkeypatch, rule)
    checks = (inspector.no_wreck, inspector.open_signals_are_safe)
    with pytest.raises(inspector.UnsafeError):  # noqa: PT012
        for seed in range(40):
            shift(Monkey, "school", seed, *checks)
