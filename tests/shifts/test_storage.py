"""Every query, on SQLite and on PostgreSQL."""

import pytest

from tests.support.client import ShiftClient
from tests.support.past import client_for, exported, fork, lines_of, railway, replayed, sealed


@pytest.fixture(scope="module", params=["server", "server_on_postgresql"])
def host(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def worked(host):
    """A shift, and its state half-way."""
    shift = host.new_shift(exercise="starter", robot=True)
    shift.join("all", "Zoé 🚂")
    shift.do("fault", kind="points_slow", id="3")
    shift.do("advance", seconds=60)
    half_way = shift.state()
    shift.do("advance", seconds=1)
    shift.do("repair", kind="points_slow", id="3")
    shift.do("say", "Zoé 🚂", to="depot", text="100% d’accord \\u0000")
    shift.do("advance", seconds=60)
    shift.do("hand_out_debrief")
    return shift, half_way


def held(shift, who="instructor"):
    seats = [{"id": shift.id, "token": shift.tokens[who]}]
    return shift.server.http.post("/api/shifts/held", json={"seats": seats}).raise_for_status().json()


def door_of(host, code):
    return host.http.post("/join", data={"code": code}).headers.get("location", "").partition("/join")[0]


def test_the_past_is_read_as_it_was_seen(worked):
    shift, half_way = worked
    assert shift.state(at_ms=half_way["time_ms"]) == half_way
    assert railway(replayed(shift, half_way["time_ms"])) == railway(half_way)
    assert "100% d’accord \\u0000" in shift.log()
    marks = shift.request("GET", "timeline", "observer").json()["marks"]
    assert [mark["kind"] for mark in marks] == ["fault_began", "fault_ended"]


def test_a_ref_is_answered_from_the_journal(host):
    shift = host.new_shift()
    assert shift.do("collar", id="1", ref="é%") == shift.do("collar", id="2", ref="é%")
    assert list(shift.state()["collars"]) == ["1"]


def test_a_fork_and_a_file_have_the_same_past_and_future(host, worked):
    shift, half_way = worked
    branch = fork(shift, at_ms=half_way["time_ms"])
    arrived = client_for(host.http.post("/api/shifts/import", content=exported(branch)), shift)
    for each in (branch, arrived):
        assert railway(each.state()) == railway(half_way)
        each.do("advance", seconds=30)
    assert railway(arrived.state()) == railway(branch.state())


def test_a_file_with_what_a_database_cannot_hold_is_refused(host, worked):
    *lines, last = lines_of(exported(worked[0]))
    answer = host.http.post("/api/shifts/import", content=sealed([*lines, last | {"by": "a\0"}]))
    assert (answer.status_code, answer.json()["code"]) == (422, "shift_file_unsound")


def test_a_shift_is_listed_and_found_by_its_code_until_it_is_deleted(host):
    shift = host.new_shift()
    code = shift.link_token("all")
    assert held(shift)[0]["id"] == host.http.get("/api/shifts").json()[0]["id"] == shift.id
    assert door_of(host, code) == f"/shifts/{shift.id}"
    headers = {"Authorization": f"Bearer {shift.tokens['instructor']}"}
    assert host.http.delete(f"/api/shifts/{shift.id}", headers=headers).status_code == 204
    assert (held(shift), door_of(host, code), shift.request("GET", "state").status_code) == ([], "", 404)


def test_a_class_is_run_and_marked(host):
    group = host.new_class("school", exercise="starter")
    assert door_of(host, group.link_token) == f"/classes/{group.id}"
    shifts = [group.join(name) for name in ("Yanis", "Ada")]
    shifts[0].do("robot", positions=["frame"])
    shifts[0].do("advance", seconds=300)
    group.request("PATCH", json={"paused": True}).raise_for_status()
    glances = group.request("GET").json()["shifts"]
    assert [(each["name"], each["movements"] > 0) for each in glances] == [("Yanis", True), ("Ada", False)]
    rows = group.request("GET", "/results.csv").raise_for_status().text.splitlines()
    assert [row.split(",")[0] for row in rows[1:3]] == ['"Yanis"', '"Ada"']
    assert len(held(ShiftClient(host, group.id, {"instructor": group.token}))) == 2
    group.request("DELETE", "/link").raise_for_status()
    assert door_of(host, group.link_token) == ""


def test_a_debrief_reads_the_whole_journal(worked):
    shift, _ = worked
    assert shift.request("GET", "debrief").raise_for_status().json()["end_ms"] == shift.state()["time_ms"]
    assert "points_slow" in shift.request("GET", "exercise").raise_for_status().text
