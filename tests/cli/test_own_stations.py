import json

from tests.support.stations import example


def test_a_station_with_no_timetable_is_simulated_with_generated_traffic(cabine, tmp_path):
    (tmp_path / "halt.toml").write_text(example("halt"), encoding="utf-8")
    trial = json.loads(cabine("simulate", "halt.toml", "--seed", 3, "--json").stdout)
    assert trial["completed"] == trial["movements"] >= 10


def test_the_schema_is_printed(cabine):
    assert {"StationFile", "NetworkFile"} <= json.loads(cabine("schema").stdout)["$defs"].keys()
