"""An uploaded station, through the API."""

import pytest

from app.layout.drawn.schema import StationFile
from tests.support.stations import example, line_with

HALT = example("halt")


def test_a_shift_keeps_its_station_and_has_traffic_only_if_asked(server):
    def start(**options):
        return server.new_shift(
            None, station_file="\ufeff" + HALT.replace("\n", "\r\n"), robot=True, **options
        )

    for options, has_trains in (({}, False), ({"exercise": "generated"}, True)):
        shift = start(**options)
        shift.do("advance", seconds=120)
        assert bool(shift.state()["trains"]) is has_trains
    assert "The halt" in server.http.get(f"/shifts/{shift.id}").text
    assert list(start(timetable="train,time,from,to\n77,9:00,A,South").state()["trains"]) == ["77"]
    trainee = server.new_class(None, station_file=HALT, exercise="generated").join("Ada")
    assert list(trainee.state()["levers"]) == ["1", "2", "3", "4"]


def test_a_shift_on_a_through_station_is_debriefed(server):
    loop = example("passing-loop")
    shift = server.new_shift(None, station_file=loop, exercise="generated", robot=True)
    shift.do("advance", seconds=600)
    assert shift.request("GET", "debrief").status_code == 200
    assert shift.state()["incidents"] == []


@pytest.mark.parametrize(
    ("wish", "status", "code", "line"),
    [
        ({"station_file": HALT.replace("[24, 8]", "[24, 9]")}, 422, "off_track", line_with(HALT, "[24, 8]")),
        ({"station_file": example("halt", "key_table") + "[controls]\nrose = 1"}, 422, "unknown_key", 38),
        ({"station_file": HALT, "timetable": "train,time,from,to\n1,9:00,A,Z"}, 422, "unknown_place", 2),
        ({"station_file": HALT, "exercise": "starter"}, 404, "unknown_exercise", None),
        ({"station_file": HALT, "station": "school"}, 422, "two_stations", None),
        ({"station_file": "#" * 1_000_001}, 413, "file_too_large", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_upload_is_refused_with_its_line(server, wish, status, code, line):
    answer = server.http.post("/api/shifts", json=wish)
    assert (answer.status_code, answer.json()["code"], answer.json().get("line")) == (status, code, line)


def test_the_schema_is_served_with_every_key_described(server):
    keys = server.http.get("/api/schemas/station.json?lang=fr").json()["$defs"]["StationFile"]["properties"]
    assert keys.keys() == StationFile.model_fields.keys()
    assert keys["metres_per_unit"]["description"] == "L’échelle du tracé."
