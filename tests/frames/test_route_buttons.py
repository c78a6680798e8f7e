"""Route buttons, and the robot behind them, at the manual's passing loop and at imported termini."""

import pytest

from app.training.robot.deadlock import Stretch, can_all_finish
from app.training.setup import Setup
from app.training.trial import run_with_robot
from app.words import LANGUAGES, sentences
from app.workshop.importing import import_layout
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.foreign import as_bytes, railjson, terminus, ts2
from tests.support.networks import LOOP, ButtonPusher


@pytest.fixture
def cabin():
    return Cabin(Setup(LOOP))


def button(cabin, signal, destination):
    return next(leg.lever for leg in cabin.station.signals[signal].legs if leg.destination.id == destination)


def press(cabin, signal, destination):
    return cabin.send("lever", id=button(cabin, signal, destination), notch="D")


def test_a_route_releases_itself_behind_its_train(cabin):
    assert [press(cabin, "W", "2"), press(cabin, "2E", "East")] == [None, None]
    cabin.train("7", at="West")
    cabin.until_event("train_left", "7")
    assert (cabin.view["hands"], cabin.lit(), cabin.incidents()) == ({}, set(), [])


def test_two_trains_may_cross_but_not_meet(cabin):
    assert press(cabin, "W", "1") is None
    assert press(cabin, "W", "2").code == "plane_held"
    assert press(cabin, "E", "1").code == "head_on"
    assert press(cabin, "1W", "West").code == "head_on"
    assert press(cabin, "E", "2") is None


def test_a_route_runs_one_way_only(cabin):
    assert cabin.why_locked(button(cabin, "W", "1"), "even").code == "against_line"


def test_a_route_cancelled_before_a_train_goes_when_the_time_lock_has_run(cabin):
    route = button(cabin, "1E", "East")
    press(cabin, "1E", "East")
    cabin.wait(10)
    cabin.fault("section_occupied", "1")
    assert cabin.why_held(route).code == "time_lock"
    assert cabin.aspect("1E") == "stop"
    assert cabin.until(lambda: cabin.notch(route) == "neutral") == cabin.station.rules.time_lock_ms / 1000


def test_the_robot_crosses_trains_that_call_and_turns_one_back():
    timetable = """train,time,from,to,stock
        1,08:00,West,1,
        2,08:00,East,2,
        1,08:02,1,East,
        2,08:02,2,West,
        3,08:10,West,2,
        4,08:15,2,West,3"""
    trial = run_with_robot(Setup(LOOP).with_timetable(timetable))
    assert (trial.completed, trial.diverted, trial.incidents) == (6, 0, [])
    assert trial.mean_delay_s < 60


def test_trains_that_face_each_other_on_a_single_line_need_a_loop():
    west, line, loop, main, east = 1, 2, 4, 8, 16

    def run(first, *rest):
        return Stretch(0, first), *(Stretch(each, each) for each in rest), Stretch(0, 0)

    assert can_all_finish((run(west, line, loop, east), run(east, main, line, west)))
    assert not can_all_finish((run(west, line, main, east), run(east, main, line, west)))


@pytest.mark.parametrize("document", [railjson(terminus(4, 2, 5, slips=True)), ts2(terminus(4, 2, 5))])
def test_random_buttons_never_wreck_a_train(document):
    cabin = Cabin(Setup(import_layout(as_bytes(document)).station_text))
    inspector.watch(cabin, inspector.no_wreck, inspector.open_signals_are_safe, inspector.trains_keep_apart)
    ButtonPusher(cabin, seed=0).play(500)
    inspector.view_is_true(cabin)
    inspector.snapshot_is_whole(cabin)
    assert len(cabin.events("train_arrived") + cabin.events("train_left")) >= 3


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_dialect_only_rewords_sentences_that_exist(language):
    assert sentences(language, "route_buttons").keys() == sentences(language).keys()
