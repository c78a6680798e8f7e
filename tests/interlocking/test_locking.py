"""When a lever may leave neutral, and when it may go back: PN-4, PN-6 to PN-10 and AS-9."""

import pytest

from app.kernel.refusal import Blocker
from tests.support.cabin import Cabin
from tests.support.scenes import (
    II_TO_GL_1,
    LANDY_TO_II,
    POINTS_S,
    TIME_LOCK_S,
    altered,
    arrival,
    arrived,
    departure,
    leaves,
    reaches,
)


def test_pn4_a_lever_off_neutral_holds_its_planes():
    cabin = Cabin()
    cabin.pull("4", notch="A")
    refusal = cabin.why_locked("3", "odd")
    assert refusal.code == "plane_held"
    assert set(refusal.blockers) == {Blocker("lever", "4"), Blocker("points", "10")}
    assert (cabin.notch("3"), cabin.view["points"]["10"]["commanded"]) == ("neutral", "left")
    cabin.restore("4")
    cabin.pull("3")


def test_pn4_levers_that_share_no_plane_are_free_of_each_other():
    cabin = Cabin()
    cabin.pull("4", "6")
    cabin.wait(POINTS_S)
    assert cabin.aspect("II") == cabin.aspect("III") == "shunt"


def test_pn4_points_stay_where_the_last_route_left_them():
    cabin = Cabin()
    for lever, lie in (("3", "right"), ("4", "left")):
        cabin.pull(lever)
        cabin.restore(lever)
        cabin.wait(600)
        assert cabin.view["points"]["10"] == {"commanded": lie, "detected": lie}


def test_pn6_a_lever_stops_at_a_until_its_signal_really_shows_stop():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("signal_stuck", "R2")
    for lever in ("11", "15", "24"):
        assert cabin.why_held(lever).blockers == (Blocker("signal", "R2"),)
        assert cabin.notch(lever) == "A"
    cabin.do("repair", kind="signal_stuck", id="R2")
    cabin.restore("11", "15", "24")


def test_pn7_a_lever_stops_at_a_while_its_own_zone_is_occupied():
    cabin = departure()
    reaches(cabin, "z40")
    refusal = cabin.why_held("15")
    assert (refusal.code, refusal.blockers) == ("transit", (Blocker("section", "z34"),))
    assert cabin.notch("15") == "A"


@pytest.mark.parametrize("section", ["z14", "z21", "z27"])
def test_pn7_any_circuit_of_the_zone_holds_it(section):
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.fault("section_occupied", section)
    assert cabin.why_held("11").code == "transit"


@pytest.mark.parametrize("length_m", [18, 120, 380])
def test_pn7_a_lever_is_free_as_soon_as_its_zone_is_clear(length_m):
    cabin = departure(length_m)
    for lever, last in (("4", "z2"), ("11", "z27"), ("15", "z45")):
        cabin.until(lambda last=last: last in cabin.under("1"))
        assert not cabin.view["hands"][lever]["spent"]
        leaves(cabin, last)
        assert cabin.view["hands"][lever]["spent"]
        cabin.restore(lever)
    assert cabin.why_held("24").code == "transit"


def test_pn8_a_lever_held_by_a_train_holds_every_lever_ahead_of_it():
    cabin = departure()
    cabin.do("time_lock", on=False)
    reaches(cabin, "z3")
    for lever in ("24", "15", "11"):
        refusal = cabin.why_held(lever)
        assert (refusal.code, refusal.facts["lever"]) == ("train_in_rear", "4")


def test_pn8_an_arrival_holds_its_platform_lever_from_the_entry_signal_on():
    cabin = arrival()
    cabin.do("time_lock", on=False)
    reaches(cabin, "z89")
    assert [cabin.why_held(lever).code for lever in ("15", "11", "4")] == ["train_in_rear"] * 3


def test_ours_a_signal_that_never_opened_is_not_ahead_of_a_train():
    cabin = Cabin()
    cabin.train("1", at="II", length_m=300)
    cabin.pull("4")
    cabin.until_event("train_stopped", "1")
    cabin.pull("24", "15", "11", notch="A")
    cabin.restore("11", "15", "24")
    assert cabin.why_held("4").code == "transit"


def test_pn9_levers_are_set_against_the_direction_of_travel():
    cabin = Cabin()
    refusal = cabin.why_locked("11", "odd")
    assert (refusal.code, refusal.facts["choices"]) == ("farthest_first", "15, 16, 17, 18, 22")
    assert cabin.why_locked("15", "odd").code == "farthest_first"
    assert cabin.why_locked("25", "even").code == "farthest_first"
    cabin.pull("24", "15", "11")


def test_pn9_a_move_to_the_sas_needs_nothing_set_beyond_it():
    cabin = Cabin()
    cabin.pull("2")
    cabin.push("11")
    assert cabin.aspect("Z") == "shunt"


def test_pn10_the_tail_of_an_arrival_does_not_hold_its_platform_lever():
    cabin = arrived(430)
    assert cabin.lit() == {"II", "z3"}
    assert cabin.view["hands"] == {}


def test_pn10_it_holds_the_points_that_it_stands_on():
    cabin = arrived(430)
    refusal = cabin.why_locked("5", "odd")
    assert (refusal.code, refusal.facts["points"]) == ("points_occupied", "4")
    cabin.pull("3")


def test_pn10_points_are_held_ahead_of_the_train_and_freed_one_by_one():
    cabin = Cabin()
    cabin.train("1", at="Cx", length_m=18)
    cabin.route("Cx", "III", ["22", "11", "5"])
    leaves(cabin, "sas 2")
    cabin.restore("22", "11", "5")
    needs = {"3": "10", "4": "4", "6": "1"}  # each lever, and the points that it must take from the train
    assert [cabin.why_locked(lever, "even").code for lever in needs] == [
        "points_occupied",
        "points_ahead_of_train",
        "points_ahead_of_train",
    ]
    for lever, section in zip(list(needs), ("z2", "z3", "z4"), strict=True):
        assert cabin.why_locked(lever, "even").facts["points"] == needs.pop(lever)
        leaves(cabin, section)
        cabin.push(lever)
        cabin.restore(lever)
    cabin.until_event("train_arrived", "1", "III")
    assert cabin.incidents() == []


def test_pn10_is_for_arrivals_only():
    cabin = departure(18)
    leaves(cabin, "z3")
    assert cabin.why_held("4").code == "transit"


def test_pn10_can_be_left_out_of_a_station():
    cabin = altered("paris-nord-1", "flexible_transit = true", "flexible_transit = false")
    cabin.train("1", at="Landy", length_m=430)
    cabin.push(*LANDY_TO_II)
    cabin.until_event("train_arrived", "1")
    cabin.wait(TIME_LOCK_S)
    assert cabin.why_held("4").code == "transit"


@pytest.mark.parametrize(
    ("first", "second"), [(("4", "odd"), ("11", "even")), (("11", "even"), ("4", "odd"))]
)
def test_as9_two_moves_never_enter_a_nodal_point_towards_each_other(first, second):
    cabin = Cabin()
    cabin.do("lever", id=first[0], sense=first[1], notch="A")
    refusal = cabin.why_locked(*second)
    assert (refusal.code, refusal.facts["place"]) == ("head_on", "sas 2")


def test_as9_two_moves_may_leave_one_in_opposite_directions():
    cabin = Cabin()
    cabin.push("4")
    cabin.pull("24", "15", "11")
    cabin.wait(POINTS_S)
    assert (cabin.aspect("S2"), cabin.aspect("R2")) == ("shunt", "clear")


@pytest.mark.parametrize(("lever", "sense"), [("24", "even"), ("70", "odd"), ("61", "odd")])
def test_ours_no_lever_is_set_against_the_direction_of_a_line(lever, sense):
    assert Cabin().why_locked(lever, sense).code == "against_line"
