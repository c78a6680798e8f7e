"""A shift outlives its server."""

import re
import signal
import sqlite3
import sys
from contextlib import closing

import pytest
from websockets.exceptions import ConnectionClosed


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


@pytest.fixture(scope="module")
def twin(server):
    """The same shift, five minutes on, on a server that never stopped."""
    shift = eventful_shift(server)
    shift.do("advance", seconds=300)
    return shift


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_shift_resumes_as_it_was_and_goes_on_as_it_would_have(twin, own_server, how):
    mortal = own_server()
    shift = eventful_shift(mortal)
    link, before = shift.link_token("observer"), shift.state()
    assert before["planned"]
    assert any(train["status"] == "running" for train in before["motion"].values())

    mortal.stop(how)
    with closing(sqlite3.connect(mortal.database)) as database:
        [(snapshot_seq,)] = database.execute("SELECT max(seq) FROM snapshots")
    assert (snapshot_seq == before["seq"]) == (how == signal.SIGTERM)
    mortal.start()

    for method, path in (("GET", "state"), ("POST", "people")):
        assert shift.request(method, path, "stranger").status_code == 401
    assert mortal.http.get(f"/shifts/{shift.id}/join/form").status_code == 401
    with pytest.raises(ConnectionClosed, match="4401"), shift.watch("stranger"):
        pass
    assert "\ncabine_shifts_in_memory 0.0\n" in mortal.http.get("/metrics").text, "only a token wakes it"

    assert shift.state() == before
    assert shift.link_token("observer") == link
    assert shift.send("collar", "Camille", id="31").status_code == 403
    shift.do("advance", seconds=300)
    assert without_people(shift.state()) == without_people(twin.state())
    assert shift.log() == twin.log()
    assert "Traceback" not in mortal.log.read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit a process that is running")
def test_a_full_disk_pauses_the_shift_and_acknowledges_only_what_it_holds(own_server):
    import resource

    server = own_server()
    shift = server.new_shift(paused=False, exercise="starter")
    # The kernel now refuses to let any of the server's files grow much further.
    room = max(file.stat().st_size for file in server.database.parent.iterdir()) + 100_000
    roomy = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room, roomy[1]))

    with shift.watch() as screen:
        replies = [screen.send("say", to="depot", text=f"note {number}.") for number in range(40)]
        kept = [f"note {number}." for number, reply in enumerate(replies) if reply["status"] == 200]
        assert kept
        assert (replies[-1]["status"], replies[-1]["code"]) == (503, "storage")
        table = screen.state["shift"]
        assert (table["trouble"], table["clock"]["paused"]) == ({"code": "storage"}, True)
        assert server.http.post("/api/shifts", json={"station": "school"}).status_code == 503

        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, roomy)
        assert screen.send("clock", paused=False)["status"] == 200
        assert "trouble" not in screen.state["shift"]
    assert re.findall(r"signaller: (note \d+\.)", shift.log()) == kept
    with closing(sqlite3.connect(server.database)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
