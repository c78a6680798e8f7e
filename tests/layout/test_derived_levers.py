"""What each frame makes of a drawing that lists no levers."""

import pytest

from app.frames.key_table.grid import grid_of
from app.kernel.errors import InputError
from app.layout.loader import load_station
from tests.support.stations import diamonds, example, line_with


def ends(text):
    return {id: lever.ends for id, lever in load_station(text).levers.items()}


def refusal(text):
    with pytest.raises(InputError) as caught:
        grid_of(load_station(text))
    return caught.value.code, caught.value.line


def test_keys_are_named_by_row_and_column_across_a_nodal_point():
    text = example("halt", "key_table")
    assert ends(text) == {
        "11": ("A", "North"),
        "12": ("A", "South"),
        "21": ("B", "North"),
        "22": ("B", "South"),
    }
    assert ends(text + '[controls]\nrows = ["B", "A"]')["12"] == ("B", "South")
    assert refusal(text + '[controls]\nrows = ["B", "C"]')[0] == "not_on_the_table"


def test_longer_ways_are_bis_and_ter_and_a_fourth_is_refused(terminus):
    def with_loops(count):
        tracks, points = diamonds(count, y=0)
        text = terminus(f"tracks = [{tracks}]\npoints = [{points}]", roads=(0,), width=20 * count + 40)
        return text.replace("fractional", "key_table")

    levers = load_station(with_loops(1)).levers
    assert list(levers) == ["11", "11 bis"]
    assert levers["11"].first_leg.length_m < levers["11 bis"].first_leg.length_m
    assert refusal(with_loops(2)) == ("too_many_ways", 4)


def test_a_key_table_has_nine_roads_a_side(terminus):
    roads = range(0, 80, 8)
    text = terminus(f"tracks = {[[[0, y], [100, y]] for y in roads]}", roads)
    assert refusal(text.replace("fractional", "key_table")) == ("too_many_roads", 4)


def test_a_path_that_no_train_could_take_gets_no_route_lever():
    text = example("halt", "lever_manette").replace('{ id = "A", at = [0, 0], length_m = 250 },', "")
    text = text.replace("lines = [", 'lines = [{ id = "A", at = [0, 0], limit = [24, 0], way = "out" },')
    assert set(ends(text).values()) == {("A", "North"), ("B", "North"), ("B", "South")}


def test_a_signal_at_a_nodal_point_is_refused_by_a_whole_route_frame():
    text = example("halt", "key_table")
    text = text.replace("signals = [", 'signals = [{ id = "a", at = [46, 8], faces = "right" },')
    assert refusal(text) == ("whole_routes_only", line_with(text, "nodal_points"))


def test_the_editor_starts_from_the_manuals_worked_example(halt):
    assert example("halt") == halt
