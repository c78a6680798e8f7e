"""Gravity, riders, faults, the robot and the debrief at the hump."""

import os

import pytest

from app.interlocking import humping
from app.training.assessment.marking import robot_figures
from app.training.assessment.yardstick import assess_robot
from app.training.lessons.course import offered_setup
from app.training.setup import built_in_setup, open_simulation
from app.web.debrief.wording import sentence
from app.world.hump.runners import acceleration_of
from tests.support import inspector
from tests.support.assessed import AssessedCabin
from tests.support.cabin import Cabin
from tests.support.hump import STATION, Fidget, hump_with
from tests.support.pupil import Pupil

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "1")))


def seconds_to_the_road(runner, seed=0):
    hump = hump_with(f"1,1{runner}", seed=seed)
    hump.push_at("slow")
    hump.until_event("train_appeared", "T/1")
    return hump.until_event("cut_sorted")


def test_a_cut_gains_the_speed_that_its_fall_gives_it():
    hump = hump_with("1,1,bad")
    hump.push_at("slow")
    hump.until_event("train_entered", "T/1", "P2")
    row, cut = hump.view["wagons"]["T/1"], hump.simulation.world.state.trains["T/1"].cuts[0]
    run_m = row["head_m"] - row["length_m"] / 2 - hump.station.hump.line.length_m
    gained = acceleration_of(0, cut, 0.03) * 30 + acceleration_of(0, cut, 0.012) * (run_m - 30)
    assert row["speed_mps"] ** 2 == pytest.approx(1.1**2 + 2 * gained, rel=0.002)


def test_good_runners_beat_bad_ones_and_the_seed_decides_the_rest():
    assert seconds_to_the_road(",good") + 2 < seconds_to_the_road(",bad")
    assert seconds_to_the_road("", 1) == seconds_to_the_road("", 1) != seconds_to_the_road("", 2)


def test_single_wagons_pushed_fast_cannot_be_parted():
    cuts = ("1,1,bad", "9,1,good")
    assert hump_with(*cuts).by_manette("slow") == ["1", "9"]
    assert hump_with(*cuts).by_manette("fast") == ["1", "1"]


def test_riders_stop_short_of_the_wagons_in_the_road_and_a_full_road_is_drawn_out():
    hump = hump_with("1,1,bad", "1,1,good", *["1,5"] * 7)
    inspector.watch(hump, inspector.no_wreck, inspector.trains_keep_apart)
    hump.push_at("fast")
    hump.until_event("train_removed", "T/2")
    assert (len(hump.view["wagons"]["T/1"]["cuts"]), hump.status("T/1")) == (2, "standing")
    hump.until_event("train_left", "T/1")
    assert hump.went() == ["1"] * 9


def test_a_rider_stops_at_gaping_points_and_rolls_on_once_they_are_mended():
    hump = hump_with(*["1,2"] * 6)
    hump.fault("points_gaping", "2")
    hump.push_at("fast")
    hump.wait(150)
    assert {row["status"] for row in hump.view["motion"].values()} == {"standing"}
    assert hump.send_for("lineman", kind="points", id="2") == "mended"
    assert (hump.went(), hump.incidents()) == (["1"] * 6, [])


def test_a_cut_with_no_brake_runs_into_the_wagons_ahead_and_the_fitter_clears_them():
    hump = hump_with("1,1", "1,1")
    hump.push_at("slow")
    hump.until_event("train_appeared", "T/2")
    hump.fault("train_runaway", "T/2")
    hump.until_event("incident", "T/2", "collision")
    assert hump.send_for("lineman", kind="train", id="T/2") == "wreck_cleared"


def test_wrongly_sorted_wagons_count_in_the_debrief_unless_a_fault_sent_them_astray():
    hump = hump_with("1,1", "9,3", "2,2")
    hump.fault("points_jammed", "8")
    hump.do("hump_points", id="8", lie="right")
    hump.push_at("fast")
    assert hump.went() == ["1", "1", "1"]
    assert hump.view["tally"]["wagons"] == {"right": 1, "wrong": 5, "run": 0, "best": 1}
    assert hump.verdicts("missort") == [("wrong", True), ("by_a_fault", False)]
    sheet = hump.sheet(wagons_missorted=2)
    assert (sheet.figures.wagons_missorted, sheet.failed) == (3, ["wagons_missorted"])
    finding = next(finding for finding in sheet.findings if finding.kind == "missort")
    assert "listed for road 9, ran into road 1" in sentence(finding, "en", "push_buttons")
    assert AssessedCabin("school").sheet().figures.wagons_missorted is None


def test_slow_points_thrown_just_ahead_of_a_cut_derail_it_and_that_is_not_held_against_the_operator():
    hump = hump_with("1,1")
    hump.fault("points_slow", "2")
    hump.push_at("slow")
    hump.until_event("train_entered", "T/1", hump.station.hump.roads["1"].sections[4])
    hump.wait(1.5)
    hump.do("hump_points", id="2", lie="right")
    hump.until_event("incident", "T/1", "derailment")
    assert hump.verdicts("incident") == [("unavoidable", False)]


def test_a_dry_run_marks_each_cut_by_the_trainees_own_points():
    pupil = Pupil(offered_setup(STATION, "dry-run:ordinary-day"))
    pupil.send("hump_points", id="2", lie="right")
    pupil.wait(70)
    assert [each["code"] for each in pupil.screen["dry_run"]["remarks"]["latest"]][:2] == [
        "cut_same",
        "cut_missed",
    ]


def test_a_train_kept_at_the_signal_is_the_operators_delay():
    hump = hump_with("1,1")
    hump.wait(160)
    hump.by_manette("slow")
    assert 90 < hump.sheet().figures.delay_caused_s < 130


@pytest.mark.parametrize("seed", SEEDS)
def test_the_robot_sorts_every_train_rightly(seed):
    setup = built_in_setup(STATION, "ordinary-day", seed)
    start = open_simulation(setup, watched=False)
    figures = robot_figures(assess_robot(setup, start.snapshot(), [], start.now_ms + 1_800_000), ())
    assert (figures.movements, figures.wagons_missorted, figures.incidents) == (6, 0, 0)


def fidget(seed, *checks):
    cabin = Cabin(STATION, "ordinary-day", seed)
    inspector.watch(cabin, *checks)
    Fidget(cabin, seed).play(1000)
    return cabin


@pytest.mark.parametrize("seed", SEEDS)
def test_no_hand_on_the_buttons_wrecks_a_cut_and_a_reopened_shift_goes_on_the_same(seed):
    cabin = fidget(seed, inspector.no_wreck, inspector.trains_keep_apart)
    assert len(cabin.events("cut_sorted")) >= 5
    assert len(cabin.events("refused", detail="buttons_locked")) >= 20
    inspector.view_is_true(cabin)
    twin, logged = cabin.reopened(), len(cabin.log)
    for each in (cabin, twin):
        Fidget(each, seed).play(100)
    assert (twin.log, twin.view) == (cabin.log[logged:], cabin.view)


def test_without_the_lock_on_the_buttons_it_does(monkeypatch):
    monkeypatch.setattr(humping, "why_locked", lambda *_: None)
    with pytest.raises(inspector.UnsafeError, match="derailment"):
        fidget(0, inspector.no_wreck)
