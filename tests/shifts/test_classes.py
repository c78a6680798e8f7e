"""A shift for each trainee."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from statistics import mean

import pytest


def without_people(state):
    return {name: table for name, table in state.items() if name not in ("people", "seq")}


@pytest.fixture
def group(server):
    return server.new_class("paris-nord-1", exercise="peak-hour", seed=5)


def test_each_trainee_gets_their_own_shift_on_the_same_exercise_and_seed(server, group):
    first, second = group.join("Camille"), group.join("Yanis")
    alone = server.new_shift("paris-nord-1", exercise="peak-hour", seed=5)
    for shift in (first, second, alone):
        shift.do("advance", seconds=300)
    assert without_people(first.state()) == without_people(second.state()) == without_people(alone.state())

    first.do("collar", "trainee", id="1")
    assert second.state("trainee")["collars"] == {}
    assert second.request("GET", "state", first.tokens["trainee"]).status_code == 401
    assert first.send("advance", "trainee", seconds=1).status_code == 403


def test_the_instructor_sees_them_all_at_a_glance(group):
    idle, unlucky = group.join("Camille"), group.join("Yanis")
    idle.do("advance", seconds=600)
    unlucky.do("fault", kind="points_gaping", id="14")
    with unlucky.watch("trainee"):
        camille, yanis = group.request("GET").json()["shifts"]
    assert (camille["name"], camille["present"], camille["alarms"]) == ("Camille", False, 0)
    assert camille["time_ms"] == yanis["time_ms"] + 600_000
    assert camille["late_s"] > 60
    assert (yanis["present"], yanis["alarms"], yanis["incidents"]) == (True, 1, 0)


def test_the_mean_delay_is_that_of_the_movements_in_the_log(group):
    shift = group.join("Camille")
    shift.do("advance", seconds=240)
    shift.do("robot", positions=["main", "platforms", "approach"])
    for _ in range(2):
        shift.do("advance", seconds=300)
        [figures] = group.request("GET").json()["shifts"]
    rows = csv.DictReader(io.StringIO(shift.log()))
    delays_s = [
        float(row["detail"]) for row in rows if row["kind"] in ("movement_completed", "movement_diverted")
    ]
    assert (figures["movements"], figures["mean_delay_s"]) == (len(delays_s), round(mean(delays_s)))
    assert figures["mean_delay_s"] > 0


def test_pausing_and_resuming_reaches_every_shift_and_latecomers(group):
    early = group.join("Camille")
    for paused in (False, True):
        assert group.request("PATCH", json={"paused": paused}).status_code == 200
        shifts = [early, group.join("Yanis")]
        assert [shift.state()["shift"]["clock"]["paused"] for shift in shifts] == [paused, paused]


def test_a_trainee_may_have_one_position_and_the_robot_the_others(server):
    shift = server.new_class("paris-nord-1", positions=["main"], robot=True).join("Camille")
    assert shift.state()["box"]["robot"]["positions"] == ["platforms", "approach"]
    assert shift.send("collar", "trainee", id="31").status_code == 403


def test_forty_trainees_behind_one_address_join_at_once(server):
    group = server.new_class("school", exercise="starter")
    with ThreadPoolExecutor(40) as threads:
        list(threads.map(group.join, ["Camille"] * 40))
    assert len({shift["name"] for shift in group.request("GET").json()["shifts"]}) == 40


def test_the_link_can_be_revoked_and_renewed_while_trainees_keep_their_shifts(group):
    shift = group.join("Camille")
    assert group.request("DELETE", "/link").status_code == 204
    assert group.request("POST", "/people", group.link_token, json={"name": "Late"}).status_code == 401
    shift.do("collar", "trainee", id="1")
    group.link_token = group.request("POST", "/link/renew").json()["url"].partition("#token=")[2]
    group.join("Late")
    assert [each["name"] for each in group.request("GET").json()["shifts"]] == ["Camille", "Late"]


def test_only_its_instructor_runs_a_class(server, group):
    outsiders = [group.link_token, group.join("Camille").tokens["trainee"], server.new_class("school").token]
    for method, path in (("GET", ""), ("PATCH", ""), ("POST", "/link/renew"), ("DELETE", "/link")):
        for token in outsiders:
            assert group.request(method, path, token, json={"paused": False}).status_code == 401
    assert group.request("GET").json()["paused"]
