"""What each frame makes of a drawing that lists no levers."""

import pytest

from app.frames.key_table.grid import grid_of
from app.kernel.errors import InputError
from app.layout.loader import load_station
from tests.support.stations import diamonds, example


def ends(text):
    return {id: lever.ends for id, lever in load_station(text).levers.items()}


def test_keys_are_named_by_row_and_column_across_a_nodal_point():
    text = example("halt", "key_table")
    assert ends(text) == {
        "11": ("A", "North"),
        "12": ("A", "South"),
        "21": ("B", "North"),
        "22": ("B", "South"),
    }
    assert ends(text + '[controls]\nrows = ["B", "A"]')["12"] == ("B", "South")
    with pytest.raises(InputError, match="not_on_the_table"):
        grid_of(load_station(text + '[controls]\nrows = ["B", "C"]'))


def test_a_longer_way_between_the_same_roads_is_bis(terminus):
    tracks, points = diamonds(1, y=0)
    text = terminus(f"tracks = [{tracks}]\npoints = [{points}]", roads=(0,), width=60)
    levers = load_station(text.replace("fractional", "key_table")).levers
    assert list(levers) == ["11", "11 bis"]
    assert levers["11"].first_leg.length_m < levers["11 bis"].first_leg.length_m


def test_a_path_that_no_train_could_take_gets_no_route_lever():
    text = example("halt", "lever_manette").replace('{ id = "A", at = [0, 0], length_m = 250 },', "")
    text = text.replace("lines = [", 'lines = [{ id = "A", at = [0, 0], limit = [24, 0], way = "out" },')
    assert set(ends(text).values()) == {("A", "North"), ("B", "North"), ("B", "South")}


def test_the_editor_starts_from_the_manuals_worked_example(halt):
    assert example("halt") == halt
