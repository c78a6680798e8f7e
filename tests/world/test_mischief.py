"""When faults come: now, at a time, when a train arrives, or at a seeded rate."""

import re
from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.kernel.faults import Fault, Thing
from app.world.mischief import MAX_AT_RANDOM, MAX_PLANNED
from tests.support.cabin import Cabin
from tests.support.monkeys import possible_at
from tests.support.scenes import departure, reaches

GAPING = {"kind": "points_gaping", "id": "14"}
HERE = Path(__file__).parent


@pytest.mark.parametrize("fault", Fault)
def test_every_fault_has_its_test_and_its_row_in_the_manual(fault):
    tests = "".join(path.read_text(encoding="utf-8") for path in HERE.glob("test_faults_*.py"))
    assert re.search(rf"^def test_{fault}", tests, re.MULTILINE)
    row = f"| `{fault}` |" if fault.fails_safe else f"| `{fault}` † |"
    assert row in (HERE.parents[1] / "docs" / "faults.md").read_text(encoding="utf-8")


def test_a_fault_now_and_its_repair_are_seen_only_by_the_instructor():
    cabin = Cabin()
    cabin.do("fault", **GAPING)
    cabin.do("fault", **GAPING)
    assert cabin.view["faults"] == [GAPING]
    cabin.do("repair", **GAPING)
    assert cabin.view == Cabin().view
    assert [event.kind for _, event in cabin.log if not event.secret] == ["detection_lost", "points_detected"]


def test_a_fault_at_a_time():
    cabin = Cabin()
    at_ms = cabin.now_ms + 90_001
    cabin.do("fault", **GAPING, at_ms=at_ms)
    assert (cabin.view["planned"], cabin.view["faults"]) == (
        [{**GAPING, "at_ms": at_ms, "when_train": None}],
        [],
    )
    cabin.until(lambda: cabin.view["faults"])
    assert (cabin.now_ms, cabin.view["planned"]) == (at_ms, [])


def test_a_fault_when_a_train_arrives():
    cabin = Cabin("school", "starter")
    cabin.fault("signal_dark", "Calais", when_train="4")
    cabin.until(lambda: cabin.view["faults"])
    assert cabin.under("4") == ["Calais.3"]
    assert cabin.log[-1][0] == next(
        time_ms for time_ms, event in cabin.log if event[:2] == ("train_entered", "4")
    )


def test_a_fault_can_lie_in_wait_for_a_train_that_is_yet_to_be_added():
    cabin = Cabin()
    cabin.fault("train_failed", "1", when_train="1")
    cabin.train("1", at="II")
    assert cabin.status("1") == "failed"


def test_a_planned_fault_can_be_dropped():
    cabin = Cabin()
    cabin.do("fault", **GAPING, at_ms=cabin.now_ms + 1000)
    cabin.do("repair", **GAPING)
    cabin.wait(10)
    assert cabin.view["faults"] == cabin.view["planned"] == []


def test_a_repair_leaves_the_plan_for_the_fault_to_come_back():
    cabin = Cabin()
    cabin.do("fault", **GAPING)
    cabin.do("fault", **GAPING, at_ms=cabin.now_ms + 1000)
    cabin.do("repair", **GAPING)
    assert cabin.view["faults"] == []
    cabin.wait(1)
    assert cabin.view["faults"] == [GAPING]


def test_a_fault_planned_for_a_train_that_has_gone_is_forgotten():
    cabin = departure()
    cabin.fault("train_failed", "1", at_ms=cabin.now_ms + 600_000)
    cabin.wait(700)
    assert cabin.view["faults"] == cabin.view["planned"] == []


def test_plans_have_a_limit():
    cabin = Cabin()
    for number in range(MAX_PLANNED):
        cabin.do("fault", **GAPING, when_train=str(number))
    assert cabin.refused("fault", **GAPING, when_train="one more").code == "too_many_planned"


@pytest.mark.parametrize(
    ("kind", "id"), [("points_gaping", "99"), ("line_announcement", "GL 1"), ("box_buzzer", "supply")]
)
def test_a_fault_needs_something_that_can_fail_so(kind, id):
    with pytest.raises(InputError):
        Cabin().send("fault", kind=kind, id=id)


def struck(seed, hours, station="school", **rate):
    """Each fault is repaired as it comes, so that the limit on standing faults plays no part."""
    cabin = Cabin(station, seed=seed)
    cabin.do("random_faults", **rate)
    for _ in range(hours * 60):
        cabin.wait(60)
        for fault in cabin.view["faults"]:
            cabin.do("repair", **fault)
    return [
        (time_ms, event.detail, event.subject) for time_ms, event in cabin.log if event.kind == "fault_began"
    ]


def test_random_faults_come_at_their_rate_and_fail_safe():
    faults = struck(1, hours=20, per_hour=10)
    assert 160 < len(faults) < 240
    equipment = [fault for fault in Fault if fault.fails_safe and fault.strikes is not Thing.TRAIN]
    assert {kind for _, kind, _ in faults} == set(possible_at(Cabin("school").station, equipment))


def test_chance_makes_a_humps_points_slow_only_when_it_is_told_to():
    def kinds_drawn(**rate):
        return {kind for _, kind, _ in struck(1, hours=1, station="altoona-hump", per_hour=120, **rate)}

    assert kinds_drawn() & {"points_slow", "points_jammed"} == {"points_jammed"}
    assert kinds_drawn(kinds=["points_slow"]) == {"points_slow"}


def test_random_faults_follow_the_seed():
    assert (
        struck(1, hours=1, per_hour=10) == struck(1, hours=1, per_hour=10) != struck(2, hours=1, per_hour=10)
    )


def test_random_faults_can_be_kept_to_some_kinds_and_one_object():
    faults = struck(1, hours=2, per_hour=10, kinds=["signal_dark", "signal_stuck"], id="Lille")
    assert {fault[1:] for fault in faults} == {("signal_dark", "Lille"), ("signal_stuck", "Lille")}


def test_random_faults_stop_at_their_limit_and_when_told():
    cabin = Cabin()
    cabin.do("random_faults", per_hour=120, kinds=["section_lamp"])
    cabin.wait(3600)
    assert len(cabin.view["faults"]) == MAX_AT_RANDOM
    cabin.do("random_faults", per_hour=0)
    assert cabin.simulation.next_due_ms() is None


def test_chance_never_blocks_a_line_just_ahead_of_a_train():
    cabin = departure()
    reaches(cabin, "z14")
    cabin.do("hold", id="1")
    cabin.do("random_faults", per_hour=120, kinds=["line_blocked"])
    cabin.wait(3600)
    assert {fault["id"] for fault in cabin.view["faults"]} == set(cabin.view["lines"]) - {"GL 1"}


def test_chance_never_opens_blades_just_ahead_of_a_train():
    cabin = departure()
    reaches(cabin, "z14")
    cabin.do("hold", id="1")
    cabin.do("random_faults", per_hour=120, kinds=["points_gaping"], id="27")
    cabin.wait(600)
    assert cabin.view["faults"] == []
    cabin.do("cancel", id="1")
    cabin.until(lambda: cabin.view["faults"])
