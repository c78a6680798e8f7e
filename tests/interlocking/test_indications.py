"""The diagram (PN-17), the buzzer (PN-18) and the lamps over the platforms (PN-20)."""

from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, POINTS_S, arrival, departure, leaves, reaches

ZONE_OF_15 = {"z34", "z40", "z45"}


def sounding(cabin):
    return cabin.view["box"]["buzzer"]["sounding"]


def test_pn17_one_window_per_track_circuit_dark_at_rest():
    cabin = Cabin()
    assert cabin.view["sections"] == {id: {"lamp": "dark"} for id in cabin.station.sections}
    assert {signal["aspect"] for signal in cabin.view["signals"].values()} == {"stop"}


def test_pn17_windows_light_white_one_after_another_as_the_points_obey():
    cabin = Cabin()
    cabin.pull("24")
    cabin.fault("points_slow", "27")
    cabin.fault("points_undetected", "25")
    cabin.pull("15", notch="A")
    assert cabin.lit() & ZONE_OF_15 == set()
    cabin.do("repair", kind="points_undetected", id="25")
    assert cabin.lit("white") & ZONE_OF_15 == {"z34"}
    cabin.until_event("points_detected", "27")
    assert cabin.lit("white") >= ZONE_OF_15


def test_pn17_red_under_the_train_white_behind_it_and_out_at_neutral():
    cabin = departure()
    shown = [cabin.lamp("z40")]
    reaches(cabin, "z40")
    shown.append(cabin.lamp("z40"))
    assert cabin.lit("red") == set(cabin.under("1"))
    leaves(cabin, "z45")
    shown.append(cabin.lamp("z40"))
    cabin.restore("15")
    assert [*shown, cabin.lamp("z40")] == ["white", "red", "white", "dark"]


def test_pn17_a_repeater_shows_the_lamps_and_not_the_lever():
    cabin = Cabin()
    cabin.fault("signal_wont_clear", "R2")
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    assert (cabin.notch("11"), cabin.aspect("R2"), cabin.aspect("II")) == ("D", "stop", "warning")


def test_ours_an_occupied_circuit_shows_red_without_a_route():
    cabin = Cabin()
    cabin.train("1", at="II")
    assert cabin.lit() == cabin.lit("red") == {"II"}


def test_pn18_the_buzzer_sounds_and_a_lamp_lights_while_points_disagree_with_their_plane():
    cabin = Cabin()
    assert not sounding(cabin)
    cabin.pull("3")
    assert (sounding(cabin), cabin.alarms()) == (True, {("points", "10")})
    assert cabin.until(lambda: not sounding(cabin)) == POINTS_S
    assert cabin.alarms() == set()


def test_pn18_one_buzzer_serves_all_points_in_a_route_or_not():
    cabin = Cabin()
    cabin.fault("points_gaping", "3")
    cabin.fault("points_gaping", "53")
    cabin.do("repair", kind="points_gaping", id="3")
    assert (sounding(cabin), cabin.alarms()) == (True, {("points", "53")})


def test_pn18_the_white_line_stops_at_those_points():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("points_gaping", "27")
    assert cabin.lit("white") & ZONE_OF_15 == {"z34"}


def entering(cabin):
    return [id for id, lamp in cabin.view["platforms"].items() if lamp["entering"]]


def test_pn20_a_lamp_lights_over_the_platform_that_a_move_is_about_to_enter():
    cabin = arrival()
    assert entering(cabin) == ["II"]
    reaches(cabin, "sas 2")
    assert entering(cabin) == ["II"]
    cabin.until_event("train_arrived")
    assert entering(cabin) == entering(departure()) == []


def test_pn20_it_lights_at_a_station_with_no_ground_signals_too():
    cabin = Cabin("school")
    cabin.train("1", at="Lille")
    cabin.route("Lille", "III")
    cabin.wait(POINTS_S)
    assert entering(cabin) == ["III"]
    reaches(cabin, "z3")
    assert entering(cabin) == ["III"]
    cabin.until_event("train_arrived")
    assert entering(cabin) == []
