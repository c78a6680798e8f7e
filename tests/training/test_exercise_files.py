"""Exercises as single files: written, read back, checked, and made from a shift."""

import random
import re
from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.layout.catalogue import built_in_ids
from app.simulation.commands import InjectFault
from app.training.assessment.marking import pass_marks_of, sheet_of
from app.training.assessment.results import Kind
from app.training.assessment.yardstick import assess_robot
from app.training.exercise import ExerciseFile, read_exercise
from app.training.exercise_files import (
    checked_setup,
    is_exercise,
    self_contained,
    station_text_of,
    with_faults_of_shift,
    write_exercise,
)
from app.training.robot.post import NAME as ROBOT
from app.training.setup import Setup, built_in_setup, exercises_of, open_simulation
from tests.support.assessed import AssessedCabin
from tests.support.cabin import Cabin

HEAD = '''format = 1
name = "Matinée"
station = "school"
timetable_csv = """
train,time,from,to
79,23:56,I,Lille
80,24:20,II,Lille
"""
'''


def setup_from(text):
    return checked_setup(Setup(station_text_of(text)), text)


def faults_of(cabin):
    return [
        (ms // 1000, event.detail, event.subject) for ms, event in cabin.log if event.kind == "fault_began"
    ]


@pytest.mark.parametrize("station", built_in_ids())
def test_a_built_in_exercise_written_as_one_file_starts_the_same_shift(station):
    for id in list(exercises_of(station))[:: 5 if station == "paris-nord-1" else 9]:
        original = built_in_setup(station, id)
        copy = setup_from(write_exercise(self_contained(original)))
        assert open_simulation(copy).snapshot() == open_simulation(original).snapshot()
        assert (copy.timetable_text, pass_marks_of(copy)) == (
            original.timetable_text,
            pass_marks_of(original),
        )


def test_the_manuals_example_runs_with_both_its_faults():
    manual = (Path(__file__).parents[2] / "docs" / "exercises.md").read_text(encoding="utf-8")
    cabin = Cabin(setup_from(re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]))
    cabin.wait(600)
    assert sorted(fault[1] for fault in faults_of(cabin)) == ["points_gaping", "signal_wont_clear"]


def test_a_station_that_no_file_could_name_is_refused():
    own = built_in_setup("school", None).station_text.replace('id = "school"', 'id = "mine"')
    with pytest.raises(InputError, match="exercise_of_own_station"):
        self_contained(Setup(own))


def test_any_text_comes_back_as_it_was_typed():
    dice, pieces = random.Random(1), ["'''", '"""', "'", '"', "\\", "\n", "\r", "\t", "\x7f", "é", "#", "= "]
    for _ in range(200):
        name, timetable = ("".join(dice.choices(pieces, k=5)) for _ in range(2))
        file = ExerciseFile(format=1, name=name, timetable_csv=timetable)
        assert read_exercise(write_exercise(file)).file == file


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_reads_like_a_clean_one(encoding):
    text = decode((HEAD + "start = 23:55:00\n").replace("\n", "\r\n").encode(encoding))
    assert is_exercise("mine.toml.txt", text)
    assert read_exercise(text).name["fr"] == "Matinée"
    assert open_simulation(setup_from(text)).now_ms == 86_100_000


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ('faults = [{ kind = "points_slow", id = "4", at = "23:00" }]', "fault_before_start"),
        ('faults = [{ kind = "points_slow", id = "4", when_train = "97" }]', "train_not_booked"),
        ('faults = [{ kind = "train_failed", id = "97" }]', "unknown_thing"),
        ('faults = [{ kind = "points_fuse", id = "4" }]', "nothing_fails_so"),
        ("examination = true\ndry_running = true", "examination_with_tuition"),
        ("pass_marks = { incident = 1 }", "unknown_key"),
    ],
)
def test_what_would_pass_in_silence_is_refused_with_its_line(more, code):
    with pytest.raises(InputError) as raised:
        setup_from(HEAD + more)
    assert (raised.value.code, raised.value.line) == (code, 9)


def test_a_shifts_faults_come_again_at_the_same_moments():
    first = AssessedCabin(
        setup_from(HEAD + 'random_faults = { per_hour = 20 }\nfaults = [{ kind = "signal_dark", id = "IV" }]')
    )
    with_train = InjectFault(kind="points_slow", id="4", when_train="80")
    first.do(**with_train.model_dump())
    first.wait(600)
    first.fault("line_blocked", "Calais")
    first.train("stranger", at="III")
    first.fault("train_failed", "stranger")
    first.wait(900)
    past = first.assessment
    saved = with_faults_of_shift(first.setup, past.faults, [with_train], past.start_ms, time_lock=False)
    again = Cabin(setup_from(write_exercise(saved.file)))
    again.wait(1500)

    assert len(faults_of(first)) > 6
    assert faults_of(again) == [fault for fault in faults_of(first) if fault[2] != "stranger"]
    assert saved.left_out == 1
    assert [(fault.id, fault.at) for fault in saved.file.faults if fault.when_train] == [("4", None)]
    assert again.view["box"]["time_lock"] == {"on": False}


def test_a_breaker_that_jammed_points_tripped_is_not_saved_as_a_fault_of_its_own():
    cabin = AssessedCabin()
    for points in cabin.station.points:
        cabin.fault("points_jammed", points)
    cabin.route("IV", "Lille")
    cabin.wait(20)
    assert cabin.events("fault_began", detail="points_breaker")
    assert {plan.kind for plan in cabin.assessment.faults} == {"points_jammed"}


@pytest.mark.parametrize("exercise", ["faults", "unaided", "examination"])
def test_the_robot_meets_every_fault_of_cabin_1s_exercises_and_passes(exercise):
    setup = built_in_setup("paris-nord-1", exercise, seed=1)
    simulation = open_simulation(setup, watched=False)
    robots = assess_robot(setup, simulation.snapshot(), [], simulation.now_ms + 3_000_000)
    sheet = sheet_of(ROBOT, robots, None, pass_marks_of(setup))
    verdicts = [finding.verdict for finding in sheet.findings if finding.kind is Kind.FAULT]
    assert (sheet.passed, sheet.failed, sheet.figures.movements) == (True, [], 23)
    assert verdicts == ["followed"] * len(read_exercise(setup.exercise_text).file.faults)
