"""TS2 simulations made up for the purpose."""

from collections import Counter

import pytest

from app.kernel.errors import InputError
from app.layout.loader import load_station
from app.training.setup import Setup
from app.training.timetables.timetable import read_timetable
from app.training.trial import run_with_robot
from app.workshop.importing import import_layout
from tests.support.cabin import Cabin
from tests.support.foreign import (
    Model,
    as_bytes,
    busy_terminus,
    route_set,
    routes_of,
    terminus,
    ts2,
    ts2_routes,
    with_trains,
)
from tests.support.rough_ts2 import rough_ts2


def imported(document):
    result = import_layout(as_bytes(document))
    return load_station(result.station_text), {remark.code: remark.ids for remark in result.report}


def crossover():
    """From T0 over P4 and P5, a pair, to the line T4; or straight on, T0 to T3 and T1 to T4."""
    model = Model()
    ends = [(model.node(kind, x, y), "A") for kind, x in (("buffer", 0), ("open", 400)) for y in (0, 30)]
    upper, lower = model.node("point_switch", 180, 0), model.node("point_switch", 210, 30)
    model.pairs = {upper: lower, lower: upper}
    model.track(ends[0], (upper, "A"), signals=(1,), platform=("CITY", "1"))
    model.track(ends[1], (lower, "B1"), signals=(1,), platform=("CITY", "2"))
    model.track((upper, "B2"), (lower, "B2"), 30)
    model.track((upper, "B1"), ends[2], 900, signals=(0, 1))
    model.track((lower, "A"), ends[3], 900, signals=(0, 1), platform=("OUT", "B"))
    return ts2(model)


def test_a_default_speed_that_had_to_be_assumed_is_reported():
    document = crossover()
    assert "speed_assumed" not in imported(document)[1]
    document["options"]["defaultMaxSpeed"] = None
    assert imported(document)[1]["speed_assumed"] == ("100",)


def test_a_wrong_value_is_quoted_as_json_spells_it():
    document = crossover()
    document["options"]["defaultMaxSpeed"] = [None, "é"]
    with pytest.raises(InputError) as refused:
        imported(document)
    assert refused.value.facts["value"] == '[null, "é"]'


def test_a_station_file_is_sent_to_the_editor():
    with pytest.raises(InputError) as refused:
        import_layout(import_layout(as_bytes(crossover())).station_text.encode())
    assert refused.value.code == "import_is_station"


def lever(station, origin, destination):
    (route,) = (
        r for r in station.routes if (r.as_listed.origin, r.as_listed.destination) == (origin, destination)
    )
    return route.levers[0]


def test_a_rough_simulation_keeps_every_route_and_has_no_incident():
    seen = Counter()
    for seed in range(30):
        document = rough_ts2(seed)
        if document["routes"]:
            result = import_layout(as_bytes(document))
            assert routes_of(load_station(result.station_text)) == [
                (
                    each["beginSignal"],
                    each["endSignal"],
                    {id: str(lie) for id, lie in each["directions"].items()},
                )
                for each in document["routes"].values()
            ], seed
            if result.timetable_text:
                trial = run_with_robot(Setup(result.station_text).with_timetable(result.timetable_text))
                assert trial.incidents == [], seed
                seen["completed"] += trial.completed
            seen.update(remark.code for remark in result.report)
    assert min(seen[each] for each in ("completed", "signal_added", "routes_added", "lengthened")) >= 5


def test_a_train_can_draw_up_to_a_signal_that_was_just_beyond_another():
    model = Model()
    ends = [(model.node("buffer", x), "A") for x in (0, 400)]
    one, other = model.node("link", 180), model.node("link", 220)
    model.track(ends[0], (one, "A"), 5, signals=(1,))
    model.track((one, "B"), (other, "A"), 1, signals=(1,))
    model.track((other, "B"), ends[1], signals=(0,))
    result = import_layout(as_bytes(ts2(model)))
    assert imported(ts2(model))[1]["signal_spaced"] == ("T0.1",)
    trial = run_with_robot(Setup(result.station_text).with_timetable(result.timetable_text))
    assert trial.completed == trial.movements > 0


def test_the_robot_works_a_terminus_of_250_points():
    shape = {"roads": 16, "throats": 3, "crossovers": 42, "seed": 0}
    result = import_layout(as_bytes(busy_terminus(trains=4, every_s=60, **shape)))
    station = load_station(result.station_text)
    assert sum(points.bladed for points in station.points.values()) > 250
    assert len(station.routes) > 500
    assert route_set(routes_of(station)) == route_set(ts2_routes(terminus(**shape)))
    trial = run_with_robot(Setup(result.station_text).with_timetable(result.timetable_text))
    assert (trial.completed, trial.incidents) == (8, [])


def test_no_signal_clears_towards_a_train_at_the_far_end_of_a_two_way_line():
    result = import_layout(as_bytes(busy_terminus(trains=1, roads=2, throats=1, crossovers=1)))
    cabin = Cabin(Setup(result.station_text))
    line = cabin.station.places["OUT 1"]
    leg = next(leg for leg in line.arrivals if leg.next_signal)
    cabin.train("1", at=line.id)
    cabin.do("lever", id=leg.lever, sense=leg.sense, notch="D")
    cabin.wait(3)
    assert cabin.under("1") == [line.sections[0]] != [leg.steps[-1].piece.section]
    assert (cabin.aspect(leg.signal.id), cabin.waits(leg.signal.id)) == ("stop", "track_occupied")


def test_an_arrival_waits_outside_while_its_line_is_the_way_out_of_its_platform():
    result = import_layout(as_bytes(busy_terminus(trains=4, roads=5, throats=3, crossovers=3, seed=3)))
    trial = run_with_robot(Setup(result.station_text, seed=1).with_timetable(result.timetable_text))
    assert (trial.completed, trial.incidents) == (8, [])


def test_a_signal_with_no_route_before_a_dense_throat_gets_one_to_each_exit():
    document = ts2(terminus(roads=6, throats=2, crossovers=40), one_each=True)
    ends = {route["endSignal"] for route in document["routes"].values()}
    document["routes"] = {id: r for id, r in document["routes"].items() if r["beginSignal"] not in ends}
    station, report = imported(document)
    assert len(station.routes) == len(document["routes"])
    assert len(set(report["routes_added"])) == len(station.legs) - len(station.routes) > 0


def test_unlisted_points_are_normal_unless_entered_from_the_reverse_leg():
    document = crossover()
    for route in document["routes"].values():
        facing = "P4" if route["beginSignal"] == "T0.1" else "P5"
        route["directions"] = {facing: 1} if route["directions"].get(facing) else {}
    assert routes_of(imported(document)[0]) == routes_of(imported(crossover())[0])


def test_paired_points_move_together_even_where_the_route_passes_only_one():
    cabin = Cabin(Setup(import_layout(as_bytes(crossover())).station_text))
    across, straight = lever(cabin.station, "T0.1", "T4.1"), lever(cabin.station, "T0.1", "T3.1")
    cabin.do("lever", id=across, notch="D")
    cabin.wait(10)
    assert [cabin.view["points"][id]["detected"] for id in ("P4", "P5")] == ["1", "1"]
    cabin.restore(across)
    cabin.do("lever", id=straight, notch="D")
    cabin.wait(10)
    assert [cabin.view["points"][id]["detected"] for id in ("P4", "P5")] == ["0", "0"]
    cabin.do("lever", id=lever(cabin.station, "T1.1", "T4.1"), notch="D")


def test_routes_over_a_flat_crossing_exclude_each_other():
    model = Model()
    middle = model.node("crossing", 200, 30)
    for road, y in (("1", 0), ("2", 60)):
        model.track((model.node("buffer", 0, y), "A"), (middle, f"A{road}"), signals=(1,))
        model.track((middle, f"B{road}"), (model.node("buffer", 400, 60 - y), "A"), signals=(0,))
    cabin = Cabin(Setup(import_layout(as_bytes(ts2(model))).station_text))
    cabin.do("lever", id=lever(cabin.station, "T0.1", "B2"), notch="D")
    assert cabin.refused("lever", id=lever(cabin.station, "T2.1", "B4"), notch="D").code == "plane_held"


def test_a_train_is_followed_from_service_to_service_and_over_midnight():
    after = [{"actionCode": "REVERSE"}, {"actionCode": "SET_SERVICE", "actionParam": "back"}]
    document = with_trains(crossover(), [("T4", "T4.1", ("CITY", "1", True))], postActions=after)
    document["options"]["currentTime"], document["trains"][0]["appearTime"] = "23:50:00", "23:55:00"
    document["services"]["S0"]["lines"][0]["scheduledArrivalTime"] = "23:58:00"
    calls = [
        {"placeCode": "CITY", "trackCode": "1", "mustStop": True, "scheduledDepartureTime": "00:07:30"},
        {"placeCode": "OUT", "trackCode": "B", "scheduledDepartureTime": ""},
    ]
    document["services"] |= {"back": {"description": "Owl", "lines": calls}, "idle": {"lines": calls}}
    result = import_layout(as_bytes(document))
    assert result.timetable_text.splitlines()[1:] == [
        "S0,23:58:00,OUT B,CITY 1,100,suburban,Local,",
        "back,24:07:30,CITY 1,OUT B,,suburban,Owl,S0",
    ]
    first, second = read_timetable(result.timetable_text, load_station(result.station_text))
    assert second.time_ms - first.time_ms == 570_000
    assert imported(document)[1]["service_without_train"] == ("idle",)


def test_all_that_is_left_out_is_named():
    calls = [("T4", "T4.1", ("CITY", "9", True), ("MOON", "1", True)), ("nowhere", "")]
    document = with_trains(crossover(), calls, postActions=[{"actionCode": "SPLIT"}])
    document["trackItems"]["caption"] = {"__type__": "TextItem", "name": "North"}
    document["trackItems"]["P4"]["maxSpeed"] = 8
    document["routes"]["0"]["initialState"] = 2
    document["trainTypes"]["unit"]["length"] = 600
    document["trains"][0]["initialDelay"] = 60
    _, report = imported(document)
    assert report["scenery"] == ("caption",)
    assert (report["speed_left_out"], report["routes_not_preset"]) == (("P4",), ("0",))
    assert (report["train_shortened"], report["train_left_out"]) == (("S0",), ("S1",))
    assert report["platform_changed"] == ("CITY 9 → CITY 1",)
    assert report["stop_left_out"] == ("S0 (MOON 1)",)
    assert "S0 (SPLIT)" in report["action_left_out"]
    assert report["keys_left_out"] == ("trackItems.name", "trains.initialDelay")


def test_the_diagram_is_the_sources_closed_up_or_else_a_schematic():
    document = crossover()
    for item in document["trackItems"].values():
        item |= {key: item[key] + 5000 * (item[key] > 300) for key in ("x", "xf") if key in item}
    station, report = imported(document)
    assert "redrawn" not in report
    assert station.places["CITY 2"].at[1] > station.places["CITY 1"].at[1]
    assert max(step.start[0] for step in station.steps.values()) < 150
    for item in document["trackItems"].values():
        item |= dict.fromkeys(("x", "y", "xf", "yf"), 0)
    station, report = imported(document)
    assert "redrawn" in report
    assert len({signal.at for signal in station.signals.values()}) == len(station.signals)


@pytest.mark.parametrize(
    ("code", "item", "change"),
    [
        ("points_lead_nowhere", "P4", {"reverseTiId": None}),
        ("points_lead_nowhere", "P4", {"reverseTiId": "T3s0"}),
        ("points_lead_nowhere", "T2s0", {"nextTiId": "T0"}),
        ("points_one_way_link", "O2", {"previousTiId": "P4"}),
        ("bad_pair", "P4", {"pairedTiId": "T0"}),
        ("import_route_astray", "P4", {"nextTiId": "T2s0", "reverseTiId": "T3s0"}),
    ],
)
def test_miswired_points_are_refused_by_name(code, item, change):
    document = crossover()
    document["trackItems"][item] |= change
    with pytest.raises(InputError) as refusal:
        imported(document)
    assert refusal.value.code == code
    assert "P4" in refusal.value.facts["points"]
