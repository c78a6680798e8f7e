"""What is recorded, and reading the past from it."""

import sqlite3
from contextlib import closing


def stored(server, query, *values):
    with closing(sqlite3.connect(server.database)) as database:
        return database.execute(query, values).fetchall()


def test_the_past_of_a_running_shift_is_what_its_screens_showed(server):
    shift = server.new_shift(exercise="starter", robot=True, paused=False, speed=60)
    shown = {}
    with shift.watch() as screen:
        while len(shown) < 30:
            screen.receive()
            shown[screen.state["time_ms"]] = dict(screen.state)
        shift.do("clock", paused=True)
    shown.popitem()  # its instant may have had more to come
    for time_ms, state in shown.items():
        assert shift.state(at_ms=time_ms) == state


def test_a_moment_outside_the_shift_is_refused_with_its_span(server):
    shift = server.new_shift()
    start_ms = shift.state()["time_ms"]
    shift.do("advance", seconds=10)
    for at_ms in (-1, start_ms - 1, start_ms + 10_001, 10**30):
        answer = shift.request("GET", "state", params={"at_ms": at_ms})
        assert answer.status_code == 422
        assert (
            f"between {start_ms}, when the shift began, and {start_ms + 10_000}" in answer.json()["message"]
        )
    assert "whole number" in shift.request("GET", "state?at_ms=noon").json()["message"]


def test_a_refused_command_is_journaled_and_a_malformed_one_is_not(server):
    shift = server.new_shift()
    shift.do("lever", id="1", sense="even", notch="A")
    assert shift.send("lever", "signaller", id="2", sense="even", notch="A").status_code == 409
    assert shift.send("lever", "signaller", id="99", sense="odd", notch="A").status_code == 422
    columns = "seq, by, json_extract(command, '$.id'), json_extract(refusal, '$.code')"
    assert stored(server, f"SELECT {columns} FROM entries WHERE shift_id = ?", shift.id) == [
        (1, "Instructor", "1", None),
        (2, "Signaller", "2", "plane_held"),
    ]


def test_no_token_is_in_the_database_or_the_servers_log(server):
    shift = server.new_shift()
    shift.join("all", "Camille")
    with shift.watch("Camille") as screen:
        screen.send("collar", id="1")
    secrets = [*shift.tokens.values(), shift.link_token("all"), shift.link_token("observer")]
    files = b"".join(path.read_bytes() for path in server.database.parent.iterdir())
    assert b"Camille" in files
    assert [secret for secret in secrets if secret.encode() in files] == []
