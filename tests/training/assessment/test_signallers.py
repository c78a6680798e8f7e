"""Whole shifts, worked well, slowly and recklessly, and by the robot in every box."""

from contextlib import suppress
from dataclasses import replace

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_ids
from app.simulation.commands import AddTrain, HoldTrain, InjectFault
from app.training.assessment.marking import pass_marks_of, robot_figures, sheet_of
from app.training.assessment.yardstick import assess_robot
from app.training.lessons.course import course, offered_setup
from app.training.setup import built_in_setup, exercises_of, open_simulation
from app.web.debrief.wording import sentence
from app.words import LANGUAGES
from tests.support.assessed import AssessedCabin
from tests.support.monkeys import Vandal

EXERCISE = """
format = 1
name = "Strict"
start = "09:00"

[pass_marks]
signals_put_back = 0
wrong_routes = 0
mean_delay_caused_s = 20
time_to_notice_s = 60
wrong_seals = 0
refusals = 0
"""


@pytest.fixture
def cabin():
    return AssessedCabin(replace(built_in_setup("school", "starter"), exercise_text=EXERCISE))


def marked(cabin):
    return cabin.sheet(**pass_marks_of(cabin.setup))


def test_a_good_signaller_has_a_clean_sheet_like_the_robots(cabin):
    cabin.work_timetable(300)
    cabin.fault("signal_filament", "IV")
    cabin.work_timetable(10)
    cabin.do("lineman", kind="signal", id="IV")
    cabin.work_timetable(1100)
    sheet = marked(cabin)
    assert (sheet.result, sheet.figures.movements, sheet.figures.time_to_notice_s) == ("passed", 12, 10)
    assert [(finding.verdict, finding.counts) for finding in sheet.findings] == [("followed", False)]
    robot = robot_figures(assess_robot(cabin.setup, cabin.first_snapshot, [], cabin.now_ms), ())
    assert (robot.movements, robot.delay_caused_s) == (12, 0)
    assert sheet.figures.delay_caused_s <= 12


def test_a_slow_signaller_fails_on_time_alone(cabin):
    cabin.fault("signal_filament", "IV")
    cabin.work_timetable(100, after_s=90)
    cabin.do("lineman", kind="signal", id="IV")
    cabin.work_timetable(1700, after_s=90)
    sheet = marked(cabin)
    assert sheet.failed == ["mean_delay_caused_s", "time_to_notice_s"]
    assert sheet.figures.movements == 12
    logged_s = sum(int(event.detail) for event in cabin.events("movement_completed"))
    assert sheet.figures.delay_s == pytest.approx(logged_s, abs=3)
    assert sheet.figures.delay_caused_s > 0.85 * logged_s


def test_a_reckless_signaller_fails_on_everything_but_time(cabin):
    cabin.route("I", "Calais")
    cabin.wait(5)
    cabin.why_held("1")
    cabin.pull("1")
    cabin.until_event("train_left", "1")
    cabin.restore_spent()
    cabin.route("Lille", "II")  # train 2 is for III, and train 3 stands at II
    cabin.do("release", kind="signal", id="Lille", reason="It will fit")
    cabin.until_event("incident")
    sheet = marked(cabin)
    assert sheet.failed == ["incidents", "signals_put_back", "wrong_routes", "wrong_seals", "refusals"]
    assert cabin.verdicts("incident") == [("seal", True)]


def test_doing_nothing_is_no_way_to_pass(cabin):
    cabin.wait(900)
    sheet = marked(cabin)
    assert (sheet.passed, sheet.figures.movements) == (False, 0)
    assert sheet.figures.delay_caused_s > 0.8 * sheet.figures.delay_s > 3000


@pytest.mark.parametrize("exercise", ["starter", "generated", None])
def test_nor_is_it_with_the_marks_that_are_built_in(exercise):
    cabin = AssessedCabin("school", exercise)
    cabin.do("train", id="X9", at="IV", to="Lille")
    cabin.wait(600)
    assert marked(cabin).failed == ["mean_delay_caused_s"]


def test_nobody_passes_before_a_train_has_run(cabin):
    assert marked(cabin).passed is None


def test_a_pass_is_only_so_far_while_the_timetable_has_movements_left(cabin):
    cabin.do("cancel", id="6")
    cabin.work_timetable(300)
    sheet = marked(cabin)
    assert (sheet.result, sheet.movements_left) == ("so_far", 11 - sheet.figures.movements)


def test_nobody_passes_on_the_work_of_the_robot_that_covers_for_them(cabin):
    cabin.work_timetable(200)
    cabin.do("robot", positions=["frame"])
    cabin.wait(1400)
    sheet = marked(cabin)
    assert sheet.figures.movements > 0
    assert (sheet.result, sheet.failed, sheet.movements_left) == ("unmarked", [], 0)


def test_a_lesson_is_not_marked():
    lesson = next(iter(course().values()))
    assert pass_marks_of(offered_setup(lesson.station_id, lesson.exercise_id, 0)) == {}


@pytest.mark.parametrize("station", built_in_ids())
def test_the_robot_works_every_box_with_nothing_grave_against_it(station):
    setup = built_in_setup(station, next(iter(exercises_of(station))))
    simulation = open_simulation(setup, watched=False)
    assessment = assess_robot(setup, simulation.snapshot(), [], simulation.now_ms + 900_000)
    figures = robot_figures(assessment, ())
    assert figures.movements >= 3
    assert (figures.incidents, figures.signals_put_back, figures.wrong_routes, figures.wrong_seals) == (
        0,
    ) * 4
    assert figures.mean_delay_caused_s < 20
    assert len(assessment.traces) >= figures.movements


@pytest.mark.parametrize("station", built_in_ids())
def test_whatever_a_vandal_does_every_finding_has_its_words(station):
    cabin = AssessedCabin(station)
    vandal = Vandal(cabin, seed=1)
    for _ in range(250):
        with suppress(InputError):  # not every box has every control
            vandal.play(1)
    findings = cabin.sheet().findings
    assert len({finding.kind for finding in findings}) >= 4
    for language in LANGUAGES:
        assert all(sentence(finding, language, cabin.station.frame).strip() for finding in findings)
    assert all(cabin.assessment.start_ms <= finding.time_ms <= cabin.now_ms for finding in findings)


def test_the_robot_gets_the_instructors_trains_and_faults_at_their_times():
    cabin = AssessedCabin()
    start_ms = cabin.now_ms
    script = [
        (start_ms + 5000, InjectFault(kind="points_gaping", id="4")),
        (start_ms + 10_000, AddTrain(id="79", at="I", to="Lille")),
        (start_ms + 890_000, HoldTrain(id="79")),  # it has gone by then
    ]
    robots = assess_robot(cabin.setup, cabin.first_snapshot, script, start_ms + 900_000)
    robot = sheet_of("Camille", cabin.assessment, robots, {}).robot
    assert (robot.movements, robot.procedures_missed) == (1, 0)
    assert robot.delay_inherited_s["fault"] > 150
    assert robots.findings.listed[0].time_ms == start_ms + 5000
