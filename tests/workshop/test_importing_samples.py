"""Real files of OSRD and TS2. Their licences keep them out of the project, in ../shared."""

import json
from pathlib import Path

import pytest

from app.layout.loader import load_station
from app.training.setup import Setup
from app.training.trial import run_with_robot
from app.workshop.importing import import_layout
from tests.support.foreign import as_bytes, route_set, routes_of

SHARED = Path(__file__).parents[2].parent / "shared"


def sample(name):
    if not (SHARED / name).is_file():
        pytest.skip(f"../shared/{name} is absent: it is another project's file, and is not kept here")
    return json.loads((SHARED / name).read_bytes())


@pytest.mark.parametrize("list_kept", [True, False])
@pytest.mark.parametrize(("name", "count"), [("small_infra", 70), ("tiny_infra", 8)])
def test_the_routes_found_are_railjsons_own(name, count, list_kept):
    document = sample(f"railjson/{name}.json")
    listed = document["routes"] if list_kept else document.pop("routes")
    found = routes_of(load_station(import_layout(as_bytes(document)).station_text))
    assert len(found) == count
    assert route_set(found) == route_set(
        (route["entry_point"]["id"], route["exit_point"]["id"], route["switches_directions"])
        for route in listed
    )


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers"])
def test_every_ts2_route_and_train_comes_through(name):
    document = sample(f"ts2/{name}.json")
    imported = import_layout(as_bytes(document))
    found = routes_of(load_station(imported.station_text))
    for listed, (origin, destination, points) in zip(document["routes"].values(), found, strict=True):
        assert (origin, destination) == (listed["beginSignal"], listed["endSignal"])
        assert {id: str(lie) for id, lie in listed["directions"].items()}.items() <= points.items()
    numbers = {row.partition(",")[0] for row in imported.timetable_text.splitlines()}
    assert {train["serviceCode"] for train in document["trains"]} <= numbers
    assert {"train_left_out", "stop_left_out", "traffic_made_up"}.isdisjoint(r.code for r in imported.report)


@pytest.mark.parametrize(
    "name", ["railjson/tiny_infra", "railjson/small_infra", "ts2/drain", "ts2/gretz-armainvilliers"]
)
def test_the_robot_runs_it_without_incident(name):
    imported = import_layout(as_bytes(sample(f"{name}.json")))
    trial = run_with_robot(Setup(imported.station_text).with_timetable(imported.timetable_text))
    assert (trial.completed, trial.incidents) == (trial.movements, [])
