"""Permission buttons (PN-14) and sealed releases (PN-15)."""

import pytest
from pydantic import ValidationError

from tests.support.cabin import Cabin
from tests.support.scenes import (
    II_TO_GL_1,
    POINTS_S,
    TIME_LOCK_S,
    altered,
    arrived,
    engine_in_the_sas,
    reaches,
)

CLEAR_OF_THE_CROSSING_M = 415  # at platform II, 16 m of it stand on z3, short of points 4
FOUL_OF_THE_CROSSING_M = 428
ONTO_THE_SAS_M = 490


def test_pn14_setting_back_into_an_occupied_platform_needs_its_button():
    cabin = engine_in_the_sas(Cabin())
    cabin.train("there", at="II")
    cabin.push("4")
    cabin.wait(60)
    assert (cabin.aspect("S2"), cabin.waits("S2")) == ("stop", "needs_set_back")
    cabin.do("permit", kind="set_back", id="II")
    assert (cabin.aspect("S2"), cabin.view["permits"]) == ("shunt", [])
    cabin.until_event("train_arrived", "M", "II")
    assert cabin.incidents() == []


def test_pn14_the_set_back_button_is_good_for_one_use():
    cabin = Cabin()
    cabin.train("there", at="II")
    cabin.do("permit", kind="set_back", id="II")
    assert cabin.view["permits"] == [{"kind": "set_back", "id": "II"}]
    cabin.push("4")
    cabin.wait(POINTS_S)
    assert cabin.aspect("S2") == "shunt"
    cabin.do("lever", id="4", notch="A")
    cabin.push("4")
    assert (cabin.aspect("S2"), cabin.waits("S2")) == ("stop", "needs_set_back")


def test_pn14_a_button_can_be_taken_back_and_serves_only_its_own_platform():
    cabin = Cabin()
    cabin.train("there", at="II")
    cabin.do("permit", kind="set_back", id="I")
    cabin.do("permit", kind="set_back", id="II")
    cabin.do("permit", kind="set_back", id="II", on=False)
    cabin.push("4")
    cabin.wait(POINTS_S)
    assert cabin.aspect("S2") == "stop"


def test_pn14_a_stabling_road_needs_the_button_even_when_empty():
    cabin = altered(
        "paris-nord-1", '{ id = "II", at = [0, 16],', '{ id = "II", stabling = true, at = [0, 16],'
    )
    cabin.push("4")
    cabin.wait(POINTS_S)
    assert cabin.waits("S2") == "needs_set_back"
    cabin.do("permit", kind="set_back", id="II")
    assert cabin.aspect("S2") == "shunt"


@pytest.mark.parametrize("length_m", [FOUL_OF_THE_CROSSING_M, ONTO_THE_SAS_M])
def test_pn14_a_long_train_beyond_its_starter_leaves_on_the_button(length_m):
    cabin = arrived(length_m)
    cabin.pull(*II_TO_GL_1)
    cabin.wait(60)
    assert (cabin.aspect("II"), cabin.waits("II"), cabin.status("1")) == (
        "stop",
        "track_occupied",
        "standing",
    )
    cabin.do("permit", kind="long_train", id="II")
    assert (cabin.aspect("II"), cabin.view["permits"]) == ("shunt", [])
    cabin.until_event("train_left", "1")
    assert cabin.aspect("II") == "stop"
    cabin.restore_spent()
    assert (cabin.view["hands"], cabin.lit(), cabin.incidents()) == ({}, set(), [])


def test_pn14_the_long_train_button_is_good_for_one_use_and_frees_no_lever():
    cabin = arrived(ONTO_THE_SAS_M)
    cabin.do("hold", id="1")
    cabin.pull(*II_TO_GL_1)
    cabin.do("permit", kind="long_train", id="II")
    cabin.why_held("4")
    cabin.wait(TIME_LOCK_S)
    assert cabin.why_held("4").code == "transit"
    cabin.pull("4")
    assert (cabin.aspect("II"), cabin.waits("II")) == ("stop", "track_occupied")


def test_pn14_the_long_train_button_does_not_excuse_somebody_else():
    cabin = Cabin()
    cabin.train("1", at="II")
    cabin.fault("section_occupied", "z3")
    assert cabin.refused("permit", kind="long_train", id="II").code == "no_long_train"


def test_pn14_an_unused_long_train_permission_goes_with_its_train():
    cabin = arrived(ONTO_THE_SAS_M)
    cabin.do("permit", kind="long_train", id="II")
    cabin.do("cancel", id="1")
    assert cabin.view["permits"] == []


def beside_a_tail():
    """Train 2 at III, to leave over points 4, on whose circuit train 1 has left its tail."""
    cabin = arrived(CLEAR_OF_THE_CROSSING_M)
    cabin.train("2", at="III")
    cabin.pull("24", "15", "11")
    return cabin


def test_pn14_the_crossing_button_lets_a_move_past_a_tail_that_does_not_foul():
    cabin = beside_a_tail()
    assert cabin.why_locked("5", "odd").code == "points_occupied"
    cabin.do("permit", kind="crossing", id="z3")
    cabin.pull("5")
    cabin.wait(POINTS_S)
    assert (cabin.aspect("III"), cabin.view["permits"]) == ("clear", [])
    cabin.until_event("train_left", "2")
    assert (cabin.lamp("z3"), cabin.incidents()) == ("red", [])


def test_pn14_the_crossing_button_is_good_for_one_use():
    cabin = beside_a_tail()
    cabin.do("permit", kind="crossing", id="z3")
    cabin.pull("5")
    cabin.until_event("train_left", "2")
    assert cabin.why_held("5").code == "tail_in_zone"
    cabin.pull("5")
    assert cabin.waits("III") == "track_occupied"
    cabin.why_held("5")
    cabin.do("permit", kind="crossing", id="z3")
    cabin.restore("5")
    assert cabin.view["permits"] == []
    cabin.pull("3")


def test_pn14_a_move_hidden_behind_the_tail_still_holds_its_route():
    cabin = Cabin("school")
    cabin.train("long", at="Lille", length_m=320)
    cabin.route("Lille", "I")
    cabin.until_event("train_arrived", "long")
    cabin.train("M", at="II", length_m=10)
    cabin.do("permit", kind="crossing", id="z1")
    cabin.route("II", "Calais")
    cabin.until_event("train_vacated", "M", "II")
    assert cabin.aspect("II") == "stop"
    cabin.do("hold", id="M")
    cabin.why_held("2")
    cabin.wait(2 * TIME_LOCK_S)
    assert cabin.under("M") == ["z1"]
    assert (cabin.why_held("2").code, cabin.why_held("5").code) == ("tail_in_zone", "train_in_rear")
    assert cabin.refused("permit", kind="crossing", id="z1").code == "tail_fouls"


def test_pn14_a_signal_opened_over_a_tail_goes_back_before_a_second_train_can_follow():
    cabin = Cabin("school")
    for train, length_m, platform in (("long", 320, "I"), ("second", 100, "II"), ("first", 100, "II")):
        cabin.train(train, at="Lille", length_m=length_m)
        if platform == "II":
            cabin.do("permit", kind="crossing", id="z1")
        cabin.route("Lille", platform)
        cabin.until_event("train_arrived", train)
        cabin.restore(*cabin.view["hands"])
    cabin.do("permit", kind="crossing", id="z1")
    cabin.route("II", "Calais")
    cabin.until_event("train_passed", "first")
    assert cabin.aspect("II") == "stop"


def test_pn14_an_unused_crossing_permission_ends_when_another_move_runs_in_beside_the_tail():
    cabin = beside_a_tail()
    cabin.do("permit", kind="crossing", id="z3")
    cabin.pull("5", notch="A")
    cabin.order("2", "III")
    assert cabin.view["permits"] == [{"kind": "crossing", "id": "z3"}]
    reaches(cabin, "z3", "2")
    assert cabin.view["permits"] == []


def test_pn14_an_arrival_can_pass_a_tail_too():
    cabin = arrived(CLEAR_OF_THE_CROSSING_M)
    cabin.train("2", at="Landy")
    cabin.do("permit", kind="crossing", id="z3")
    cabin.route("Landy", "III", ["25", "15", "11", "5"])
    cabin.until_event("train_arrived", "2", "III")
    cabin.restore("25", "15", "11", "5")
    assert (cabin.view["permits"], cabin.incidents()) == ([], [])


def test_pn14_the_crossing_button_is_refused_for_a_tail_that_fouls_or_is_not_there():
    cabin = arrived(FOUL_OF_THE_CROSSING_M)
    assert cabin.refused("permit", kind="crossing", id="z3").code == "tail_fouls"
    cabin.fault("section_occupied", "z2")
    assert cabin.refused("permit", kind="crossing", id="z2").code == "no_tail_there"


def test_pn14_nor_does_it_excuse_an_engine_that_has_stopped_on_the_road_itself():
    cabin = Cabin()
    cabin.train("M", at="I", length_m=20)
    cabin.pull("3")
    reaches(cabin, "z2", "M")
    cabin.do("hold", id="M")
    cabin.wait(30)
    assert cabin.under("M") == ["z2"]
    assert cabin.refused("permit", kind="crossing", id="z2").code == "tail_fouls"


def test_pn15_a_failed_circuit_can_be_cancelled_under_seal():
    cabin = Cabin()
    cabin.fault("section_occupied", "z40")
    cabin.pull("24")
    assert cabin.why_locked("15", "odd").code == "points_occupied"
    cabin.do("release", kind="section", id="z40", reason="Seen clear", by="Chief")
    assert cabin.view["releases"] == [{"kind": "section", "id": "z40"}]
    assert [(event.detail, event.by) for event in cabin.events("seal_broken")] == [("Seen clear", "Chief")]
    cabin.pull("15", "11")
    cabin.wait(POINTS_S)
    assert (cabin.aspect("R2"), cabin.lamp("z40")) == ("clear", "red")
    cabin.restore("15")
    cabin.pull("15")
    cabin.do("reseal", kind="section", id="z40")
    assert (cabin.aspect("R2"), cabin.view["releases"]) == ("stop", [])


def test_pn15_the_duty_managers_button_clears_a_signal_whatever_the_conditions():
    cabin = Cabin()
    cabin.fault("section_occupied", "z3")
    cabin.fault("points_undetected", "10")
    cabin.do("release", kind="signal", id="II", reason="Road examined")
    cabin.do("release", kind="signal", id="S3", reason="Road examined")
    assert (cabin.aspect("II"), cabin.aspect("S3")) == ("warning", "shunt")
    cabin.do("reseal", kind="signal", id="II")
    assert cabin.aspect("II") == "stop"


@pytest.mark.parametrize(("fault", "id"), [("points_undetected", "10"), ("section_occupied", "z3")])
def test_ours_a_signals_release_is_good_for_one_train(fault, id):
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault(fault, id)
    cabin.train("1", at="II")
    cabin.do("release", kind="signal", id="II", reason="Road examined")
    cabin.until_event("train_left", "1")
    assert (cabin.aspect("II"), cabin.view["releases"], cabin.incidents()) == ("stop", [], [])


@pytest.mark.parametrize("reason", ["", "   "])
def test_pn15_a_seal_is_not_broken_without_a_reason(reason):
    with pytest.raises(ValidationError, match="reason"):
        Cabin().send("release", kind="signal", id="II", reason=reason)


def test_pn15_misused_the_signals_release_sends_a_train_into_another():
    school = Cabin("school")
    school.train("there", at="II")
    school.route("Lille", "II")
    school.train("1", at="Lille", length_m=200)
    school.do("release", kind="signal", id="Lille", reason="In a hurry")
    school.wait(300)
    assert school.incidents() == ["collision"]


def test_pn15_misused_a_cancelled_circuit_lets_points_move_under_a_train():
    cabin = arrived(445)
    for section in ("z2", "z3"):
        cabin.do("release", kind="section", id=section, reason="It must be faulty")
    cabin.pull("5")
    assert (cabin.incidents(), cabin.status("1")) == (["derailment"], "wrecked")
