"""Every limit answers with its name and figure, and spoils nothing."""

import json
from contextlib import ExitStack

import pytest
from websockets.exceptions import ConnectionClosed

from app.shifts.limits import MAX_ADVANCE_S, MAX_COMMAND_BYTES, MAX_UPLOAD_BYTES, Allowance
from app.web.workshop.jobs import MAX_JOBS
from app.world.traffic.traffic import MAX_TRAINS
from tests.support.past import fork

NEVER = 0.000_001


def test_a_body_over_its_limit_is_413(server):
    shift = server.new_shift()
    large = json.dumps({"do": "say", "to": "depot", "text": "x" * MAX_COMMAND_BYTES}).encode()
    for content in (large, iter([large]), b" " * 8_000_000):
        answer = shift.request("POST", "commands", content=content)
        assert (answer.status_code, answer.json()["message"]) == (
            413,
            "What was sent is larger than the limit of 16 kB.",
        )
    with shift.watch() as screen:
        screen.socket.send(large)
        assert screen.reply()["status"] == 413
        assert screen.send("collar", id="1")["status"] == 200
        with pytest.raises(ConnectionClosed):
            screen.send("say", to="depot", text="x" * MAX_UPLOAD_BYTES)
    for path in ("/api/shifts", "/api/classes", "/shifts"):
        assert server.http.post(path, content=b" " * (MAX_UPLOAD_BYTES + 1)).status_code == 413


def test_an_allowance_is_spent_and_comes_back():
    slow, quick = Allowance(2, NEVER), Allowance(2, 1e12)
    assert [slow.take() for _ in range(3)] == [True, True, False]
    assert all(quick.take() for _ in range(100))


def test_each_counted_limit_refuses_one_too_many(own_server):
    server = own_server(
        command_burst=5,
        commands_per_s=NEVER,
        new_shift_burst=4,
        new_shifts_per_s=NEVER,
        people_per_shift=4,
        trainees_per_class=1,
        connections_per_seat=1,
        connections_per_shift=2,
        connections=3,
        copy_burst=1,
        copies_per_s=NEVER,
        debriefs_waiting=0,
    )
    shift, other, group = server.new_shift(), server.new_shift(), server.new_class("school")

    def code_of(answer):
        assert (answer.status_code, answer.headers["retry-after"]) == (429, "1")
        return answer.json()["code"]

    def is_turned_away(shift, who="instructor"):
        with pytest.raises(ConnectionClosed) as closed, shift.watch(who):
            pass
        return closed.value.rcvd.code == 4429

    with shift.watch("signaller") as screen, ExitStack() as more:
        assert is_turned_away(shift, "signaller")
        more.enter_context(shift.watch("observer"))
        assert is_turned_away(shift)
        with other.watch():
            assert is_turned_away(other, "observer")
        replies = [screen.send("collar", id="1", ref=ref) for ref in "abcde"]
        assert [(reply["ref"], reply["status"]) for reply in replies[3:]] == [("d", 200), ("e", 429)]
    assert code_of(shift.send("collar", "signaller", id="2")) == "too_many_commands"
    shift.do("collar", "instructor", id="2")

    shift.join("all", "Camille")
    assert (
        code_of(shift.request("POST", "people", shift.link_token("all"), json={"name": "Yanis"}))
        == "too_many_people"
    )
    group.join("Camille")
    assert (
        code_of(group.request("POST", "/people", group.link_token, json={"name": "Yanis"}))
        == "too_many_trainees"
    )
    assert code_of(server.http.post("/api/shifts", json={"station": "school"})) == "too_many_new_shifts"
    fork(other)
    assert code_of(other.request("POST", "forks", json={})) == "too_many_copies"
    assert code_of(server.http.post("/api/shifts/import")) == "too_many_copies"
    assert code_of(other.request("GET", "debrief")) == "too_many_debriefs"


def test_advance_and_trains_stop_at_their_limits(server):
    shift = server.new_shift()
    assert str(MAX_ADVANCE_S) in shift.send("advance", seconds=MAX_ADVANCE_S + 1).json()["message"]
    shift.do("advance", seconds=MAX_ADVANCE_S)
    with shift.watch() as screen:
        replies = [screen.send("train", id=str(number), at="Lille") for number in range(MAX_TRAINS + 1)]
    assert [reply.get("code") for reply in replies] == [None] * MAX_TRAINS + ["too_many_trains"]


def test_a_class_of_forty_behind_one_address_meets_none(server):
    shift = server.new_shift()
    code = shift.link_token("all")
    with ExitStack() as screens:
        for number in range(40):
            seat = shift.request("POST", "people", code, json={"name": f"Trainee {number}"}).json()
            first, _ = (screens.enter_context(shift.watch(seat["token"])) for _ in range(2))
            assert first.send("collar", id="1", note=seat["name"])["status"] == 200


def test_work_that_is_open_to_anyone_is_bounded_and_keeps_no_instructor_waiting(server):
    with ExitStack() as jobs:
        asked = ("POST", "/workshop/verify/built-in?station=paris-nord")
        statuses = [jobs.enter_context(server.http.stream(*asked)).status_code for _ in range(MAX_JOBS + 5)]
        assert (statuses[MAX_JOBS - 1], statuses[-1]) == (200, 429)
        assert (
            '"waiting"'
            not in server.http.post("/workshop/locking/text", content="(1- 2-)").raise_for_status().text
        )
