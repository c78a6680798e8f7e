"""`docs/api.md` and `docs/state.md`, held to a real server."""

import re
from pathlib import Path
from typing import get_args

import pytest

from app.layout.catalogue import built_in_ids
from app.shifts.commands import AnyShiftCommand
from app.simulation.moments import INSTRUCTOR_TABLES
from app.training.setup import NOON_MS

DOCS = Path(__file__).parents[2] / "docs"
API, STATE = ((DOCS / name).read_text(encoding="utf-8") for name in ("api.md", "state.md"))


def section(manual, heading):
    return re.search(rf"(?ms)^## {heading}\n(.*?)(?=^## |\Z)", manual)[1]


def rows(text):
    return [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| `")]


def fields_in(cell):
    """The outermost names of the first object that the cell spells out."""
    found = re.search(r"`\[?\{(.*?)\}\]?`", cell)
    return set(re.findall(r'"(\w+)"', re.sub(r"\{.*?\}", "", found[1]))) if found else None


def test_the_first_script_moves_its_train(server, capsys, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    script = re.search(r"(?s)```python\n(.*?)```", API)[1]
    names = {}
    exec(script.replace("http://127.0.0.1:8000", server.url), names)
    names["api"].close()
    assert re.fullmatch(r"\{'79': \{'sections': \[.*'z\d+'\]\}\}\n", capsys.readouterr().out)


def test_each_route_answers_with_the_status_and_the_fields_of_its_row(server):
    shift, group = server.new_shift(), server.new_class("school")
    shift.do("fault", kind="points_slow", id="3")
    links = {"shifts": shift.link_token("all"), "classes": group.link_token}
    tokens = {"shifts": shift.tokens["instructor"], "classes": group.token}
    names = {"exercise": "starter", "link": "observer", "person": shift.join("all", "Camille")}
    ids = {"stations": "school", "shifts": shift.id, "classes": group.id}
    values = {"at_ms": NOON_MS, "keep_robot": False, "name": "Yanis", "positions": [], "paused": True}
    values |= {"seats": [{"id": shift.id, "token": tokens["shifts"]}], "from": "I", "to": "Lille", "skip": 0}
    unspelt = {
        "shifts": {"json": {"station": "school", "paused": True}},
        "classes": {"json": {"station": "school"}},
        "commands": {"json": {"do": "collar", "id": "1"}},
        "import": {"content": shift.request("GET", "export").content},
    }
    table = rows(section(API, "Routes").partition("###")[0])
    assert len(table) > 30
    for request, who, said in sorted(table, key=lambda row: row[0] == "`DELETE /api/shifts/{id}`"):
        method, path, query = re.match(r"`(\w+) ([^`?]+)\??([^`]*)", request).groups()
        kind = [*path.split("/"), ""][2]
        body = unspelt.get(path.rpartition("/")[2], {}) if method == "POST" else {}
        if fields := fields_in(request):
            body = {"json": {name: values[name] for name in fields}}
        answer = server.http.request(
            method,
            path.format(id=ids.get(kind), **names),
            params={name: values[name] for name in re.findall(r"(\w+)=", query)},
            headers={"Authorization": f"Bearer {(links if 'link' in who else tokens).get(kind)}"},
            **body,
        )
        assert answer.status_code == int(said[:3] if said[:3].isdigit() else 200), request
        if fields := fields_in(said):
            given = answer.json()
            assert set(given[0] if isinstance(given, list) else given) == fields, request


def test_each_command_has_the_fields_of_its_row():
    def spelt(command):
        fields = {field.alias or name: field for name, field in command.model_fields.items() if name != "do"}
        return {(name, field.is_required()) for name, field in fields.items()}

    def written(cell):
        needed = re.findall(r"`(\w+)`", re.sub(r"\[.*?\]", "", cell))
        return {(name, name in needed) for name in re.findall(r"`(\w+)`", cell)}

    table = [re.split(r" ?\| ?", " | ".join(row)) for row in rows(section(API, "Commands"))]
    assert {do.strip("`"): written(fields) for do, fields, *_ in table if do != "`do`"} == {
        command.model_fields["do"].default: spelt(command) for command in get_args(AnyShiftCommand)
    }


@pytest.mark.parametrize("station", built_in_ids())
def test_each_table_of_the_state_has_its_row_in_the_manual(server, station):
    shift = server.new_shift(station, exercise="generated", robot=True)
    shift.do("advance", seconds=240)
    state = shift.state()
    assert state.keys() - shift.state("observer").keys() == INSTRUCTOR_TABLES
    written = {name.strip("`"): fields_in(row) for name, row, *_ in rows(STATE)}
    assert state.keys() - written.keys() == {"seq", "time_ms", "shift", "people"}
    for name, fields in written.items():
        table = state.get(name)
        if table and fields and set(map(str, table)) != fields:
            for row in table.values() if isinstance(table, dict) else table:
                assert fields <= row.keys(), name
                assert [extra for extra in row.keys() - fields if f"also has `{extra}`" not in STATE] == [], (
                    name
                )
