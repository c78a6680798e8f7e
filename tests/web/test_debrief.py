"""The debrief and a class's results, from a real journal."""

import csv
import io
import os
import signal
from pathlib import Path

import pytest

from app.web.debrief.api import COLUMNS
from tests.conftest import Server

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)"]


def debrief(shift, who="instructor", **query):
    return shift.request("GET", "debrief", who, params=query).raise_for_status().json()


def page(shift, part, who="instructor", **query):
    headers = {"Authorization": f"Bearer {shift.tokens[who]}"}
    return shift.server.http.get(f"/shifts/{shift.id}/debrief/{part}", headers=headers, params=query)


def test_each_trainee_answers_for_their_own_time_and_the_robot_gets_the_same_trouble(server):
    shift = server.new_shift()
    ana, bo = shift.join("all", "Ana"), shift.join("observer", "Bo")
    start_ms = shift.state()["time_ms"]
    shift.do("train", id="79", at="I", to="Calais")
    shift.do("lever", "Ana", id="6", sense="odd", notch="A")
    assert shift.send("lever", "Ana", id="5", sense="odd", notch="A").status_code == 409
    shift.do("lever", "Ana", id="6", notch="neutral")
    shift.do("fault", kind="signal_filament", id="IV")
    shift.do("advance", seconds=100)
    shift.request("PATCH", f"people/{ana}", json={"positions": []}).raise_for_status()
    shift.request("PATCH", f"people/{bo}", json={"positions": ["frame"]}).raise_for_status()
    shift.do("advance", seconds=7)
    shift.do("lineman", "Bo", kind="signal", id="IV")
    shift.do("route", "Bo", **{"from": "I", "to": "Lille"})
    shift.do("advance", seconds=393)

    found = debrief(shift, lang="fr")
    sheets = {sheet["name"]: sheet for sheet in found["trainees"]}
    assert (list(sheets), found["end_ms"], found["pass_marks"]) == (
        ["Ana", "Bo"],
        start_ms + 500_000,
        {"incidents": 0, "mean_delay_caused_s": 120},
    )
    assert [(each["kind"], each["position"]) for each in sheets["Ana"]["findings"]] == [
        ("refusal", "frame"),
        ("delay", "frame"),
    ]
    wrong_route = next(each for each in sheets["Bo"]["findings"] if each["kind"] == "wrong_route")
    assert wrong_route["replay"] == f"/shifts/{shift.id}/replay?at_ms={start_ms + 107_000}"
    assert wrong_route["message"].startswith("Le train 79, prévu pour Calais, a été dirigé vers Lille.")
    bos, robots = sheets["Bo"]["figures"], sheets["Bo"]["robot"]
    assert (bos["time_to_notice_s"], bos["delay_inherited_s"]["others"] >= 95) == (7, True)
    assert (robots["movements"], robots["wrong_routes"], robots["time_to_notice_s"] <= 2) == (1, 0, True)


def test_someone_training_alone_is_marked_under_the_instructors_name(server):
    shift = server.new_shift(exercise="starter", name="Zoé")
    shift.do("route", **{"from": "I", "to": "Calais"})
    shift.do("advance", seconds=400)
    [sheet] = debrief(shift)["trainees"]
    assert (sheet["name"], sheet["passed"], sheet["figures"]["movements"]) == ("Zoé", False, 1)
    assert sheet["figures"]["delay_caused_s"] > 300
    assert "against 1\u00a0min\u00a030\u00a0s allowed" in page(shift, "report").text


def test_a_trainee_reads_only_their_own_and_only_what_was_handed_out(server):
    shift = server.new_shift(exercise="starter")
    for name in ("Ana", "Bo"):
        shift.join("all", name)
        shift.do("collar", name, id="7")
    refused = shift.request("GET", "debrief", "Ana")
    shift.do("fault", kind="signal_dark", id="IV")
    shift.do("fault", kind="section_lamp", id="II", when_train="10")
    shift.do("advance", seconds=60)
    assert (refused.status_code, refused.json()["code"]) == (403, "not_handed_out")
    assert shift.request("GET", "debrief", "Ana").json() == refused.json()  # even that tells nothing
    assert [page(shift, part, "Ana", end_ms=0).status_code for part in ("report", "charts")] == [403, 403]

    for kind, id in (("signal_dark", "IV"), ("section_lamp", "II")):
        assert shift.send("hand_out_debrief").json()["code"] == "faults_stand"
        shift.do("repair", kind=kind, id=id)
    shift.do("hand_out_debrief")
    handed_out, drawn = debrief(shift, "Ana"), page(shift, "charts", "Ana", end_ms=0).text
    assert [sheet["name"] for sheet in handed_out["trainees"]] == ["Ana"]
    assert debrief(shift, "observer")["trainees"] == []

    shift.do("fault", kind="points_gaping", id="4")
    shift.do("advance", seconds=300)
    now_ms = debrief(shift)["end_ms"]
    assert "points_gaping" in str(debrief(shift))
    assert debrief(shift, "Ana") == handed_out
    assert page(shift, "charts", "Ana", end_ms=now_ms).text == drawn


def test_a_shift_that_has_not_begun_has_an_empty_debrief(server):
    shift = server.new_shift("paris-nord-1")
    assert debrief(shift)["trainees"] == []
    assert "Nobody but the robot" in page(shift, "report").text
    assert page(shift, "charts", end_ms=-1).status_code == 422


def test_a_classs_results_have_a_row_each_and_no_formula(server):
    group = server.new_class("school", exercise="starter")
    shifts = [group.join(name) for name in FORMULAS]
    shifts[0].do("route", "trainee", **{"from": "I", "to": "Lille"})
    shifts[0].do("advance", seconds=120)
    text = group.request("GET", "/results.csv").raise_for_status().content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert tuple(rows[0]) == COLUMNS
    assert [row["name"] for row in rows] == [*(f"'{name}" for name in FORMULAS), "Robot"]
    assert [
        (row["result"], row["wrong_routes"], row["movements"]) for row in (rows[0], rows[1], rows[-1])
    ] == [
        ("passed", "1", "1"),
        ("", "0", "0"),
        ("", "0", "1"),
    ]
    assert [row["movements_left"] for row in rows[:2]] == ["11", "12"]
    for token in (shifts[0].tokens["trainee"], group.link_token):
        assert group.request("GET", "/results.csv", token).status_code == 401
        headers = {"Authorization": f"Bearer {token}"}
        assert server.http.get(f"/classes/{group.id}/results/report", headers=headers).status_code == 401


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds the workers through /proc")
def test_a_worker_that_dies_is_replaced_and_none_outlives_a_killed_server(tmp_path):
    server = Server(tmp_path)
    try:
        shift = server.new_shift()
        debrief(shift)
        tasks = Path(f"/proc/{server.process.pid}/task").iterdir()
        children = [pid for task in tasks for pid in (task / "children").read_text().split()]
        workers = [pid for pid in children if "spawn_main" in Path(f"/proc/{pid}/cmdline").read_text()]
        os.kill(int(workers[0]), signal.SIGKILL)
        answers = []
        for _ in range(3):
            shift.do("advance", seconds=1)
            answers.append(shift.request("GET", "debrief").json().get("code"))
        assert (set(answers), answers[-1]) == ({"debrief_failed", None}, None)
    finally:
        server.stop(signal.SIGKILL)  # it returns once every process that shares the server's output has gone
