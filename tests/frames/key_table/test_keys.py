"""The keys of an Aster table and the planes that lock them: AS-1 to AS-5, and AS-12."""

from itertools import combinations

from app.frames.key_table.frame import KeyTable
from app.layout.catalogue import built_in_station
from app.layout.model import Sense
from tests.support.cabin import Cabin
from tests.support.keys import landy, open_signals, turn, turn_back


def planes(cabin):
    return {id: row["commanded"] for id, row in cabin.view["points"].items()}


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
