"""A shift outlives its server."""

import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count
from threading import Event

import httpx
import pytest


def eventful_shift(server):
    """Trains on the move, a time lock running, one fault in force and one to come."""
    shift = server.new_shift("paris-nord-1", exercise="peak-hour", seed=3)
    shift.join("position-main", "Camille")
    shift.do("robot", positions=["main", "platforms", "approach"])
    shift.do("random_faults", per_hour=30)
    shift.do("advance", seconds=400)
    shift.do("fault", kind="points_slow", id="14")
    shift.do("fault", kind="section_occupied", id="z7", at_ms=shift.state()["time_ms"] + 60_000)
    shift.send("lever", "Camille", id="1", sense="odd", notch="D")
    shift.do("clock", speed=7)
    shift.do("advance", seconds=0.7)
    return shift


def without_people(state):
    """Their ids are drawn at random."""
    return {name: table for name, table in state.items() if name != "people"}


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_shift_resumes_as_it_was_and_goes_on_as_it_would_have(server, own_server, how):
    mortal = own_server()
    shift, twin = eventful_shift(mortal), eventful_shift(server)
    link, before = shift.link_token("observer"), shift.state()
    assert before["planned"]
    assert any(train["status"] == "running" for train in before["motion"].values())

    mortal.stop(how)
    with closing(sqlite3.connect(mortal.database)) as database:
        [(snapshot_seq,)] = database.execute("SELECT max(seq) FROM snapshots")
    assert (snapshot_seq == before["seq"]) == (how == signal.SIGTERM)
    mortal.start()

    assert shift.state() == before
    assert shift.link_token("observer") == link
    assert shift.send("collar", "Camille", id="31").status_code == 403
    for each in (shift, twin):
        each.do("advance", seconds=300)
    assert without_people(shift.state()) == without_people(twin.state())
    assert shift.log() == twin.log()
    assert "Traceback" not in mortal.log.read_text()


def test_every_acknowledged_command_survives_sigkill_under_load(own_server):
    server = own_server()
    shifts = [server.new_shift(exercise="starter", robot=True, paused=False, speed=60) for _ in range(3)]
    acknowledged = {shift.id: {} for shift in shifts}
    under_way = Event()

    def hammer(shift):
        with suppress(httpx.HTTPError):
            for number in count():
                text = f"message {number}."
                acknowledged[shift.id][text] = shift.do("say", to="depot", text=text, ref=text)
                if all(len(each) >= 30 for each in acknowledged.values()):
                    under_way.set()

    with ThreadPoolExecutor(len(shifts)) as threads:
        hammering = threads.map(hammer, shifts)
        under_way.wait(30)
        shown_ms = shifts[0].state()["time_ms"]
        server.process.kill()
        list(hammering)
    server.process.communicate()
    server.stop()
    server.start()

    assert shifts[0].state()["time_ms"] >= shown_ms
    assert shifts[0].state()["shift"]["clock"] == {"paused": False, "speed": 60}
    for shift in shifts:
        assert len(acknowledged[shift.id]) >= 30
        # A command that had been lost would now be applied afresh, under a later seq.
        for text, seq in acknowledged[shift.id].items():
            assert shift.do("say", to="depot", text=text, ref=text) == seq
