"""What stands around the keys of an Aster table: AS-6 to AS-11."""

import pytest

from app.kernel.errors import InputError
from app.training.setup import Setup
from tests.support.cabin import Cabin
from tests.support.keys import CLEARS_S, landy, open_signals, turn, turn_back

# Two tables end to end, as at Le Landy 11 bis: each has the road H for its other end.
CHAINED = """
format = 1
id = "chained"
name = "Chained"
frame = "key_table"
metres_per_unit = 4
speed_kmh = 30
tracks = [[[0, 0], [100, 0]]]
nodal_points = [{ id = "H", at = [50, 0], sas = true }]
lines = [
  { id = "F", at = [0, 0], limit = [20, 0], way = "both" },
  { id = "O", at = [100, 0], limit = [80, 0], way = "both" },
]
signals = [
  { id = "F", at = [20, 0], faces = "right" },
  { id = "HF", at = [35, 0], faces = "left" },
  { id = "HO", at = [65, 0], faces = "right" },
  { id = "O", at = [80, 0], faces = "left" },
]
[[positions]]
id = "table"
name = "Table"
levers = { 11 = ["F", "H"], 22 = ["H", "O"] }
[controls]
rows = ["F", "H"]
columns = ["H", "O"]
"""


def lamp(cabin, road):
    return cabin.view["correspondence"][road]["lamp"]


def test_as6_a_distant_follows_its_own_manette_and_closed_puts_the_driver_on_sight():
    def seconds_to_the_signal(on):
        cabin = landy()
        cabin.do("distant", id="D1", on=on)
        cabin.wait(CLEARS_S)
        assert open_signals(cabin) == ({"D1"} if on else set())  # whatever the stop signal shows
        assert cabin.view["distants"]["D1"] == {"on": on}
        turn(cabin, "12")
        cabin.train("1", at="Paris 1")
        return cabin.until_event("train_passed", "1", "Paris 1")

    assert seconds_to_the_signal(on=False) > seconds_to_the_signal(on=True) + 5


def test_as7_individual_levers_make_up_a_route_that_nothing_locks():
    cabin = landy()
    for points, lie in (("1", "right"), ("2", "left"), ("5", "left")):  # the roundabout way to St-Denis
        cabin.do("points_lever", id=points, lie=lie)
    cabin.do("signal_lever", id="Paris 1")
    assert cabin.waits("Paris 1") == "points_undetected"
    cabin.wait(CLEARS_S)
    assert open_signals(cabin) == {"Paris 1"}
    assert cabin.view["hands"] == {}
    cabin.do("points_lever", id="5", lie="right")
    cabin.wait(60)
    assert open_signals(cabin) == set()  # although the planes now lead somewhere else
    cabin.do("points_lever", id="5", lie="left")
    cabin.train("1", at="Paris 1", to="St-Denis")
    cabin.until_event("movement_completed", "1")
    cabin.do("signal_lever", id="Paris 1", on=False)
    cabin.until_event("train_left", "1")
    assert (cabin.incidents(), cabin.lit()) == ([], set())


def test_as7_a_signal_needs_a_continuous_path_and_a_plane_must_be_free():
    cabin = landy()
    cabin.do("points_lever", id="1", lie="right")
    assert cabin.refused("signal_lever", id="Paris 2").code == "no_path"
    turn(cabin, "23")
    assert cabin.refused("points_lever", id="1", lie="right").code == "plane_in_use"
    assert cabin.refused("signal_lever", id="Plaine").code == "road_in_use"


def test_as7_a_signals_lever_keeps_out_the_move_the_other_way():
    cabin = landy()
    turn(cabin, "23", notch="A")
    cabin.restore("23")
    cabin.do("signal_lever", id="Plaine")
    assert cabin.refused("signal_lever", id="Paris 2").code == "signal_lever_over"
    assert cabin.why_locked("23", "odd").code == "signal_lever_over"


def test_as8_the_lamps_light_when_a_train_is_sent_and_go_out_when_its_route_is_set():
    cabin = landy()
    cabin.train("1", at="Paris 2")
    assert lamp(cabin, "Paris 2") == "offered"
    assert cabin.refused("accept", id="Plaine").code == "nothing_sent"
    turn(cabin, "23")
    assert (lamp(cabin, "Paris 2"), lamp(cabin, "Plaine")) == (None, "sent")
    cabin.do("accept", id="Plaine")
    assert lamp(cabin, "Plaine") is None


def test_as8_no_lamp_is_left_burning_for_a_train_that_has_gone_or_never_came():
    cabin = landy()
    turn(cabin, "12")
    turn_back(cabin, "12")
    assert lamp(cabin, "St-Denis") is None
    turn(cabin, "12")
    cabin.train("1", at="Paris 1")
    cabin.until_event("train_entered", "1", "St-Denis")
    assert (lamp(cabin, "Paris 1"), lamp(cabin, "St-Denis")) == (None, "sent")
    cabin.until_event("train_left", "1")
    assert lamp(cabin, "St-Denis") is None


def test_as8_the_next_box_holds_every_signal_towards_a_road():
    cabin = landy()
    turn(cabin, "13")
    cabin.do("disengage", id="Plaine")
    cabin.wait(1)
    assert (cabin.aspect("Paris 1"), cabin.waits("Paris 1")) == ("stop", "road_barred")
    cabin.restore("13")
    turn(cabin, "23")
    assert cabin.waits("Paris 2") == "road_barred"
    cabin.do("disengage", id="Plaine", on=False)
    cabin.wait(CLEARS_S)
    assert cabin.aspect("Paris 2") == "clear"


def test_as9_two_moves_may_leave_a_shared_road_but_never_enter_it_towards_each_other():
    cabin = Cabin(Setup(CHAINED))
    cabin.push("11")
    cabin.pull("22")
    assert open_signals(cabin) == {"HF", "HO"}
    cabin.restore("11", "22")
    cabin.pull("11")
    assert cabin.why_locked("22", "even").code == "head_on"
    cabin.pull("22")
    cabin.train("1", at="F", to="O")
    cabin.until_event("movement_completed", "1")


def into_the_sidings(cabin, train, label):
    turn(cabin, "56")
    cabin.train(train, at="T2", label=label)
    cabin.until_event("train_left", train)
    cabin.restore("56")
    return cabin.events("siding_reached", train)[0].detail


def test_as10_at_neutral_the_shunter_works_the_siding_points():
    cabin = landy()
    assert into_the_sidings(cabin, "1", "Lille G5") == "G5"
    assert [into_the_sidings(cabin, train, "") for train in "23"] == ["G1", "G2"]
    assert cabin.view["sidings"]["G5"] == {"coming": None, "last": "1"}
    assert "wrong_siding" not in cabin.calls()


def test_as10_a_manette_holds_its_points_against_him_and_he_rings():
    cabin = landy()
    cabin.do("siding", id="c", lie="left")
    assert into_the_sidings(cabin, "1", "G4") == "G3"
    assert cabin.calls()[-2:] == ["siding_held", "wrong_siding"]
    cabin.do("siding", id="c")
    assert cabin.view["siding_points"]["c"] == {"lie": "left", "held": False}
    assert into_the_sidings(cabin, "2", "G4") == "G4"


def test_as11_an_order_lights_a_lamp_until_the_key_is_turned_towards_it():
    cabin = Cabin("hirson-2")
    cabin.do("order_route", id="12", sense="even")
    turn(cabin, "12", "odd")
    assert cabin.view["route_orders"] == {"12": {"sense": "even"}}  # it guides, and locks nothing
    turn_back(cabin, "12")
    cabin.push("12", notch="A")
    assert cabin.view["route_orders"] == {}


def test_as11_an_order_can_be_changed_or_taken_back():
    cabin = Cabin("hirson-2")
    for key in ("21", "33", "23"):
        cabin.do("order_route", id=key, sense="odd")
    assert list(cabin.view["route_orders"]) == ["33", "23"]
    cabin.do("order_route", id="33")
    cabin.pull("23")
    assert cabin.refused("order_route", id="23", sense="odd").code == "already_turned"
    assert cabin.refused("order_route", id="33 bis", sense="odd").code == "key_missing"
    assert cabin.view["route_orders"] == {}


@pytest.mark.parametrize(
    ("station", "command", "code"),
    [
        ("landy-11", {"do": "lever", "id": "outer", "sense": "odd", "notch": "D"}, "unknown_thing"),
        ("landy-11", {"do": "key", "id": "33"}, "not_on_the_table"),
        ("landy-11", {"do": "distant", "id": "Gaz"}, "not_on_the_table"),
        ("landy-11", {"do": "signal_lever", "id": "D1"}, "not_on_the_table"),
        ("landy-11", {"do": "disengage", "id": "Lavage"}, "not_on_the_table"),
        ("landy-11", {"do": "order_route", "id": "11", "sense": "odd"}, "not_in_this_box"),
        ("landy-11", {"do": "permit", "kind": "set_back", "id": "T1"}, "not_in_this_box"),
        ("hirson-2", {"do": "siding", "id": "a"}, "not_in_this_box"),
        ("school", {"do": "key", "id": "1"}, "not_in_this_box"),
    ],
)
def test_a_command_for_what_is_not_there_is_bad_input(station, command, code):
    with pytest.raises(InputError) as raised:
        Cabin(station).send(**command)
    assert raised.value.code == code
