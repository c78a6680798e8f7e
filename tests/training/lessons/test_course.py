"""Every built-in lesson, found by itself: a new file under a station's `lessons/` is tested with the rest."""

import random

import pytest

from app.kernel.events import Happened
from app.layout.catalogue import built_in_folder, built_in_ids
from app.training.lessons.course import course
from app.training.setup import open_simulation
from tests.support.pupil import Pupil

every_lesson = pytest.mark.parametrize("id", course())
CLUMSY_PUPILS = 3


def test_each_file_is_a_lesson_with_an_id_of_its_own():
    files = [path for id in built_in_ids() for path in built_in_folder(id).glob("lessons/*.toml")]
    assert len(course()) == len(files)


def test_the_course_runs_from_the_school_to_the_peak_within_an_hour():
    proper = [lesson for lesson in course().values() if not lesson.heading.introduction]
    assert len(proper) >= 12
    assert (proper[0].station_id, proper[-1].heading.id) == ("school", "peak-hour")
    assert sum(lesson.heading.minutes for lesson in proper) <= 60


@every_lesson
def test_following_the_tutor_completes_it_in_its_stated_time_and_with_no_mishap(id):
    pupil = Pupil(id)
    start_ms = pupil.box.now_ms
    pupil.finish()
    assert set(pupil.slips) <= {"time_lock"}
    assert pupil.screen["incidents"] == []
    # The pupil takes 2 s over each move and reads nothing, so a person needs the rest of the time.
    assert pupil.box.now_ms - start_ms <= course()[id].heading.minutes * 60_000
    assert pupil.screen == pupil.whole_view()


@every_lesson
def test_it_waits_for_a_slow_reader_who_takes_other_routes(id):
    pupil = Pupil(id, own_way=True, pace_s=30).finish()
    assert not {"wrong_lever", "wrong_way", "lost", "incident", "upset"} & set(pupil.slips)


@every_lesson
def test_it_is_completed_after_wrong_moves_at_any_step(id):
    has_timetable = bool(course()[id].setup().timetable_text)  # a long one
    for seed in range(1 if has_timetable else CLUMSY_PUPILS):
        chance, pupil = random.Random(seed), Pupil(id)
        for number in range(1, pupil.screen["lesson"]["about"]["steps"]):
            pupil.go_to(number)
            for _ in range(chance.choice([0, 0, 1, 3])):
                pupil.fumble(chance)
        assert pupil.finish().status == "finished"


@every_lesson
def test_it_goes_on_from_a_snapshot_as_if_nothing_had_happened(id):
    pupil = Pupil(id).go_to(2)
    pupil.take_turn()
    reopened = open_simulation(pupil.setup, pupil.box.snapshot())
    assert reopened.view() == pupil.box.view()
    later_ms = reopened.now_ms + 60_000
    assert reopened.run_until(later_ms) == pupil.box.run_until(later_ms)


@every_lesson
def test_its_emphasis_is_closed_and_its_french_is_its_own(id):
    for step in course()[id].exercise.file.steps:
        assert step.en.count("**") % 2 == step.fr.count("**") % 2 == 0
        assert step.en != step.fr


def test_the_first_train_moves_after_two_levers():
    pupil = Pupil(next(iter(course())))
    pupil.take_turn()
    pupil.take_turn()
    pupil.wait(10)
    assert Happened.TRAIN_STARTED in [event.kind for _, event in pupil.events]
