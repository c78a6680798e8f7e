"""Exercise files through the server, and an examination through every door that a trainee has."""

import tomllib

import pytest

from tests.support.client import ShiftClient

MINE = """format = 1
name = "<b>Mine</b>"
station = "school"
start = "09:00"
faults = [{ kind = "signal_filament", id = "IV", at = "09:01" }]
pass_marks = { procedures_missed = 0 }
"""


def test_an_examination_withholds_help_at_every_door(server):
    group = server.new_class("paris-nord-1", exercise="examination")
    shift = group.join("Ana")
    move = {"from": "Z", "to": "GL 2"}
    with shift.watch("trainee") as screen:
        for who in ("trainee", "instructor"):
            for answer in (
                shift.request("GET", "routes", who, params=move),
                shift.send("route", who, **move),
            ):
                assert (answer.status_code, answer.json()["code"]) == (422, "aid_withheld")
        assert screen.send("route", **move)["code"] == "aid_withheld"
        early = {"id": "17", "sense": "odd", "notch": "D"}
        for told in (screen.send("lever", **early), shift.send("lever", "trainee", **early).json()):
            assert (told["code"], told["blockers"], told["facts"]) == ("unexplained", [], {})
        for lever in ("26", "17", "10", "2"):
            shift.do("lever", "trainee", id=lever, sense="odd", notch="D")
        screen.catch_up(shift.do("advance", seconds=200))
    now_ms = screen.state["time_ms"]
    reel = shift.request("GET", "reel", "trainee", params={"at_ms": now_ms}).raise_for_status().text
    for state in (screen.state, shift.state("trainee"), shift.state("trainee", at_ms=now_ms - 199_000)):
        assert (state["waits"], any(state["box"]["aids"].values())) == ({}, False)
        assert [hand["spent"] for hand in state["hands"].values()] == [False] * 4
    assert "unexplained" in shift.log("trainee")
    for seen in (str(screen.messages), reel, shift.log("trainee")):
        assert [word for word in ("farthest_first", "points_gaping", '"spent":true') if word in seen] == []
    for method, path in (("GET", "debrief"), ("GET", "exercise"), ("GET", "export"), ("POST", "forks")):
        assert shift.request(method, path, "trainee").status_code == 403
    fork = ShiftClient(server, **shift.request("POST", "forks", json={}).raise_for_status().json())
    assert fork.request("GET", "routes", params=move).json()["code"] == "aid_withheld"


def test_a_class_runs_on_a_file_and_is_marked_by_it_and_its_faults_can_be_saved(server):
    group = server.new_class(None, exercise_file=MINE)
    shift = group.join("Ana")
    shift.do("collar", "trainee", id="1")
    shift.do("advance", seconds=300)
    shift.do("fault", kind="points_slow", id="4")
    shift.do("fault", kind="signal_dark", id="I", at_ms=36_000_000)
    shift.do("fault", kind="train_failed", id="7", when_train="7")
    [sheet] = shift.request("GET", "debrief").json()["trainees"]
    assert sheet["failed"] == ["procedures_missed"]

    saved = shift.request("GET", "exercise").raise_for_status()
    assert saved.headers["Cabine-Faults-Left-Out"] == "1"
    assert tomllib.loads(saved.text) == tomllib.loads(MINE) | {
        "faults": [
            {"kind": "signal_filament", "id": "IV", "at": "09:01:00"},
            {"kind": "points_slow", "id": "4", "at": "09:05:00"},
            {"kind": "signal_dark", "id": "I", "at": "10:00:00"},
        ]
    }
    assert len(server.new_shift(None, exercise_file=saved.text).state()["planned"]) == 3


@pytest.mark.parametrize(
    ("fields", "status", "words"),
    [
        ({"exercise_file": MINE.replace('"IV"', '"XX"')}, 422, "line 5"),
        ({"exercise_file": MINE.replace("school", "atlantis")}, 404, "line 3"),
        ({"exercise_file": MINE.replace("format = 1", "format = 2")}, 422, "line 1"),
        (
            {"exercise_file": MINE + 'timetable_csv = "train,time,from,to\\n1,soon,I,Lille"'},
            422,
            "csv, row 2",
        ),
        ({"exercise_file": MINE + "#" * 1_000_000}, 413, "1000"),
        ({"exercise_file": MINE, "exercise": "starter"}, 422, "its own timetable"),
        ({}, 422, "missing"),
    ],
)
def test_a_bad_file_is_refused_before_a_class_exists(server, fields, status, words):
    answer = server.http.post("/api/classes", json=fields)
    assert (answer.status_code, words in answer.json()["message"]) == (status, True), answer.text


def test_the_class_form_takes_an_exercise_for_any_station(server):
    def send(text):
        files = {"timetable": ("mine.toml", text.encode("utf-16"))}
        return server.http.post("/shifts", data={"exercise": "paris-nord-1/starter"}, files=files)

    path, _, token = send(MINE).headers["Location"].partition("#token=")
    shift = ShiftClient(server, path.rpartition("/")[2], {"instructor": token})
    assert [plan["id"] for plan in shift.state()["planned"]] == ["IV"]
    assert "mine.toml, line 5" in send(MINE.replace("09:01", "soon")).text
