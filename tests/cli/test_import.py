import json

from tests.support.foreign import as_bytes, busy_terminus

SIMULATION = busy_terminus(trains=2, roads=2, throats=1, crossovers=1)


def test_a_simulation_is_imported_listed_and_run(cabine, tmp_path):
    (tmp_path / "city.json").write_bytes(as_bytes(SIMULATION))
    printed = cabine("import", "city.json", "--output", "mine/city.toml").stdout
    assert "cabine simulate mine/city.toml --exercise city" in printed
    assert "Left out: the speed, power and brakes of each type of train" in printed
    routes = json.loads(cabine("routes", "mine/city.toml", "--json").stdout)
    assert [(row["from"], row["to"], row["points"]) for row in routes] == [
        (route["beginSignal"], route["endSignal"], {id: str(lie) for id, lie in route["directions"].items()})
        for route in SIMULATION["routes"].values()
    ]
    trial = json.loads(cabine("simulate", "mine/city.toml", "--exercise", "city", "--json").stdout)
    assert (trial["movements"], trial["completed"], trial["incidents"]) == (4, 4, [])


def test_a_bad_file_is_refused_and_nothing_is_written_over(refusal, tmp_path):
    (tmp_path / "cut.json").write_text('{\n"trackItems": ')
    assert "cut.json, line 2: This is not valid JSON" in refusal("import", "cut.json", "--output", "x.toml")
    assert not (tmp_path / "x.toml").exists()
    (tmp_path / "city.json").write_bytes(as_bytes(SIMULATION))
    assert "file being imported" in refusal("import", "city.json", "--output", "city.json")
    assert (tmp_path / "city.json").read_bytes() == as_bytes(SIMULATION)
