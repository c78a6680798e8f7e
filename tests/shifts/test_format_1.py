"""What the first release stored, and the files that it read. Mend the code, never the fixtures."""

import json
import lzma
from pathlib import Path

import pytest

from app.descubes.limits import Effort
from app.descubes.reader import read_table
from app.kernel.textfile import read_text
from app.layout.catalogue import open_station
from app.training.exercise import read_exercise
from app.training.timetables.timetable import read_timetable
from app.workshop.locking.analysis import analyse
from tests.conftest import Server
from tests.support.client import ClassClient, ShiftClient
from tests.support.past import client_for, exported, fork, railway, replayed

FOLDER = Path(__file__).parents[1] / "fixtures" / "format-1"
STORED = json.loads(read_text(FOLDER / "stored.json"))


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgraded")
    (folder / "cabine.db").write_bytes(lzma.decompress((FOLDER / "cabine.db.xz").read_bytes()))
    server = Server(folder)
    yield server
    server.stop()
    assert "Traceback" not in server.log.read_text()


def holds(now, then):
    """Later releases may add fields."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def check_opens_whole(shift, stored):
    state, past_ms = shift.state(), stored["past"]["time_ms"]
    assert holds(state, stored["present"])
    assert sorted(state["trains"]) == stored["trains"]
    assert holds(shift.state(at_ms=past_ms), stored["past"])
    assert holds(replayed(shift, past_ms), stored["past"])
    assert shift.server.http.get(f"/shifts/{shift.id}").status_code == 200
    assert railway(fork(shift).state()) == railway(state)
    log = shift.log()
    shift.do("advance", seconds=60)
    assert shift.log().startswith(log)


@pytest.mark.parametrize("name", STORED["shifts"])
def test_a_stored_shift_opens_whole_and_goes_on(upgraded, name):
    stored = STORED["shifts"][name]
    shift = ShiftClient(upgraded, stored["id"], {"instructor": stored["token"]})
    check_opens_whole(shift, stored)


def test_every_stored_shift_is_listed_by_its_station(upgraded):
    named = {each["id"] for each in upgraded.http.get("/api/shifts").json() if each["station"]}
    assert named >= {stored["id"] for stored in STORED["shifts"].values()}


def test_a_stored_class_keeps_its_trainee_and_its_code(upgraded):
    stored = STORED["class"]
    group = ClassClient(upgraded, stored["id"], {"instructor": stored["token"]}, {"url": ""})
    group.link_token = stored["code"]
    group.join("Ada")
    assert [shift["name"] for shift in group.request("GET").json()["shifts"]] == ["Yanis", "Ada"]


def test_the_shift_file_opens_whole_and_can_be_debriefed_and_carried_on(server):
    def opened(file):
        return client_for(server.http.post("/api/shifts/import", content=file), ShiftClient(server, "", {}))

    shift = opened((FOLDER / "shift.cabine").read_bytes())
    check_opens_whole(shift, STORED["shifts"]["killed"])
    assert shift.request("GET", "debrief").json()["pass_marks"]["refusals"] == 5
    assert railway(opened(exported(shift)).state()) == railway(shift.state())


@pytest.mark.parametrize("station", ["nancy-3", "lagny-2l", "us-crossing-power", "altoona-hump"])
def test_a_shift_file_of_each_other_frame_opens_and_goes_on(server, station):
    answer = server.http.post("/api/shifts/import", content=(FOLDER / f"{station}.cabine").read_bytes())
    shift = client_for(answer, ShiftClient(server, "", {}))
    state, log = shift.state(), shift.log()
    assert state["trains"]
    assert shift.state(at_ms=state["time_ms"] - 290_000)["sections"] != state["sections"]
    shift.do("advance", seconds=900)
    assert shift.log().startswith(log)
    assert shift.log().count("movement_completed") > log.count("movement_completed")
    assert shift.state()["incidents"] == []


@pytest.mark.parametrize(
    ("file", "levers", "signals"), [("station.toml", 4, 3), ("joined.toml", 9, 6), ("network.toml", 8, 6)]
)
def test_each_form_of_station_file_reads(file, levers, signals):
    station = open_station(str(FOLDER / file))
    assert (len(station.levers), len(station.signals)) == (levers, signals)


def test_the_timetable_and_the_exercise_read():
    bookings = read_timetable(read_text(FOLDER / "timetable.csv"), open_station(str(FOLDER / "station.toml")))
    assert [(each.origin, each.time_ms // 1000 - 9 * 3600) for each in bookings] == [
        ("A", 60),
        ("North", 270),
        ("North", 480),
        ("B", 720),
    ]
    exercise = read_exercise(read_text(FOLDER / "exercise.toml"))
    assert (exercise.name["fr"], exercise.start_ms) == ("Une mauvaise matinée", 9 * 3_600_000)
    assert (len(exercise.file.faults), exercise.aids.hints) == (3, False)


def test_the_locking_table_reads():
    table = read_table(read_text(FOLDER / "locking.txt"))
    locks = ["(2- 4-)", "(3- 4+)", "(1- 2+ 3+)", "(4- 5+ 6-)", "(2- 4±)"]
    assert [table.write(given.lock) for given in table.locks] == locks
    assert [row.move.name for row in analyse(table, Effort()).moves] == ["Main line", "Branch"]
