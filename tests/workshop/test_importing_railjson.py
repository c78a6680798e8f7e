"""RailJSON made up for the purpose. Its routes are checked against a search that shares no code with ours."""

from collections import Counter
from itertools import pairwise

import pytest

from app.kernel.errors import InputError
from app.layout.loader import load_station
from app.training.setup import Setup
from app.training.trial import run_with_robot
from app.web.panel import artwork_of
from app.workshop.importing import import_layout
from tests.support.foreign import Model, as_bytes, railjson, route_set, routes_of, tangle, terminus


def imported(document):
    result = import_layout(as_bytes(document))
    return load_station(result.station_text), {remark.code: remark.ids for remark in result.report}


def fork():
    """From platform T0 over points P1 to the buffer stops B2 and B3."""
    model = Model()
    start, points = model.node("buffer"), model.node("point_switch")
    model.track((start, "A"), (points, "A"), signals=(1,), platform=("Town", "1"))
    for port in ("B1", "B2"):
        model.track((points, port), (model.node("buffer"), "A"), signals=(0,))
    return railjson(model, model.routes(from_buffers=True))


def test_routes_are_named_as_the_source_names_them():
    station, report = imported(fork())
    assert sorted(routes_of(station)) == [
        ("B0", "T0.1", {}),
        ("B2", "T1.0", {}),
        ("B3", "T2.0", {}),
        ("T0.1", "B2", {"P1": "A_B1"}),
        ("T0.1", "B3", {"P1": "A_B2"}),
        ("T1.0", "B0", {"P1": "A_B1"}),
        ("T2.0", "B0", {"P1": "A_B2"}),
    ]
    assert report.keys() == {"redrawn", "traffic_made_up", "keys_left_out"}


def test_rings_slips_and_scraps_of_track_give_their_routes_and_no_incident():
    seen = Counter()
    for seed in range(25):
        model = tangle(seed)
        result = import_layout(as_bytes(railjson(model)))
        station = load_station(result.station_text)
        assert route_set(routes_of(station)) == route_set(model.routes(from_buffers=True)), seed
        seen.update(lie for route in station.routes for lie in route.as_listed.points.values())
        if result.timetable_text:
            trial = run_with_robot(Setup(result.station_text).with_timetable(result.timetable_text))
            assert (trial.incidents, trial.completed) == ([], trial.movements), seed
            seen["run"] += 1
    assert min(seen[kind] for kind in ("run", "STATIC", "A_B2", "A1_B2", "A2_B1")) >= 5


def test_a_terminus_of_250_points_is_drawn_legibly_with_every_route():
    model = terminus(roads=16, throats=3, crossovers=42, slips=True, ends="buffer")
    station, _ = imported(railjson(model))
    assert len(station.points) > 250
    assert len(station.routes) > 500
    assert route_set(routes_of(station)) == route_set(model.routes(from_buffers=True))
    for spots in ([art.at for art in artwork_of(station).points], [s.at for s in station.signals.values()]):
        assert len(set(spots)) == len(spots)
    level = sorted(
        (p.start[1], *sorted((p.start[0], p.end[0]))) for p in _pieces(station) if p.start[1] == p.end[1]
    )
    assert [(a, b) for a, b in pairwise(level) if a[0] == b[0] and b[1] < a[2]] == []


def _pieces(station):
    return [piece for section in station.sections.values() for piece in section.pieces]


def test_a_throat_with_too_many_ways_keeps_one_to_each_exit_and_prefers_the_files():
    model = terminus(roads=6, throats=1, crossovers=70, ends="buffer")
    listed = model.routes(from_buffers=True, one_each=True)
    station, report = imported(railjson(model, listed))
    assert route_set(routes_of(station)) == route_set(listed)
    assert "variants_left_out" in report
    station, _ = imported(railjson(model))
    assert sorted(route[:2] for route in routes_of(station)) == sorted(route[:2] for route in listed)


def test_the_files_list_is_compared_and_not_copied():
    document = fork()
    document["routes"][0]["switches_directions"]["P1"] = "A_B2"
    station, report = imported(document)
    assert route_set(routes_of(station)) == route_set(routes_of(imported(fork())[0]))
    assert (report["routes_not_found"], report["routes_not_listed"]) == (("r0",), ("T0.1 → B2",))


def test_all_that_is_left_out_is_named():
    document, whole = fork(), {"track": "T1", "begin": 0, "end": 300}
    document["signals"].append({"id": "auto", "track": "T1", "position": 99, "direction": "START_TO_STOP"})
    document["signals"].append(document["signals"][0] | {"id": "twin"})
    document["detectors"].append({"id": "spare", "track": "T1", "position": 400, "colour": "red"})
    document["track_sections"].append({"id": "island", "length": 10})
    document["speed_sections"] = [
        {"id": "some", "speed_limit": 5, "on_routes": ["r0"], "track_ranges": [whole]},
        {"id": "up", "speed_limit": 10, "track_ranges": [whole | {"applicable_directions": "START_TO_STOP"}]},
    ]
    station, report = imported(document)
    assert report["automatic_signals"] == ("auto",)
    assert report["signal_left_out"] == ("twin",)
    assert report["off_its_track"] == report["detectors_left_out"] == ("spare",)
    assert report["unreachable"] == ("island BEGIN", "island END")
    assert (report["speed_left_out"], report["speed_both_ways"]) == (("some",), ("up",))
    assert {"detectors.colour", "track_sections.geo"} <= set(report["keys_left_out"])
    assert {round(piece.speed_mps) for piece in station.sections["B2"].pieces} == {10}


def test_a_long_id_is_shortened_on_the_panel_but_kept_in_the_routes():
    long = "=" + "p" * 60
    document = fork()
    document["switches"][0]["id"] = long
    station, report = imported(document)
    assert list(station.points) == ["p" * 40]
    assert ("T0.1", "B2", {long: "A_B1"}) in routes_of(station)
    assert report["renamed"] == (f"{long} → {'p' * 40}",)


def test_a_switch_type_of_the_files_own_is_used():
    document = fork()
    groups = {"L": [{"src": "A", "dst": "B1"}], "R": [{"src": "A", "dst": "B2"}]}
    document["extended_switch_types"] = [{"id": "wye", "groups": groups}]
    document["switches"][0]["switch_type"] = "wye"
    assert ("T0.1", "B3", {"P1": "R"}) in routes_of(imported(document)[0])


@pytest.mark.parametrize(
    ("code", "change"),
    [
        ("points_lead_nowhere", {"B2": {"track": "gone", "endpoint": "END"}}),
        ("points_share_track", {"B2": {"track": "T1", "endpoint": "BEGIN"}}),
        ("junction_ports", {"B3": {"track": "T1", "endpoint": "END"}}),
    ],
)
def test_miswired_points_are_refused_by_name(code, change):
    document = fork()
    document["switches"][0]["ports"] |= change
    with pytest.raises(InputError) as refusal:
        imported(document)
    assert (refusal.value.code, refusal.value.facts["points"]) == (code, "P1")
