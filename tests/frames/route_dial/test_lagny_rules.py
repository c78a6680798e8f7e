"""LA-1 to LA-6, each by the commands that a hand sends. Take any rule out, and its own test fails."""

import pytest

from app.frames.route_dial import halves
from app.frames.route_dial.frame import RouteDial
from app.frames.route_dial.lights import Lights
from app.interlocking import aspects, locking
from app.world.equipment.points import PointMachines
from tests.support.dial import POINTS_S, ask, lagny, lights, send, stage
from tests.support.keys import open_signals
from tests.support.rules import take_out

RIGHT_HALVES = {"II": "61", "I": "62", "I bis": "63"}
LEFT_HALVES = {"Paris II": "64", "Paris II bis": "65"}
NUMBERS = {
    ("Paris I", "I"): ["21"],
    ("Paris I", "I bis"): ["22"],
    ("Paris I bis", "I bis"): ["23"],
    ("Paris I bis", "I"): ["24"],
    ("Paris I bis", "3"): ["25"],
    ("II bis", "Paris II bis"): ["41"],
    ("II bis", "Paris II"): ["42"],
    ("Paris II bis", "II bis"): ["40", "41"],
    ("Paris II", "II bis"): ["40", "42"],
    **{(road, line): [a, b] for road, a in RIGHT_HALVES.items() for line, b in LEFT_HALVES.items()},
    **{(line, road): [b, a] for road, a in RIGHT_HALVES.items() for line, b in LEFT_HALVES.items()},
}


def run_express(cabin, id, origin, destination):
    cabin.train(id, at=origin, to=destination, kind="express")
    cabin.until_event("train_left", id)
    assert cabin.events("movement_completed", id)
    assert not cabin.events("train_stopped", id)


def test_la1_twelve_units_give_21_routes_and_a_train_runs_over_each():
    cabin = lagny()
    units = set(cabin.station.positions["dial"].levers)
    routes = [
        route
        for routes in cabin.station.moves.values()
        for route in routes
        if route.origin.ends_routes and route.destination.ends_routes and units.issuperset(route.levers)
    ]
    assert (len(units), len(routes)) == (12, 21)
    for number, route in enumerate(routes):
        origin, destination, train = route.origin.id, route.destination.id, str(number)
        cabin.train(train, at=origin, to=destination)
        send(cabin, *NUMBERS[origin, destination])
        cabin.until_event("movement_completed", train)
        cabin.do("cancel", id=train)
        cabin.wait(1)
        assert {row["stage"] for row in cabin.view["units"].values()} == {"idle"}
    assert cabin.incidents() == []


def test_la1_a_unit_answers_once_its_points_have_obeyed():
    cabin = lagny()
    assert cabin.refused("transmit").code == "nothing_dialled"
    cabin.do("dial", id="22")
    assert (cabin.view["dial"]["line"]["selected"], cabin.view["hands"]) == ("22", {})
    cabin.do("transmit")
    assert (stage(cabin, "22"), open_signals(cabin)) == ("moving", set())
    cabin.wait(POINTS_S)
    assert (stage(cabin, "22"), open_signals(cabin)) == ("set", {"Paris I"})


def test_la1_a_unit_checks_first_and_others_stay_set_beside_it():
    cabin = lagny()
    send(cabin, "21", "23", "41")
    refusal = ask(cabin, "24")
    assert refusal is not None
    assert (refusal.code, stage(cabin, "24")) == ("plane_held", "idle")
    assert open_signals(cabin) == {"Paris I", "Paris I bis", "II bis"}


def test_a_wrong_number_leaves_the_line_on_none():
    cabin = lagny()
    cabin.do("dial", id="21")
    assert cabin.refused("dial", id="8").code == "no_such_number"  # a lever is no unit
    assert cabin.refused("transmit").code == "nothing_dialled"


def test_a_cancellation_before_a_train_closes_the_signal_and_waits_out_the_time_lock():
    cabin = lagny()
    send(cabin, "21")
    cabin.train("1", at="Paris I")
    cabin.wait(1)
    assert ask(cabin, "21", on=False).code == "time_lock"
    assert (stage(cabin, "21"), open_signals(cabin)) == ("cancelling", set())
    cabin.wait(61)
    assert stage(cabin, "21") == "idle"


def test_a_signal_put_back_by_a_flicker_is_sent_again():
    cabin = lagny()
    send(cabin, "21")
    cabin.fault("section_occupied", "I")
    cabin.do("repair", kind="section_occupied", id="I")
    assert (stage(cabin, "21"), cabin.waits("Paris I")) == ("waiting", "put_back")
    send(cabin, "21")
    assert open_signals(cabin) == {"Paris I"}


def test_la2_a_route_cancels_itself_behind_its_train_and_no_sooner():
    cabin = lagny()
    send(cabin, "23")
    cabin.train("1", at="Paris I bis", to="I bis")
    cabin.until_event("train_passed", "1")
    cabin.wait(1)
    assert (stage(cabin, "23"), ask(cabin, "23").code) == ("in_use", "unit_in_use")
    cabin.until_event("train_arrived", "1")
    assert stage(cabin, "23") == "idle"


def test_la2_a_permanent_line_passes_train_after_train():
    cabin = lagny()
    send(cabin, "31", "32")
    cabin.pull("8")
    cabin.push("13")
    for id in ("1", "3"):
        run_express(cabin, id, "Paris I", "Meaux I")
        run_express(cabin, f"{id}0", "Meaux II", "Paris II")
    assert not any(hand["spent"] for hand in cabin.view["hands"].values())
    send(cabin, "31", on=False)
    run_express(cabin, "5", "Paris I", "Meaux I")
    assert (stage(cabin, "21"), cabin.view["hands"]["8"]["spent"]) == ("idle", True)
    assert open_signals(cabin) == {"Meaux II", "C2", "C6"}


def test_a_permanent_line_is_set_whole_or_not_at_all_and_goes_with_any_of_its_units():
    cabin = lagny()
    send(cabin, "63")
    assert ask(cabin, "32").code == "plane_held"
    assert list(cabin.view["hands"]) == ["63"]
    send(cabin, "63", on=False)
    send(cabin, "32")
    send(cabin, "61", on=False)
    assert (stage(cabin, "32"), cabin.view["units"]["64"]["permanent"]) == ("idle", False)


def test_la3_the_order_of_two_halves_gives_the_direction():
    for order, signals in ((("63", "65"), {"C8", "C6"}), (("65", "63"), {"Paris II bis", "Pt 6"})):
        cabin = lagny()
        send(cabin, order[0])
        assert (stage(cabin, order[0]), open_signals(cabin)) == ("waiting", set())
        send(cabin, order[1])
        assert open_signals(cabin) == signals


def test_la3_a_shunt_need_only_clear_point_6():
    cabin = lagny()
    send(cabin, "63", "63")
    assert cabin.aspect("C8") == "shunt"
    cabin.train("1", at="I bis", to="II")
    cabin.until(lambda: cabin.under("1") == ["Pt 6"])
    send(cabin, "61")
    assert open_signals(cabin) == {"Pt 6"}
    cabin.until_event("movement_completed", "1")
    assert (cabin.under("1"), cabin.view["hands"]) == (["II"], {})


def test_la3_inversion_turns_round_the_routes_of_the_bay_and_no_other():
    cabin = lagny()
    send(cabin, "40", "41", "21")
    assert open_signals(cabin) == {"Paris II bis", "Paris I"}
    send(cabin, "41", on=False)
    assert stage(cabin, "40") == "idle"
    send(cabin, "41")
    assert open_signals(cabin) == {"II bis", "Paris I"}


def test_la4_fifteen_levers_are_pulled_or_pushed_and_wait_to_be_restored():
    cabin = lagny()
    levers = cabin.station.positions["levers"].levers
    assert [route.levers[0] in levers for route in cabin.station.routes].count(True) == len(levers) == 15
    cabin.push("6")
    cabin.wait(POINTS_S)
    assert open_signals(cabin) == {"4"}
    cabin.pull("6")
    cabin.train("1", at="I bis", to="4")
    cabin.until_event("train_passed", "1")
    cabin.wait(1)
    assert cabin.send("lever", id="6", notch="neutral") is not None
    cabin.until_event("train_arrived", "1")
    assert cabin.view["hands"]["6"]["spent"]


def test_la5_each_part_of_the_diagram_has_its_colour():
    cabin = lagny()
    cabin.pull("4")
    assert ask(cabin, "22") is None
    assert set(lights(cabin).values()) == {"green", "white"}
    cabin.wait(POINTS_S)
    assert set(lights(cabin).values()) == {"green"}
    cabin.do("illuminate")
    assert set(lights(cabin).values()) == {"green", "white"}
    cabin.wait(8)
    seen = [*lights(cabin).values()]
    cabin.watchers.append(lambda _: seen.extend(lights(cabin).values()))
    cabin.train("1", at="Paris I")
    cabin.until_event("train_left", "1")
    assert list(dict.fromkeys(seen)) == ["green", "violet", "passing", "red", "white", "yellow"]


def test_lamps_keep_their_three_values_and_a_dead_bulb_has_no_colour():
    cabin = lagny()
    cabin.train("1", at="Paris I")
    cabin.wait(1)
    assert cabin.view["sections"]["Paris I.2"] == {"lamp": "red", "light": "violet"}
    cabin.fault("section_lamp", "Paris I.2")
    assert cabin.view["sections"]["Paris I.2"] == {"lamp": "dark", "light": "dark"}


def test_la6_local_buttons_take_over_while_their_cabinet_is_open():
    cabin = lagny()
    send(cabin, "21")
    assert cabin.refused("local_button", id="23").code == "cabinet_closed"
    cabin.do("cabinet")
    assert cabin.refused("dial", id="23").code == cabin.why_held("21").code == "cabinet_open"
    assert cabin.refused("local_button", id="24").code == "plane_held"
    cabin.do("local_button", id="23")
    cabin.do("cabinet", on=False)
    send(cabin, "21", on=False)
    assert open_signals(cabin) == {"Paris I bis"}


def test_la6_breakers_of_the_remote_zone_are_reset_by_dialling():
    cabin = lagny()
    for points in ("11", "74"):
        cabin.fault("points_breaker", points)
    send(cabin, "24")
    assert (stage(cabin, "24"), stage(cabin, "90")) == ("moving", "tripped")
    send(cabin, "90")
    assert (stage(cabin, "24"), cabin.alarms()) == ("set", {("breaker", "74")})


def test_la6_the_crank_cuts_the_motors_and_winds_the_points():
    cabin = lagny()
    assert cabin.refused("wind", id="16", lie="right").code == "crank_in_rack"
    cabin.do("crank")
    cabin.pull("6")
    send(cabin, "22", "42")
    assert open_signals(cabin) == {"C3"}
    assert cabin.send_for("wind", id="16", lie="right") == "wound"
    assert open_signals(cabin) == {"C3", "Paris I"}
    cabin.do("crank", on=False)
    cabin.wait(POINTS_S)
    assert cabin.alarms() == set()


# By the start of its test's name: a rule of the interlocking, or whatever carries the rule out.
RULES = {
    "la1_a_unit_answers": aspects.points_detected,
    "la1_a_unit_checks": locking.planes_free,
    "la2_a_route_cancels": (RouteDial, "is_done_with"),
    "la2_a_permanent": (RouteDial, "_clear_again"),
    "la3_the_order": (halves, "awaits_other_half"),
    "la3_a_shunt": (RouteDial, "release_spent"),
    "la3_inversion": (RouteDial, "_invert"),
    "la4_fifteen": locking.HOLDING_RULES,
    "la5_each_part": (Lights, "of"),
    "la6_local_buttons": (RouteDial, "_dial_cut_off"),
    "la6_breakers": (RouteDial, "_reset_breakers"),
    "la6_the_crank": (PointMachines, "on_motor_switched"),
}


@pytest.mark.parametrize(("name", "rule"), RULES.items(), ids=list(RULES))
def test_a_rule_is_missed_when_it_is_taken_out(monkeypatch, name, rule):
    [proof] = [test for called, test in globals().items() if called.startswith(f"test_{name}")]
    if isinstance(rule, tuple):
        monkeypatch.setattr(*rule, lambda *_: None)
    else:
        take_out(monkeypatch, *(rule if isinstance(rule, list) else [rule]))
    with pytest.raises(AssertionError):
        proof()
