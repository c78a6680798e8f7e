"""The Aster key table, rule by rule.

Paris 1 -->--1------------5--6--<-- Gaz, St-Denis
Paris 2 -->---1x2---5-----------<-- Plaine
Chapelle ->------2x3------------<-- Atelier
T1 |------>---------3x4---------<-- Lavage
T2 |------>------------4-<R sas L>-<-- Garages
"""

from itertools import combinations

import pytest

from app.frames.key_table.frame import KeyTable
from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station
from app.layout.model import Sense
from app.training.setup import Setup
from tests.support.cabin import Cabin

CLEARS_S = 4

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


def landy():
    return Cabin("landy-11")


def turn(cabin, key, sense="odd", notch="D"):
    cabin.do("lever", id=key, sense=sense, notch=notch)
    cabin.wait(CLEARS_S)


def turn_back(cabin, key):
    cabin.do("lever", id=key, notch="A")
    cabin.wait(1)
    cabin.restore(key)


def open_signals(cabin):
    return {id for id, row in cabin.view["signals"].items() if row["aspect"] != "stop"}


def planes(cabin):
    return {id: row["commanded"] for id, row in cabin.view["points"].items()}


def lamp(cabin, road):
    return cabin.view["correspondence"][road]["lamp"]


def test_as1_the_published_counts():
    station, hirson = built_in_station("landy-11"), built_in_station("hirson-2")
    table = KeyTable.fittings(station)
    assert (len(table["rows"]), len(table["columns"])) == (5, 6)
    assert len(station.routes) == len(station.fitted_levers) == len(landy().view["levers"]) == 18
    assert len({(route.origin, route.destination) for route in station.routes}) == 18
    assert len(station.points) == 6
    assert sum(bool(road["signals"]) for road in table["roads"].values()) == 10
    assert [lever.id for lever in hirson.fitted_levers] == [row + column for row in "123" for column in "123"]


def test_as1_each_key_turns_towards_its_signal_and_gives_its_route():
    for station in ("landy-11", "hirson-2"):
        run_a_train_by_every_key(Cabin(station))


def run_a_train_by_every_key(cabin):
    table = KeyTable.fittings(cabin.station)
    for key in list(cabin.view["levers"]):
        row, column = table["rows"][int(key[0]) - 1], table["columns"][int(key[1]) - 1]
        for sense, origin, destination in (("odd", row, column), ("even", column, row)):
            if not cabin.station.places[origin].inbound:
                assert cabin.why_locked(key, sense).code == "against_line"
                continue
            turn(cabin, key, sense)
            assert open_signals(cabin) - {"L", "R"} == {origin}
            cabin.train("1", at=origin, to=destination, length_m=60)
            cabin.until_event("movement_completed", "1")
            cabin.until(lambda key=key: cabin.view["hands"][key]["spent"])
            cabin.restore(key)
            cabin.do("cancel", id="1")
    assert cabin.incidents() == []
    assert cabin.lit() == set()


def test_as2_part_of_the_stroke_sets_the_points_and_the_extra_stroke_takes_off_the_warning():
    cabin = landy()
    turn(cabin, "14", notch="A")
    assert (cabin.view["points"]["1"]["detected"], cabin.aspect("Paris 1")) == ("right", "stop")
    turn(cabin, "14", notch="C")
    assert cabin.aspect("Paris 1") == "warning"
    turn(cabin, "14", notch="D")
    assert cabin.aspect("Paris 1") == "clear"


def test_as2_the_extra_stroke_opens_the_outer_signal_beyond_a_set_back_signal():
    cabin = landy()
    for notch, expected in (("C", {"R"}), ("D", {"R", "Garages"}), ("C", {"R"}), ("A", set())):
        turn(cabin, "36", "even", notch)
        assert (cabin.notch("36"), open_signals(cabin)) == (notch, expected)
    cabin.restore("36")
    assert cabin.lit() == set()


def test_as2_a_shunt_stops_in_the_sas_and_sets_back_with_the_outer_signal_closed():
    cabin = landy()
    cabin.train("M", at="T2", to="T1", length_m=90)
    cabin.train("V", at="Garages")
    turn(cabin, "56", notch="C")
    cabin.until(lambda: cabin.under("M") == ["sas"] and cabin.status("M") == "standing")
    cabin.restore("56")
    turn(cabin, "46", "even", "C")
    cabin.until_event("movement_completed", "M")
    assert cabin.under("V") == ["Garages"]


def test_as2_the_key_is_held_until_its_train_is_beyond_the_outer_leg_too():
    cabin = landy()
    turn(cabin, "56")
    cabin.train("M", at="T2", length_m=20)
    cabin.until(lambda: cabin.under("M") == ["sas"])
    assert not cabin.view["hands"]["56"]["spent"]
    cabin.until_event("train_passed", "M", "L")
    refusal = cabin.why_held("56")
    assert (refusal.code, refusal.facts["subject"]) == ("transit", "56")


def test_as3_the_planes_alone_lock_exactly_the_routes_that_touch():
    for station in ("landy-11", "hirson-2"):
        cabin = Cabin(station)
        for one, other in combinations(cabin.station.fitted_levers, 2):
            track = [{step.piece.section for step in key.legs[Sense.ODD].steps} for key in (one, other)]
            cabin.pull(one.id, notch="A")
            refusal = cabin.send("lever", id=other.id, sense="odd", notch="A")
            cabin.restore(one.id, other.id)
            if track[0] & track[1]:
                assert refusal is not None, (one.id, other.id)
                assert refusal.code == "plane_held"
            else:
                assert refusal is None, (one.id, other.id)


def test_as3_a_plain_crossing_has_a_plane_with_nothing_behind_it():
    cabin = Cabin("hirson-2")
    assert not cabin.station.points["X"].bladed
    cabin.pull("12")
    held = cabin.view["points"]["X"]
    assert held["detected"] == held["commanded"]  # at once: nothing has to move
    other = "left" if held["commanded"] == "right" else "right"
    assert cabin.refused("points_lever", id="X", lie=other).code == "plane_in_use"


def test_as3_points_stay_where_they_were_left_but_trap_points_go_back():
    cabin = landy()
    turn(cabin, "21")
    left_by_the_route = planes(cabin)
    turn_back(cabin, "21")
    assert left_by_the_route["6"] == "left"
    assert planes(cabin) == left_by_the_route | {"6": "right"}


def test_as3_a_runaway_from_the_dead_end_is_turned_into_the_spur():
    cabin = landy()
    cabin.train("W", at="Gaz", length_m=30)
    cabin.fault("train_runaway", "W")
    cabin.wait(600)
    main_line = {step.piece.section for step in cabin.station.levers["12"].legs[Sense.ODD].steps}
    assert "overrun" in cabin.incidents()
    assert main_line.isdisjoint(event.detail for event in cabin.events("train_entered", "W"))


def test_as4_gaping_points_close_the_signal_and_blow_the_whistle():
    cabin = landy()
    turn(cabin, "15")
    assert not cabin.view["box"]["buzzer"]["sounding"]
    cabin.fault("points_gaping", "3")
    cabin.wait(1)
    assert cabin.aspect("Paris 1") == "stop"
    assert cabin.view["box"]["buzzer"]["sounding"]
    assert cabin.alarms() == {("points", "3")}


def test_as4_a_signal_opens_in_two_to_four_seconds_and_closes_in_one():
    cabin = landy()
    for key in ("15", "15", "12", "11"):  # three planes move, then none, then two, then one
        cabin.pull(key)
        assert 2 <= cabin.until(lambda: cabin.aspect("Paris 1") != "stop") <= 4
        assert ("signal", "Paris 1") not in cabin.alarms()
        cabin.do("lever", id=key, notch="A")
        assert cabin.until(lambda: cabin.aspect("Paris 1") == "stop") == 1
        cabin.restore(key)


def test_as5_a_key_goes_back_no_further_than_a_until_its_signal_is_proved_closed():
    cabin = landy()
    turn(cabin, "23")
    assert (cabin.why_held("23").code, cabin.notch("23")) == ("signal_not_at_stop", "A")
    assert cabin.events("refused") == []  # waiting for a signal on its way is no mistake
    cabin.wait(1)
    cabin.restore("23")


def test_as5_nor_until_the_train_has_cleared_the_route():
    cabin = landy()
    turn(cabin, "45")
    cabin.train("1", at="T1")
    cabin.until_event("train_passed", "1")
    cabin.wait(15)
    assert (cabin.why_held("45").code, cabin.notch("45")) == ("transit", "A")
    cabin.until(lambda: cabin.under("1") == ["Lavage"])
    cabin.restore("45")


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


def test_as12_a_key_is_added_and_withdrawn_in_service_and_the_others_keep_their_locking():
    cabin = landy()
    turn(cabin, "35")
    assert cabin.why_locked("12 bis", "odd").code == "key_missing"
    cabin.do("key", id="12 bis")
    cabin.do("key", id="12", fitted=False)
    assert cabin.aspect("Chapelle") == "clear"
    assert cabin.why_locked("12", "odd").code == "key_missing"
    assert cabin.why_locked("34", "even").code == "plane_held"
    cabin.route("Paris 1", "St-Denis")
    assert cabin.notch("12 bis") == "D"
    assert cabin.why_locked("23", "odd").code == "plane_held"
    assert cabin.refused("key", id="12 bis", fitted=False).code == "key_turned"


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
