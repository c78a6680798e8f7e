"""NA-1 to NA-4, each with a proof that fails when its rule is taken out."""

import pytest

from app.frames.end_levers.frame import EndLevers
from app.frames.end_levers.ground import GroundFrames
from app.frames.frame import MoveLever
from app.interlocking import aspects, locking
from app.interlocking.interlocking import Interlocking
from app.interlocking.overrides import Overrides
from app.kernel.errors import InputError
from app.simulation.commands import Permit
from app.world.people import ground
from app.world.trains.running import Running
from tests.support.cabin import Cabin
from tests.support.rules import take_out


def turn(cabin, *levers):
    for id in levers:
        cabin.do("lever", id=id, notch="D")


def why_not(cabin, id, **stroke):
    return cabin.refused("lever", id=id, notch="D", **stroke)


def admit(cabin, platform):
    return cabin.send("permit", kind="second_train", id=platform)


def with_a_train_running_into_v2():
    """From Frouard 1 by P2, and already past signal C19."""
    cabin = Cabin("nancy-3")
    cabin.train("1", at="Frouard 1", to="V2", length_m=150)
    turn(cabin, "19", "11", "6", "2")
    cabin.until_event("train_passed", "1", "C19")
    cabin.until(lambda: cabin.view["hands"]["11-19"]["spent"])
    return cabin


def with_a_train_standing_in_v2():
    cabin = with_a_train_running_into_v2()
    cabin.until_event("train_arrived", "1", "V2")
    cabin.restore_spent()
    return cabin


def test_na1_a_route_takes_a_lever_for_each_end_and_the_first_is_its_origin():
    for first, second, sense, signal in (("10", "17", "even", "C10"), ("17", "10", "odd", "C17")):
        cabin = Cabin("nancy-3")
        turn(cabin, first)
        assert cabin.view["levers"][first] == {"sense": sense, "notch": "A", "route": None}
        assert not cabin.lit()
        turn(cabin, second)
        cabin.wait(3)
        assert [cabin.view["levers"][id]["route"] for id in (first, second)] == ["10-17"] * 2
        assert cabin.aspect(signal) != "stop"
        cabin.restore(second)
        assert (cabin.notch(first), cabin.aspect(signal), cabin.lit()) == ("neutral", "stop", set())


def test_na1_levers_that_name_no_route_are_refused_and_the_first_goes_on_waiting():
    cabin = Cabin("nancy-3")
    turn(cabin, "13", "29")  # each zone has its own waiting lever
    assert why_not(cabin, "12").code == "end_same_row"
    assert why_not(cabin, "17").code == "ends_not_joined"
    assert why_not(cabin, "19", sense="odd").code == "ends_disagree"
    assert why_not(cabin, "7").code == "end_one_way"
    turn(cabin, "2")
    assert why_not(cabin, "6").code == "against_line"
    assert cabin.reopened().view == cabin.view
    turn(cabin, "19")
    assert list(cabin.view["hands"]) == ["13-19"]
    assert why_not(cabin, "19", sense="odd").code == "end_in_use"
    cabin.restore("29")
    assert cabin.notch("29") == "neutral"


def test_a_sense_can_be_given_and_a_collar_on_either_lever_bars_the_route():
    cabin = Cabin("nancy-3")
    cabin.do("collar", id="17")
    assert why_not(cabin, "17").code == cabin.why_locked("10-17", "even").code == "collar"
    cabin.do("collar", id="17", on=False)
    cabin.push("17", "10")
    assert cabin.view["levers"]["10-17"] == {"sense": "even", "notch": "D"}


def test_a_distant_follows_its_stop_signal():
    cabin = Cabin("nancy-3")
    turn(cabin, "19", "11", "6", "2")
    cabin.wait(3)
    assert [cabin.aspect(id) for id in ("D6", "A6", "C6", "C19")] == ["clear", "clear", "clear", "warning"]
    cabin.restore("6")
    assert [cabin.aspect(id) for id in ("D6", "A6", "C6")] == ["stop"] * 3


def test_na2_neighbouring_zones_never_send_two_moves_towards_each_other():
    for (one, other), (third, fourth), place in (
        (("6", "2"), ("11", "19"), "P2"),
        (("19", "11"), ("38", "27"), "V2"),
        (("29", "40"), ("54", "48"), "S4"),
    ):
        cabin = Cabin("nancy-3")
        turn(cabin, one, other, third)
        refusal = why_not(cabin, fourth)
        assert (refusal.code, refusal.facts["place"]) == ("head_on", place)
        cabin.restore(one)
        turn(cabin, fourth)


def test_na3_a_second_train_needs_the_button_and_draws_up_behind_the_first():
    cabin = with_a_train_standing_in_v2()
    assert cabin.under("1") == ["V2.3", "V2.4"]
    cabin.train("2", at="Frouard 1", to="V2", length_m=90)
    cabin.route("Frouard 1", "V2", ["6", "2", "19", "11"])
    cabin.wait(5)
    assert cabin.waits("C19") == "needs_second_train"
    assert admit(cabin, "V2") is None
    assert (cabin.aspect("C19"), cabin.view["permits"]) == ("shunt", [])
    cabin.until_event("train_arrived", "2", "V2")
    assert (cabin.under("2"), cabin.incidents()) == (["V2.2", "V2.3"], [])


def test_na3_the_button_is_no_use_while_the_section_at_that_end_is_occupied():
    cabin = with_a_train_standing_in_v2()
    turn(cabin, "38", "27")
    assert admit(cabin, "V2") is None
    cabin.wait(5)
    assert (cabin.aspect("C38"), cabin.waits("C38")) == ("stop", "near_end_occupied")


def test_na3_it_is_not_pressed_for_a_train_that_is_still_drawing_in():
    cabin = with_a_train_running_into_v2()
    cabin.until(lambda: cabin.lamp("V2.2") == "red")
    assert cabin.refused("permit", kind="second_train", id="V2").code == "still_moving"


def test_na3_it_lapses_when_a_train_moves_in_that_platform():
    cabin = with_a_train_running_into_v2()
    assert admit(cabin, "V2") is None
    cabin.until(lambda: cabin.lamp("V2.1") == "red")
    assert cabin.view["permits"] == []


def test_na4_a_route_cancelled_under_its_train_keeps_the_points_ahead_of_it():
    cabin = Cabin("nancy-3")
    cabin.train("1", at="Maxéville", to="V2", length_m=40)
    turn(cabin, "21", "11", "8", "4")
    cabin.until(lambda: cabin.view["hands"]["11-21"]["spent"])
    cabin.restore("11")
    assert "11-21" not in cabin.view["hands"]
    assert cabin.why_locked("11-19", "odd").code == "points_ahead_of_train"
    cabin.until_event("train_arrived", "1", "V2")
    cabin.pull("11-19")


def test_na4_it_keeps_the_other_end_of_its_platform_too():
    cabin = with_a_train_running_into_v2()
    cabin.restore("11")
    assert cabin.why_locked("27-38", "even").code == "train_head_on"


def test_na4_only_an_automatic_signals_route_goes_back_by_itself():
    cabin = with_a_train_running_into_v2()
    cabin.until_event("train_arrived", "1", "V2")
    assert list(cabin.view["hands"]) == ["2-6"]
    assert (cabin.notch("19"), cabin.aspect("C6"), cabin.aspect("C19")) == ("neutral", "stop", "stop")


def test_na4_points_are_the_tables_or_the_ground_frames_and_never_both():
    cabin = Cabin("nancy-3")
    assert cabin.refused("ground_points", id="31", lie="right").code == "ground_frame_locked"
    turn(cabin, "23", "36")
    assert cabin.refused("ground_frame", id="PV").code == "ground_frame_in_use"
    cabin.restore("23")
    cabin.do("ground_frame", id="PV")
    assert cabin.why_locked("23-36", "odd").code == "points_on_ground"
    for lie in ("right", "left"):
        cabin.do("ground_points", id="31", lie=lie)
        cabin.wait(3)
        assert cabin.view["points"]["31"]["detected"] == lie
    section = cabin.station.points["31"].sections[0]
    cabin.fault("section_occupied", section)
    assert cabin.refused("ground_points", id="31", lie="right").code == "ground_points_fixed"
    cabin.do("repair", kind="section_occupied", id=section)
    cabin.do("ground_frame", id="PV", on=False)
    turn(cabin, "23", "36")


def test_na3_the_button_is_the_duty_managers_and_the_levers_are_the_signallers():
    positions_for = Cabin("nancy-3").simulation.positions_for
    assert positions_for(Permit(kind="second_train", id="V1")) == [{"duty-manager"}]
    assert positions_for(MoveLever(id="10", notch="D")) == [{"table"}]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ({"do": "lever", "id": "56", "sense": "odd", "notch": "D"}, "unknown_thing"),
        ({"do": "lever", "id": "5", "notch": "3 bis"}, "unknown_notch"),
        ({"do": "ground_frame", "id": "31"}, "not_on_the_table"),
        ({"do": "ground_points", "id": "1", "lie": "left"}, "not_on_the_table"),
        ({"do": "permit", "kind": "second_train", "id": "G1"}, "no_such_button"),
    ],
)
def test_a_command_must_name_what_the_table_has(command, code):
    with pytest.raises(InputError) as caught:
        Cabin("nancy-3").send(**command)
    assert caught.value.code == code


# By the start of its test's name: a rule of the interlocking, or a function that carries the rule out.
RULES = {
    "na1_a_route_takes": (EndLevers, "_pair"),
    "na1_levers_that": locking.line_direction,
    "na2_neighbouring": locking.no_head_on,
    "na3_a_second_train_needs": (aspects, "_second_train"),
    "na3_a_second_train_needs_the": (Running, "_call_behind"),
    "na3_the_button_is_no": aspects.platform_free,
    "na3_it_is_not_pressed": (ground, "why_no_second_train"),
    "na3_it_lapses": (Overrides, "section_changed"),
    "na4_a_route_cancelled": (Interlocking, "_hold_trail"),
    "na4_it_keeps": (locking, "_train_from_the_other_end"),
    "na4_only_an_automatic": (EndLevers, "is_done_with"),
    "na4_points_are": (GroundFrames, "why_in_the_way"),
}


@pytest.mark.parametrize(("name", "rule"), RULES.items(), ids=list(RULES))
def test_a_rule_is_missed_when_it_is_taken_out(monkeypatch, name, rule):
    [proof] = [test for called, test in globals().items() if called.startswith(f"test_{name}")]
    if isinstance(rule, tuple):
        monkeypatch.setattr(*rule, lambda *_, **__: None)
    else:
        take_out(monkeypatch, rule)
    with pytest.raises(AssertionError):
        proof()
