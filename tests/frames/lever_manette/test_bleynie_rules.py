"""BD-1 to BD-10 at Bordeaux. Each rule's scene is played twice: it passes, and it fails without the rule."""

from dataclasses import replace

import pytest

from app.frames.lever_manette import block, central, manettes, stroke
from app.frames.lever_manette.table import Table
from app.interlocking import aspects, locking
from app.interlocking.box import Call
from app.interlocking.overrides import Overrides
from app.interlocking.planes import Planes
from app.kernel.errors import InputError
from app.kernel.events import Happened
from app.training.setup import built_in_setup
from app.world.equipment.points import PointMachines
from tests.support.rules import take_out
from tests.support.table import TableCabin


def bd_1_incompatible_levers_are_locked_before_anything_moves():
    cabin = TableCabin()
    assert cabin.lever("3", "1 bis") is None
    assert cabin.events("plane_set") == []
    assert (cabin.lever("5", "3"), cabin.notch("5")) == ("plane_held", "neutral")
    assert cabin.lever("24", "1 bis") is None


def bd_1_all_points_go_at_once_and_the_lever_halts_until_they_are_proved():
    cabin = TableCabin()
    assert (cabin.lever("7", "3"), cabin.notch("7")) == ("points_not_proved", "2")
    assert cabin.striped() == {"2", "3"}
    cabin.wait(1.199)
    assert cabin.lever("7", "3") == "points_not_proved"
    cabin.wait(0.001)
    assert (cabin.lever("7", "3"), cabin.notch("7")) == (None, "A")
    assert cabin.events("refused") == []


def bd_1_points_that_need_not_move_are_proved_too():
    cabin = TableCabin()
    cabin.fault("points_gaping", "9")
    refusal = cabin.refused("lever", id="5", notch="3")
    assert (refusal.code, refusal.facts["points"]) == ("points_not_proved", "9")
    assert cabin.events("plane_set") == []


def bd_1_restoring_closes_the_signal_and_waits_for_its_proof():
    cabin = TableCabin()
    cabin.give("3", "odd", "C")
    assert (cabin.lever("3", "1"), cabin.notch("3")) == ("signal_not_at_stop", "3 bis")
    assert (cabin.place("3"), cabin.view["points"]["8"]["commanded"]) == ("tilted", "right")
    cabin.wait(1)
    assert (cabin.lever("3", "4"), cabin.open_signals()) == (None, set())


def bd_1_other_levers_are_free_only_once_the_points_are_proved_normal():
    cabin = TableCabin()
    at_rest = dict(cabin.view["points"])
    cabin.home("3")
    assert (cabin.lever("3", "1"), cabin.notch("3")) == ("points_not_normal", "4")
    assert cabin.lever("5", "3") == "plane_held"
    cabin.wait(1.2)
    assert (cabin.lever("3", "1"), cabin.view["points"]) == (None, at_rest)
    assert cabin.lever("5", "3") is None


def bd_2_a_signal_needs_lever_and_manette_in_either_order():
    cabin = TableCabin()
    cabin.home("3")
    cabin.manette("24", "tilted", "even")
    cabin.wait(5)
    assert cabin.open_signals() == set()
    cabin.manette("3", "tilted", "odd")
    cabin.home("24")
    cabin.wait(5)
    assert cabin.open_signals() == {"V1", "Dépôt"}
    cabin.manette("3", "upright")
    cabin.wait(5)
    assert (cabin.open_signals(), cabin.lever("4", "3")) == ({"Dépôt"}, "plane_held")
    cabin.manette("3", "tilted", "even")
    cabin.wait(5)
    assert cabin.open_signals() == {"15", "Dépôt"}


def bd_3_the_distant_follows_the_stop_signal():
    cabin = TableCabin()
    assert (cabin.manette("16-23", "horizontal"), cabin.place("16-23")) == ("lever_not_home", "tilted")
    cabin.home("23")
    assert cabin.manette("16-23", "horizontal") == "stop_signal_closed"
    cabin.wait(10)
    assert cabin.open_signals() == {"7"}
    assert cabin.manette("16-23", "horizontal") is None
    cabin.wait(10)
    assert [event.subject for event in cabin.events("signal_proved")] == ["7", "5 bis", "5"]


def bd_3_the_way_back_waits_for_the_distant_to_close():
    cabin = TableCabin()
    cabin.give("2", "odd")
    cabin.fault("signal_stuck", "43")
    assert cabin.keep_hand_on("manette", id="2", to="upright") == "distant_not_closed"
    assert (cabin.place("2"), cabin.aspect("13") != "stop") == ("returning", True)
    cabin.do("repair", kind="signal_stuck", id="43")
    assert cabin.keep_hand_on("manette", id="2", to="upright") is None
    cabin.wait(1)
    assert cabin.open_signals() == {"9"}


def bd_3_a_distant_closes_with_its_stop_signal():
    cabin = TableCabin()
    cabin.give("23", "even")
    cabin.fault("points_undetected", "6")
    cabin.wait(1)
    assert (cabin.open_signals(), cabin.place("16-23")) == (set(), "horizontal")


def bd_4_the_manette_is_tilted_first_and_chooses_the_route():
    cabin = TableCabin("several-manettes")
    assert (cabin.lever("4", "3"), cabin.notch("4")) == ("tilt_first", "neutral")
    cabin.manette("5", "tilted", "odd")
    assert cabin.manette("4", "tilted", "odd") == "other_manette"
    cabin.home("5")
    cabin.wait(5)
    assert cabin.open_signals() == {"D"}
    cabin.manette("5", "upright")
    assert cabin.manette("3", "tilted", "even") == "other_manette"
    cabin.give("1", "even")
    assert cabin.open_signals() == {"Nord"}


def bd_5_the_board_shows_what_is_detected():
    cabin = TableCabin()
    cabin.fault("signal_wont_clear", "V1")
    cabin.lever("3", "2")
    assert (cabin.striped(), cabin.view["box"]["buzzer"]["sounding"]) == ({"8"}, True)
    cabin.give("3", "odd", "C")
    assert (cabin.striped(), cabin.view["box"]["buzzer"]["sounding"]) == (set(), False)
    assert cabin.aspect("V1") == "stop"


def bd_5_points_that_are_run_through_show_stripes():
    cabin = TableCabin()
    cabin.train("1", at="V1")
    cabin.wait(1)
    cabin.order("1", "V1")
    cabin.until(lambda: "run_through" in cabin.incidents())
    assert (cabin.striped(), cabin.view["box"]["buzzer"]["sounding"]) == ({"8"}, True)


def bd_6_an_arrival_needs_the_central_posts_consent_each_time():
    cabin = TableCabin()
    cabin.do("consent", id="V2")
    assert (cabin.lever("16", "3"), cabin.notch("16")) == ("needs_consent", "1 bis")
    assert (cabin.view["consents"]["V1"]["asked"], cabin.events("plane_set")) == (True, [])
    cabin.do("consent", id="V1")
    assert cabin.bells() == set()
    cabin.home("16")
    assert cabin.bells() == {("crossings", "V1")}
    assert (cabin.keep_hand_on("lever", id="16", notch="1"), cabin.bells()) == (None, set())
    assert cabin.lever("16", "3") == "needs_consent"


def bd_6_the_sealed_switch_lifts_the_consent():
    cabin = TableCabin()
    cabin.do("lift_consent", reason="No answer")
    cabin.home("20")
    assert cabin.events("seal_broken", detail="No answer")
    cabin.lever("20", "1")
    cabin.do("restore_consent")
    assert cabin.lever("20", "3") == "needs_consent"


def bd_7_treadles_hold_the_lever_at_3_bis_and_one_buzzes():
    cabin = TableCabin()
    cabin.give("3", "odd")
    cabin.train("1", at="V1")
    cabin.until(lambda: cabin.under("1")[-1] == "p1")
    assert (cabin.lever("3", "1"), cabin.notch("3")) == ("transit", "3 bis")
    assert cabin.bells() == {("treadle", "p1")}
    cabin.until(lambda: "p1" not in cabin.under("1"))
    assert (cabin.bells(), cabin.lever("3", "4")) == (set(), None)


def bd_8_the_block_signal_rings_and_its_manette_waits_for_the_next_box():
    cabin = TableCabin()
    cabin.give("5", "odd")
    cabin.train("1", at="V3")
    cabin.until_event("train_passed", "1", "9")
    cabin.wait(1)
    assert (cabin.aspect("9"), cabin.bells()) == ("stop", {("block", "C9")})
    cabin.wait(600)
    assert cabin.bells() == {("block", "C9")}
    assert (cabin.manette("C9", "upright"), cabin.bells()) == (None, set())
    cabin.wait(39)
    assert cabin.manette("C9", "tilted") == "block_not_freed"
    cabin.wait(1)
    assert cabin.manette("C9", "tilted") is None
    cabin.wait(2)
    assert cabin.open_signals() == {"9"}


def bd_9_the_plug_moves_any_points_and_holds_one_signal():
    cabin = TableCabin()
    cabin.home("5")
    cabin.do("plug", kind="points", id="8", lie="right", reason="Lever 3 is stuck")
    cabin.do("plug", kind="signal", id="V1")
    cabin.train("1", at="V1")
    cabin.until(lambda: cabin.view["trains"]["1"]["sections"] == ["tiroir"])
    assert (cabin.open_signals(), cabin.view["points"]["8"]["detected"]) == ({"V1"}, "right")
    cabin.do("plug", kind="signal", id="9")
    cabin.wait(2)
    assert cabin.open_signals() == {"9"}
    cabin.until_event("train_left", "1")
    cabin.do("unplug")
    assert cabin.keep_hand_on("lever", id="5", notch="1") is None
    assert (cabin.view["points"]["8"]["detected"], cabin.incidents()) == ("left", [])


def bd_9_the_table_and_the_plug_are_never_used_together():
    cabin = TableCabin()
    cabin.give("24", "odd")
    assert cabin.refused("plug", kind="signal", id="7", reason="Test").code == "table_in_use"
    cabin.manette("24", "upright")
    cabin.do("plug", kind="signal", id="7", reason="Test")
    assert cabin.lever("5", "3") == cabin.manette("24", "tilted", "odd") == "plug_in_use"
    cabin.do("unplug")
    assert cabin.lever("5", "3") is None


def bd_10_it_takes_current_to_unlock():
    cabin = TableCabin()
    cabin.give("3", "odd", "C")
    cabin.fault("box_supply", "supply")
    cabin.wait(600)
    assert cabin.alarms() == {("supply", "low")}
    cabin.wait(300)
    assert (cabin.lever("3", "1"), cabin.notch("3")) == ("no_current", "3 bis")
    assert (cabin.lever("26", "3"), cabin.notch("26")) == ("no_current", "1 bis")
    assert cabin.open_signals() == set()


def bd_10_with_no_current_every_window_is_striped_and_the_buzzer_still_sounds(setup=None):
    cabin = TableCabin(setup or "bordeaux-1")
    cabin.fault("box_supply", "supply")
    cabin.wait(900)
    assert (len(cabin.striped()), cabin.view["box"]["buzzer"]["sounding"]) == (22, True)


def bd_10_crossed_wires_blow_every_fuse_until_they_are_mended():
    cabin = TableCabin()
    cabin.give("5", "odd", "C")
    cabin.fault("points_crossed_wires", "8")
    cabin.do("fuse", id="8")
    cabin.wait(1)
    assert (cabin.striped(), cabin.open_signals()) == ({"8"}, set())
    assert cabin.alarms() == {("points", "8"), ("fuse", "8")}
    assert cabin.send_for("lineman", kind="points", id="8") == "mended"
    assert (cabin.striped(), cabin.alarms(), cabin.view["faults"]) == (set(), set(), [])


def bd_10_a_blown_fuse_is_replaced_in_the_box():
    cabin = TableCabin()
    cabin.fault("points_fuse", "8")
    assert cabin.lever("5", "3") == "points_not_proved"
    cabin.do("fuse", id="8")
    assert (cabin.lever("5", "3"), cabin.alarms()) == (None, set())


def without(owner, name, instead=lambda *_: None):
    return lambda monkeypatch: monkeypatch.setattr(owner, name, instead)


def without_rule(*rules):
    return lambda monkeypatch: take_out(monkeypatch, *rules)


def lever_alone(table, manette):
    if leg := table.leg_under(manette):
        table.interlocking.call(leg, Call.FULL if table.state.stops.get(leg.lever) == "3" else Call.NONE)


def as_called(box, signal):
    return aspects.Aspect.CLEAR if signal.id in box.state.called_distants else aspects.Aspect.STOP


def as_commanded(machines, id):
    machines._context.bus.emit(Happened.POINTS_DETECTED, id, machines.machines[id].wanted)


def only_blades(_, __):
    return True


def no_current_needed(monkeypatch):
    take_out(monkeypatch, locking.current_to_unlock)
    monkeypatch.setattr(locking, "current_to_unlock", lambda *_: None)


SCENES = {
    bd_1_incompatible_levers_are_locked_before_anything_moves: without_rule(locking.planes_free),
    bd_1_all_points_go_at_once_and_the_lever_halts_until_they_are_proved: without(stroke, "points_proved"),
    bd_1_points_that_need_not_move_are_proved_too: without(stroke, "points_proved"),
    bd_1_restoring_closes_the_signal_and_waits_for_its_proof: without_rule(locking.proved_at_stop),
    bd_1_other_levers_are_free_only_once_the_points_are_proved_normal: without(Planes, "return_to_normal"),
    bd_2_a_signal_needs_lever_and_manette_in_either_order: without(Table, "connect", lever_alone),
    bd_3_the_distant_follows_the_stop_signal: without(manettes, "stop_signal_open"),
    bd_3_the_way_back_waits_for_the_distant_to_close: without(manettes, "distants_closed"),
    bd_3_a_distant_closes_with_its_stop_signal: without(aspects, "_distant_aspect", as_called),
    bd_4_the_manette_is_tilted_first_and_chooses_the_route: without(stroke, "manette_first"),
    bd_5_the_board_shows_what_is_detected: without(PointMachines, "_detect", as_commanded),
    bd_5_points_that_are_run_through_show_stripes: without(PointMachines, "_detect", as_commanded),
    bd_6_an_arrival_needs_the_central_posts_consent_each_time: without(central, "consent_given"),
    bd_6_the_sealed_switch_lifts_the_consent: without(central.CentralPost, "lift"),
    bd_7_treadles_hold_the_lever_at_3_bis_and_one_buzzes: without_rule(locking.transit),
    bd_8_the_block_signal_rings_and_its_manette_waits_for_the_next_box: without(block, "section_freed"),
    bd_9_the_plug_moves_any_points_and_holds_one_signal: without(Overrides, "reseal"),
    bd_9_the_table_and_the_plug_are_never_used_together: without(Table, "why_not_touch"),
    bd_10_it_takes_current_to_unlock: no_current_needed,
    bd_10_with_no_current_every_window_is_striped_and_the_buzzer_still_sounds: without(
        PointMachines, "_can_report", only_blades
    ),
    bd_10_crossed_wires_blow_every_fuse_until_they_are_mended: without(PointMachines, "on_fault"),
    bd_10_a_blown_fuse_is_replaced_in_the_box: without(PointMachines, "replace_fuse"),
}


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.__name__)
def test_the_rule_holds(scene):
    scene()


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.__name__)
def test_its_scene_fails_without_it(scene, monkeypatch):
    SCENES[scene](monkeypatch)
    with pytest.raises(AssertionError):
        scene()


def test_bd_10_a_buzzer_with_no_supply_of_its_own_would_be_silent():
    setup = built_in_setup("bordeaux-1", None)
    setup = replace(setup, station_text=setup.station_text.replace("buzzer_battery = true", ""))
    with pytest.raises(AssertionError):
        bd_10_with_no_current_every_window_is_striped_and_the_buzzer_still_sounds(setup)


def test_only_a_box_with_fuses_can_blow_one():
    with pytest.raises(InputError, match="nothing_fails_so"):
        TableCabin("school").fault("points_fuse", "1")
