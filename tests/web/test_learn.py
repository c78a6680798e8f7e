import re

import pytest

from app.training.lessons.course import course


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_course_page_and_the_api_offer_every_lesson(server, language):
    page = server.http.get("/learn", headers={"Accept-Language": language}).text
    listed = server.http.get("/api/lessons").json()
    assert [lesson["id"] for lesson in listed] == re.findall(r'data-lesson="([^"]+)"', page) == list(course())
    for lesson in listed:
        assert f'value="{lesson["station"]}/{lesson["exercise"]}"' in page
        assert lesson["name"][language] in page


@pytest.mark.parametrize(
    ("station", "exercise", "cause"),
    [
        ("school", "lesson:sas", "This box has no lesson “sas”. Its lessons are: first-train"),
        ("nowhere", "lesson:sas", "no station “nowhere”"),
        ("school", "dry-run:peak-hour", "peak-hour"),
    ],
)
def test_what_cannot_be_started_is_named(server, station, exercise, cause):
    answer = server.http.post("/api/shifts", json={"station": station, "exercise": exercise})
    assert answer.status_code in (404, 422)
    assert cause in answer.json()["message"]


def test_each_trainee_of_a_class_takes_a_lesson_at_their_own_pace(server):
    group = server.new_class("school", exercise="lesson:fractions")
    ada, bob = group.join("Ada"), group.join("Bob")
    ada.do("lesson", "trainee")
    assert [each.state("trainee")["lesson"]["step"]["number"] for each in (ada, bob)] == [2, 1]


@pytest.mark.parametrize("exercise", ["lesson:first-train", "dry-run:starter"])
def test_it_has_a_past_a_log_and_a_debrief_like_any_shift(server, exercise):
    shift = server.new_shift(exercise=exercise)
    before = shift.state()
    shift.do("advance", seconds=1)
    for id in "51":
        shift.do("lever", "signaller", id=id, sense="odd", notch="D")
    shift.do("advance", seconds=120)
    table = "lesson" if "lesson" in before else "dry_run"
    assert shift.state(at_ms=before["time_ms"])[table] == before[table] != shift.state()[table]
    assert re.search("Lesson: step 2 of 5|Dry running, ", shift.log())
    assert shift.request("GET", "debrief").status_code == 200
    assert shift.send("lesson", "observer").status_code == 403
