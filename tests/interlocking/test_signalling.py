"""Automatic protection, PN-11."""

import pytest

from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, POINTS_S, arrival, departure, leaves, reaches


def test_pn11_the_first_wheel_returns_a_main_signal_to_stop():
    cabin = departure()
    for signal, section in (("II", "z3"), ("R2", "z14")):
        assert cabin.aspect(signal) == "clear"
        reaches(cabin, section)
        assert cabin.aspect(signal) == "stop"
    assert cabin.incidents() == []


@pytest.mark.parametrize("section", ["z14", "z40", "z88", "GL 1.1"])
def test_pn11_any_circuit_that_it_covers_returns_it_to_stop(section):
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("section_occupied", section)
    assert cabin.aspect("R2") == "stop"


def test_pn11_a_circuit_in_no_route_changes_no_signal():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("section_occupied", "z41")
    assert (cabin.aspect("II"), cabin.aspect("R2")) == ("clear", "clear")


def test_pn11_a_signal_waits_for_a_circuit_that_was_already_occupied():
    cabin = Cabin()
    cabin.fault("section_occupied", "z45")
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    assert (cabin.aspect("R2"), cabin.waits("R2")) == ("stop", "track_occupied")
    cabin.do("repair", kind="section_occupied", id="z45")
    assert cabin.aspect("R2") == "clear"


def test_pn11_a_ground_signal_is_not_put_back_in_the_face_of_a_driver_who_is_propelling():
    cabin = arrival(200)
    reaches(cabin, "II")
    assert "sas 2" in cabin.under("1")
    assert cabin.aspect("S2") == "shunt"
    leaves(cabin, "sas 2")
    assert cabin.aspect("S2") == "stop"


def test_pn11_with_nobody_in_the_sas_a_ground_signal_goes_back_at_once():
    cabin = Cabin()
    cabin.push("4")
    cabin.wait(POINTS_S)
    cabin.fault("section_occupied", "z2")
    assert cabin.aspect("S2") == "stop"


def test_ours_a_signal_put_back_by_a_train_stays_at_stop_until_its_lever_is_worked_again():
    cabin = departure()
    cabin.until_event("train_left", "1")
    cabin.train("2", at="II")
    cabin.wait(300)
    assert (cabin.aspect("II"), cabin.aspect("R2"), cabin.under("2")) == ("stop", "stop", ["II"])
    for lever in ("11", "4"):
        cabin.do("lever", id=lever, notch="A")
        cabin.do("lever", id=lever, notch="D")
    assert (cabin.aspect("II"), cabin.aspect("R2")) == ("clear", "clear")
    assert not any(hand["spent"] for hand in cabin.view["hands"].values())


def test_ours_it_says_so_when_no_train_has_been():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("section_occupied", "z45")
    cabin.do("repair", kind="section_occupied", id="z45")
    assert (cabin.aspect("R2"), cabin.waits("R2")) == ("stop", "put_back")
