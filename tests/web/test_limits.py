"""Every limit answers with its name and figure, and spoils nothing."""

import json

import pytest
from websockets.exceptions import ConnectionClosed

from app.shifts.limits import MAX_COMMAND_BYTES, MAX_UPLOAD_BYTES, Allowance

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
        connections_per_shift=2,
        connections=3,
    )
    shift, other, group = server.new_shift(), server.new_shift(), server.new_class("school")

    def code_of(answer):
        assert (answer.status_code, answer.headers["retry-after"]) == (429, "1")
        return answer.json()["code"]

    def is_turned_away(shift):
        with pytest.raises(ConnectionClosed) as closed, shift.watch():
            pass
        return closed.value.rcvd.code == 4429

    with shift.watch("signaller") as screen, shift.watch("observer"):
        assert is_turned_away(shift)
        with other.watch():
            assert is_turned_away(other)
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
