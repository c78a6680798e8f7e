"""What the manual says of a station file, on the manual's own example."""

import pytest

from app.layout.loader import load_station
from app.layout.model import PlaceKind
from app.layout.station import Rules


def test_levers_are_numbered_from_left_to_right_then_downwards(halt):
    ends = {id: lever.ends for id, lever in load_station(halt).levers.items()}
    assert ends == {"1": ("A", "a"), "2": ("B", "a"), "3": ("a", "North"), "4": ("a", "South")}


def test_positions_number_and_share_out_the_levers(halt, halt_positions):
    station = load_station(halt + halt_positions.replace('["a", "South"]', '["South", "a"]'))
    assert {id: p.levers for id, p in station.positions.items()} == {
        "platforms": ("11", "12"),
        "lines": ("21", "22"),
    }
    assert station.levers["22"].ends == ("a", "South")


def test_a_given_length_overrides_the_scale(halt):
    station = load_station(halt)
    assert station.places["A"].length_m == 250
    assert station.places["North"].length_m == 4 * 4 + 140 + 300
    assert station.places["South"].length_m == 20 * 4


def test_an_outward_line_is_never_an_origin(halt):
    station = load_station(halt)
    assert {origin for origin, _ in station.moves} == {"A", "B", "North"}
    assert not station.legs["4 even"].usable


def test_a_measuring_signal_has_the_gauge_in_the_middle_of_its_approach(halt):
    assert load_station(halt).signals["North"].approach[1:] == ("North gauge", "North far")


def test_defaults_and_a_name_in_one_language(halt):
    station = load_station(halt.replace('en = "The halt", ', ""))
    assert station.rules == Rules(points_ms=2000, time_lock_ms=60_000, flexible_transit=False)
    assert station.name == {"en": "La halte", "fr": "La halte"}


def test_a_lines_speed_overrides_its_circuits(halt):
    text = halt.replace('"both"', '"both", speed_kmh = 72').replace("length_m = 300", "speed_kmh = 10")
    speeds = {step.piece.speed_mps for step in load_station(text).places["North"].steps}
    assert list(speeds) == [pytest.approx(20)]


def test_a_sas_is_a_place_with_length_where_moves_end(halt):
    guards = """
  { id = "R", at = [50, 8], faces = "right" },
  { id = "S", at = [42, 8], faces = "left", kind = "ground" },"""
    text = halt.replace("[46, 8] }", "[46, 8], sas = true, length_m = 80 }")
    station = load_station(text.replace("signals = [", "signals = [" + guards))
    assert (station.places["a"].kind, station.places["a"].length_m) == (PlaceKind.SAS, 80)
    assert {("A", "a"), ("a", "B"), ("North", "A")} <= set(station.moves)


def test_the_direction_in_which_a_track_is_drawn_changes_nothing(halt):
    redrawn = halt.replace("[[0, 0], [30, 0], [38, 8]]", "[[38, 8], [30, -0.0], [-0.0, 0]]")
    one, other = load_station(halt), load_station(redrawn)
    assert list(one.steps) == list(other.steps)
    assert [route.lies for route in one.routes] == [route.lies for route in other.routes]
