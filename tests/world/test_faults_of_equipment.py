"""Each fault of the equipment: its symptom, the safe reaction, and the way out with no help from the desk."""

import pytest

from tests.support.cabin import Cabin
from tests.support.scenes import (
    II_TO_GL_1,
    POINTS_S,
    TIME_LOCK_S,
    arrival,
    arrived,
    departure,
    leaves,
    reaches,
)
from tests.support.trainee import gets_away, is_not_told

GUARDED_ZONE = ("z34", "z40", "z45")


def departure_despite(kind, id):
    """The fault comes first, then train 1 at II and its levers for GL 1. Those need points 27 to move."""
    cabin = Cabin()
    cabin.watchers.append(is_not_told)
    cabin.fault(kind, id)
    cabin.train("1", at="II")
    cabin.pull(*II_TO_GL_1)
    return cabin


def stopped_by(kind, id):
    cabin = departure_despite(kind, id)
    cabin.wait(100)
    assert (cabin.aspect("R2"), cabin.status("1"), cabin.under("1")[-1]) == ("stop", "standing", "sas 2")
    return cabin


def sounding(cabin):
    return cabin.view["box"]["buzzer"]["sounding"]


@pytest.mark.parametrize(
    ("way_out", "report"),
    [({"do": "wind", "lie": "right"}, "wound"), ({"do": "lineman", "kind": "points"}, "mended")],
)
def test_points_gaping(way_out, report):
    cabin = stopped_by("points_gaping", "27")
    assert (cabin.alarms(), sounding(cabin)) == ({("points", "27")}, True)
    assert [cabin.lamp(id) for id in GUARDED_ZONE] == ["white", "dark", "dark"]
    assert cabin.send_for(id="27", **way_out) == report
    gets_away(cabin)


def test_points_gaping_are_clamped_only_until_they_next_move():
    cabin = stopped_by("points_gaping", "27")
    cabin.send_for("wind", id="27", lie="right")
    cabin.fault("points_breaker", "27")
    cabin.do("breaker", id="27")
    assert cabin.alarms() == set()
    gets_away(cabin)
    cabin.pull("22")
    cabin.wait(60)
    assert cabin.alarms() == {("points", "27")}


def test_points_gaping_derail_a_train_ordered_over_them_unclamped():
    cabin = stopped_by("points_gaping", "27")
    cabin.order("1", "R2")
    cabin.wait(120)
    assert cabin.incidents() == ["derailment"]


def test_points_jammed():
    cabin = stopped_by("points_jammed", "27")
    assert cabin.alarms() == {("points", "27"), ("breaker", "27")}
    assert cabin.view["points"]["27"] == {"commanded": "right", "detected": "left"}
    assert cabin.send_for("wind", id="27", lie="right") == "will_not_wind"
    assert cabin.send_for("lineman", kind="points", id="27") == "mended"
    gets_away(cabin)


def test_points_jammed_still_serve_the_way_that_they_lie():
    cabin = stopped_by("points_jammed", "27")
    cabin.restore("11", "15", "24")
    cabin.route("sas 2", "Landy", ["11", "16", "23"])
    gets_away(cabin)


def test_pn21_a_motor_that_strains_trips_its_breaker_after_a_delay_and_again_when_it_is_reset():
    cabin = departure_despite("points_jammed", "27")
    for _ in range(2):
        assert cabin.until(lambda: ("breaker", "27") in cabin.alarms()) == 6
        cabin.do("breaker", id="27")


def test_points_slow():
    cabin = departure_despite("points_slow", "27")
    cabin.wait(POINTS_S)
    assert (cabin.alarms(), cabin.aspect("R2")) == ({("points", "27")}, "stop")
    assert POINTS_S + cabin.until(lambda: cabin.aspect("R2") == "clear") == 16
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="points", id="27") == "mended"


def test_points_undetected():
    cabin = stopped_by("points_undetected", "27")
    assert (cabin.alarms(), sounding(cabin)) == ({("points", "27")}, True)
    assert cabin.send_for("wind", id="27", lie="right") == "wound"
    assert cabin.aspect("R2") == "stop"
    cabin.order("1", "R2")
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="points", id="27") == "mended"


def test_points_breaker():
    cabin = stopped_by("points_breaker", "27")
    assert cabin.alarms() == {("points", "27"), ("breaker", "27")}
    cabin.do("breaker", id="27")
    gets_away(cabin)


def test_points_wound_against_their_plane_keep_the_signal_at_stop():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.send_for("wind", id="27", lie="left")
    assert (cabin.aspect("R2"), cabin.alarms()) == ("stop", {("points", "27")})


def test_the_pointsman_winds_nothing_under_a_train():
    assert arrived(445).send_for("wind", id="4", lie="left") == "train_on_points"


def test_section_occupied():
    cabin = stopped_by("section_occupied", "z45")
    assert (cabin.lamp("z45"), cabin.waits("R2"), cabin.alarms()) == ("red", "track_occupied", set())
    cabin.do("release", kind="section", id="z45", reason="Seen clear")
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="section", id="z45") == "mended"
    cabin.do("reseal", kind="section", id="z45")
    assert cabin.lit() == set()


def test_section_occupied_can_be_passed_on_a_written_order_but_then_holds_its_lever():
    cabin = stopped_by("section_occupied", "z45")
    cabin.order("1", "R2")
    cabin.until_event("train_left")
    assert cabin.why_held("15").code == "transit"
    cabin.send_for("lineman", kind="section", id="z45")
    cabin.restore(*II_TO_GL_1)


def test_section_flickering():
    cabin = departure_despite("section_flickering", "z45")
    cabin.wait(100)
    assert len(cabin.events("section_occupied", "z45")) > 4
    assert (cabin.aspect("R2"), cabin.waits("R2"), cabin.status("1")) == ("stop", "put_back", "standing")
    cabin.do("release", kind="section", id="z45", reason="It flickers")
    cabin.do("lever", id="11", notch="A")
    cabin.pull("11")
    gets_away(cabin)
    cabin.send_for("lineman", kind="section", id="z45")
    cabin.wait(60)
    assert cabin.lit() == set()


def with_a_train_unseen_at_ii():
    cabin = Cabin("school")
    cabin.watchers.append(is_not_told)
    cabin.fault("section_blind", "II")
    cabin.train("unseen", at="Lille")
    cabin.route("Lille", "II")
    cabin.until_event("train_arrived")
    cabin.restore_spent()
    cabin.train("1", at="Lille")
    return cabin


def test_section_blind():
    cabin = with_a_train_unseen_at_ii()
    assert (cabin.lamp("II"), cabin.view["numbers"]["unseen"]["section"]) == ("dark", "II")
    cabin.do("collar", id="2", note="II misses trains")
    assert cabin.refused("route", **{"from": "Lille", "to": "II"}).code == "collar"
    assert cabin.send_for("lineman", kind="section", id="II") == "mended"
    assert (cabin.lamp("II"), cabin.incidents()) == ("red", [])


def test_section_blind_does_not_fail_safe():
    cabin = with_a_train_unseen_at_ii()
    cabin.route("Lille", "II")
    cabin.wait(200)
    assert cabin.incidents() == ["collision"]


def test_section_lamp():
    cabin = departure_despite("section_lamp", "z40")
    cabin.wait(POINTS_S)
    assert [cabin.lamp(id) for id in GUARDED_ZONE] == ["white", "dark", "white"]
    leaves(cabin, "z34")
    assert (cabin.lamp("z40"), cabin.why_held("15").facts["section"]) == ("dark", "z40")
    assert cabin.send_for("lineman", kind="section", id="z40") == "mended"
    assert cabin.lamp("z40") == "white"


def test_signal_wont_clear():
    cabin = stopped_by("signal_wont_clear", "R2")
    assert (cabin.alarms(), cabin.waits("R2"), sounding(cabin)) == ({("signal", "R2")}, None, False)
    cabin.order("1", "R2")
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="signal", id="R2") == "mended"


def with_the_entry_signal_stuck_off():
    """Train 1 is in, and train 2 follows it towards the same platform."""
    cabin = arrival(200)
    cabin.watchers.append(is_not_told)
    cabin.fault("signal_stuck", "Landy")
    cabin.until_event("train_arrived")
    cabin.train("2", at="Landy")
    return cabin


def test_signal_stuck():
    cabin = with_the_entry_signal_stuck_off()
    assert (cabin.aspect("Landy"), cabin.alarms()) == ("warning", {("signal", "Landy")})
    assert cabin.why_held("25").code == "signal_not_at_stop"
    cabin.do("flag", id="Landy")
    assert cabin.send_for("lineman", kind="signal", id="Landy") == "mended"
    cabin.do("flag", id="Landy", on=False)
    assert (cabin.aspect("Landy"), cabin.under("2")[-1]) == ("stop", "Landy.1")
    cabin.restore("25")


def test_signal_stuck_does_not_fail_safe():
    cabin = with_the_entry_signal_stuck_off()
    cabin.until_event("train_passed", "2", "Landy")
    assert cabin.notch("25") == "C"
    assert len(cabin.events("signal_commanded", "Landy")) == 2  # once off, once back to stop


def test_signal_filament_and_pn21_the_spare_takes_over():
    cabin = departure_despite("signal_filament", "R2")
    cabin.wait(POINTS_S)
    assert (cabin.alarms(), cabin.view["lamps"]["R2"]["aspect"]) == ({("filament", "R2")}, "clear")
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="signal", id="R2") == "mended"
    assert cabin.alarms() == set()


def test_signal_dark():
    cabin = stopped_by("signal_dark", "R2")
    assert (cabin.alarms(), cabin.view["lamps"]["R2"]["aspect"]) == ({("signal", "R2")}, None)
    assert [event.detail for event in cabin.events("signal_proved", "II")] == ["warning", "stop"]
    cabin.order("1", "R2")
    cabin.until_event("train_left")
    assert cabin.why_held("11").code == "signal_not_at_stop"
    assert cabin.send_for("lineman", kind="signal", id="R2") == "mended"
    cabin.restore(*II_TO_GL_1)
    assert cabin.incidents() == []


def test_lever_lock_at_neutral():
    cabin = Cabin()
    cabin.watchers.append(is_not_told)
    cabin.fault("lever_lock", "15")
    cabin.train("1", at="II")
    cabin.pull("24")
    assert cabin.why_locked("15", "odd").code == "lever_stuck"
    cabin.restore("24")
    cabin.route("II", "GL 1", ["4", "11", "17", "27"])
    gets_away(cabin)


def test_lever_lock_when_reversed_still_closes_the_signal():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("lever_lock", "11")
    assert (cabin.why_held("11").code, cabin.aspect("R2")) == ("lever_stuck", "stop")
    assert cabin.send_for("lineman", kind="lever", id="11") == "mended"
    cabin.restore("11")


def test_box_buzzer():
    cabin = departure_despite("box_buzzer", "buzzer")
    assert (("points", "27") in cabin.alarms(), sounding(cabin)) == (True, False)
    gets_away(cabin)
    assert cabin.send_for("lineman", kind="box", id="buzzer") == "mended"
    cabin.pull("3")
    assert sounding(cabin)


def test_box_supply_and_pn21_the_batteries_take_over():
    cabin = departure_despite("box_supply", "supply")
    assert cabin.view["box"]["supply"] == {"source": "battery"}
    gets_away(cabin)
    assert cabin.alarms() == {("supply", "battery")}
    assert cabin.send_for("lineman", kind="box", id="supply") == "mended"
    cabin.wait(3600)
    assert (cabin.view["box"]["supply"], cabin.alarms()) == ({"source": "mains"}, set())


def test_box_supply_once_the_batteries_are_flat():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.fault("box_supply", "supply")
    assert cabin.until(lambda: ("supply", "low") in cabin.alarms()) == 600
    assert cabin.until(lambda: ("supply", "none") in cabin.alarms()) == 300
    cabin.train("1", at="II")
    cabin.wait(TIME_LOCK_S)
    assert {lamp["aspect"] for lamp in cabin.view["lamps"].values()} == {None}
    assert (cabin.lit(), cabin.status("1"), cabin.why_held("24").code) == (set(), "standing", "no_current")
    assert cabin.send_for("lineman", kind="box", id="supply") == "mended"
    cabin.pull("24")
    gets_away(cabin)


def test_a_train_that_is_already_on_its_way_finishes_its_route_in_the_dark():
    cabin = departure()
    cabin.do("hold", id="1")
    cabin.fault("box_supply", "supply")
    cabin.wait(900 - 65)
    cabin.do("hold", id="1", on=False)
    reaches(cabin, "z14")
    cabin.until_event("train_stopped", "1", "GL 1")
    assert (cabin.view["box"]["supply"]["source"], cabin.incidents()) == ("none", [])
