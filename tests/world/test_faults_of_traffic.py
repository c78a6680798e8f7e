"""Each fault of a line or a train: its symptom, the safe reaction, and the way out without the desk."""

import pytest

from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, LANDY_TO_II, POINTS_S, TIME_LOCK_S, arrival, departure, reaches
from tests.support.trainee import gets_away, is_not_told


def watched(cabin):
    cabin.watchers.append(is_not_told)
    return cabin


def test_line_announcement():
    cabin = watched(Cabin())
    cabin.fault("line_announcement", "Landy")
    cabin.train("1", at="Landy")
    cabin.until(cabin.calls)
    assert (cabin.view["lines"]["Landy"]["announced"], cabin.view["numbers"]) == (0, {})
    assert (cabin.lamp("Landy.1"), cabin.calls(), cabin.incidents()) == ("red", ["waiting"], [])
    cabin.push(*LANDY_TO_II)
    cabin.until_event("train_arrived", "1", "II")
    assert cabin.send_for("lineman", kind="line", id="Landy") == "mended"
    cabin.train("2", at="Landy")
    assert cabin.view["lines"]["Landy"]["announced"] == 4


def test_line_blocked():
    cabin = watched(Cabin())
    cabin.fault("line_blocked", "GL 1")
    assert (cabin.calls(), cabin.view["calls"][0]["facts"]) == (["line_taken"], {"place": "GL 1"})
    for lever in ("24", "27"):
        cabin.do("collar", id=lever, note="Works")
    cabin.train("1", at="II")
    assert cabin.refused("route", **{"from": "II", "to": "GL 1"}).code == "collar"
    cabin.route("II", "GL 2")
    gets_away(cabin)
    cabin.send_for("lineman", kind="line", id="GL 1")
    assert "line_given_back" in cabin.calls()


def test_line_blocked_is_protected_by_nothing_but_the_signaller():
    cabin = departure()
    cabin.fault("line_blocked", "GL 1")
    reaches(cabin, "GL 1.1")
    assert cabin.incidents() == ["works_entered"]


def test_line_blocked_keeps_inbound_trains_outside():
    cabin = Cabin()
    cabin.fault("line_blocked", "Landy")
    cabin.train("1", at="Landy")
    cabin.wait(600)
    assert cabin.status("1") == "outside"
    cabin.send_for("lineman", kind="line", id="Landy")
    assert cabin.status("1") == "running"


def test_train_failed():
    cabin = watched(departure())
    reaches(cabin, "z34")
    cabin.fault("train_failed", "1")
    cabin.until(cabin.calls)
    assert (cabin.calls(), cabin.view["calls"][0]["facts"]["section"]) == (["failed"], cabin.under("1")[-1])
    cabin.wait(600)
    assert [cabin.why_held(lever).code for lever in ("15", "24")] == ["transit", "train_in_rear"]
    assert cabin.send_for("lineman", kind="train", id="1") == "mended"
    gets_away(cabin)


def test_train_failed_before_the_station():
    cabin = watched(Cabin())
    cabin.train("ahead", at="Landy")
    cabin.train("1", at="Landy")
    cabin.fault("train_failed", "1")
    cabin.route("Landy", "II")
    cabin.until_event("train_arrived")
    assert (cabin.calls(), cabin.status("1")) == (["failed_outside"], "failed")
    cabin.send_for("lineman", kind="train", id="1")
    assert cabin.status("1") == "running"


@pytest.mark.parametrize("front", ["1", "9" * 40])
def test_train_divided(front):
    cabin = watched(Cabin())
    cabin.pull(*II_TO_GL_1)
    cabin.train(front, at="II", length_m=200)
    reaches(cabin, "z45", front)
    cabin.fault("train_divided", front)
    cabin.until_event("train_left", front)
    [rear] = cabin.view["trains"]
    assert (cabin.lit("red"), cabin.view["numbers"]) == (set(cabin.under(rear)), {})
    assert (cabin.calls(), cabin.view["calls"][0]["train"]) == (["left_behind"], rear)
    assert cabin.why_held("24").code == "train_in_rear"
    assert cabin.send_for("lineman", kind="train", id=rear) == "mended"
    gets_away(cabin, rear)
    assert cabin.view["faults"] == []


def test_train_divided_stays_so_when_its_front_takes_another_number():
    cabin = Cabin("school", "starter")
    cabin.until(lambda: cabin.view["lines"]["Lille"]["announced"] == 4)
    cabin.route("Lille", "III")
    reaches(cabin, "z2", "2")
    cabin.fault("train_divided", "2")
    cabin.until(lambda: "5" in cabin.view["trains"])
    assert cabin.view["faults"] == [{"kind": "train_divided", "id": "5"}]
    assert cabin.send_for("lineman", kind="train", id="2 bis") == "mended"
    cabin.until_event("train_arrived", "2 bis", "III")
    assert cabin.incidents() == []


def test_train_too_long():
    cabin = watched(arrival(200, to="II"))
    cabin.fault("train_too_long", "1")
    cabin.until_event("train_arrived")
    cabin.restore_spent()
    assert (cabin.lit(), cabin.view["hands"]) == ({"II", "z3"}, {})
    assert cabin.why_locked("5", "odd").code == "points_occupied"
    cabin.pull(*II_TO_GL_1)
    cabin.do("permit", kind="long_train", id="II")
    gets_away(cabin)


def test_the_fitter_takes_off_what_overhangs():
    cabin = watched(arrival(200, to="II"))
    cabin.fault("train_too_long", "1")
    cabin.until_event("train_arrived")
    assert cabin.send_for("lineman", kind="train", id="1") == "shortened"
    cabin.restore_spent()
    assert (cabin.lit(), cabin.view["faults"]) == ({"II"}, [])
    cabin.pull(*II_TO_GL_1)
    gets_away(cabin)


def test_train_too_long_must_be_chosen_before_it_is_in():
    assert departure().refused("fault", kind="train_too_long", id="1").code == "already_inside"


def test_train_passes_red():
    cabin = watched(Cabin())
    cabin.train("1", at="Landy")
    cabin.fault("train_passes_red", "1")
    cabin.until_event("train_stopped")
    assert (cabin.incidents(), cabin.calls(), cabin.lamp("z89")) == (["overrun"], ["overrun"], "red")
    cabin.route("Landy", "II", ["23", "16", "11", "4"])
    cabin.wait(TIME_LOCK_S)
    assert (cabin.aspect("Landy"), cabin.status("1")) == ("stop", "standing")
    cabin.order("1", "Landy")
    cabin.until_event("train_arrived", "1", "II")
    assert (cabin.incidents(), cabin.view["faults"]) == (["overrun"], [])


def test_train_passes_red_and_puts_back_the_signal_of_the_route_that_it_fouls():
    cabin = Cabin()
    cabin.pull("5")
    cabin.wait(POINTS_S)
    cabin.train("1", at="II")
    cabin.fault("train_passes_red", "1")
    reaches(cabin, "z3")
    assert cabin.aspect("III") == "stop"


def a_runaway():
    cabin = watched(Cabin())
    cabin.train("M", at="II", length_m=20, kind="engine")
    cabin.fault("train_runaway", "M")
    assert cabin.calls() == ["runaway"]
    return cabin


def test_train_runaway():
    cabin = a_runaway()
    cabin.pull(*II_TO_GL_1)
    cabin.until_event("train_stopped", "M")
    assert (cabin.incidents(), cabin.why_held("24").code) == ([], "train_in_rear")
    assert cabin.send_for("lineman", kind="train", id="M") == "drawn_back"
    cabin.route("sas 2", "GL 1")
    gets_away(cabin, "M")


def test_train_runaway_caught_while_it_rolls_stops_and_rings_for_an_order():
    cabin = a_runaway()
    cabin.pull(*II_TO_GL_1)
    reaches(cabin, "z14", "M")
    cabin.do("repair", kind="train_runaway", id="M")
    cabin.until(lambda: "waiting" in cabin.calls())
    cabin.order("M", cabin.view["calls"][-1]["facts"]["signal"])
    gets_away(cabin, "M")


def test_train_runaway_heeds_no_signal_and_no_points():
    cabin = a_runaway()
    cabin.until_event("train_stopped", "M")
    assert {"overrun", "run_through"} <= set(cabin.incidents())


def test_train_runaway_towards_the_buffers_hits_them():
    cabin = arrival(20)
    reaches(cabin, "II")
    cabin.fault("train_runaway", "1")
    cabin.wait(300)
    assert (cabin.incidents(), cabin.status("1")) == (["collision"], "wrecked")
