"""The time lock, US-2."""

from tests.support.cabin import Cabin
from tests.support.scenes import (
    II_TO_GL_1,
    LANDY_TO_II,
    POINTS_S,
    TIME_LOCK_S,
    altered,
    arrival,
    departure,
    reaches,
)


def test_us2_a_signal_put_back_before_a_train_holds_its_whole_route_for_a_minute():
    cabin = arrival()
    assert cabin.why_held("25").code == "time_lock"
    assert cabin.view["hands"]["25"]["until_ms"] == cabin.now_ms + TIME_LOCK_S * 1000
    cabin.wait(TIME_LOCK_S - 0.001)
    assert [cabin.why_held(lever).code for lever in LANDY_TO_II] == ["time_lock"] * 4
    cabin.wait(0.001)
    cabin.restore(*LANDY_TO_II)
    assert (cabin.under("1")[-1], cabin.incidents()) == ("Landy.1", [])


def test_us2_with_no_train_approaching_the_route_is_free_at_once():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.restore(*II_TO_GL_1)
    assert cabin.events("time_lock_started") == []


def test_us2_a_signal_that_never_opened_needs_no_time_lock():
    cabin = Cabin()
    cabin.train("1", at="II")
    cabin.pull("4", notch="A")
    cabin.wait(POINTS_S)
    cabin.restore("4")
    assert cabin.events("time_lock_started") == []


def test_us2_a_train_with_an_open_road_up_to_the_signal_is_approaching_it():
    cabin = departure()
    refusal = cabin.why_held("11")
    assert (refusal.code, refusal.facts["signal"]) == ("time_lock", "R2")


def test_us2_it_runs_too_when_a_fault_closes_the_signal():
    cabin = arrival()
    cabin.fault("points_undetected", "27")
    assert cabin.why_held("15").code == "time_lock"


def test_us2_opening_the_signal_again_ends_it_and_closing_starts_it_afresh():
    cabin = departure()
    cabin.do("hold", id="1")
    cabin.why_held("4")
    cabin.wait(40)
    cabin.pull("4")
    assert cabin.view["hands"]["4"]["until_ms"] is None
    cabin.why_held("4")
    cabin.wait(40)
    assert cabin.why_held("4").code == "time_lock"


def test_us2_a_train_that_cannot_stop_runs_onto_a_route_that_is_still_locked():
    cabin = arrival()
    reaches(cabin, "Landy.1")
    cabin.why_held("25")
    cabin.wait(10 * TIME_LOCK_S)
    assert cabin.incidents() == ["overrun"]
    assert [cabin.why_held(lever).code for lever in ("25", "15")] == ["transit", "train_in_rear"]


def test_us2_it_does_not_delay_a_lever_behind_a_train_that_leaves_another_at_the_platform():
    cabin = Cabin()
    cabin.train("there", at="II")
    cabin.train("M", at="Cx", length_m=20)
    cabin.route("Cx", "II")
    cabin.until_event("train_arrived", "M")
    cabin.route("II", "sas 2")
    reaches(cabin, "z3", "M")
    assert cabin.until(lambda: cabin.view["hands"]["4"]["spent"]) < TIME_LOCK_S / 2


def test_us2_an_instructor_can_switch_it_off():
    cabin = arrival()
    cabin.why_held("25")
    cabin.do("time_lock", on=False)
    assert cabin.view["box"]["time_lock"] == {"on": False}
    cabin.restore("25")
    cabin.push("25")
    cabin.restore("25")


def test_us2_without_it_points_can_be_moved_in_front_of_a_train_that_cannot_stop():
    cabin = Cabin()
    cabin.do("time_lock", on=False)
    cabin.train("1", at="III")
    cabin.pull("5")
    cabin.wait(cabin.reopened().until_event("train_passed") - 0.1)
    cabin.restore("5")
    cabin.pull("6")
    cabin.wait(30)
    assert (cabin.incidents(), cabin.under("1")[-1]) == (["overrun"], "z5")  # it was signalled to z3


def test_us2_a_station_sets_its_length():
    cabin = altered("school", "time_lock_s = 60", "time_lock_s = 75")
    cabin.train("1", at="Lille")
    cabin.route("Lille", "II")
    cabin.wait(POINTS_S)
    cabin.why_held("6")
    assert cabin.until_event("time_lock_ended") == 75
