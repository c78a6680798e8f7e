"""US-5, rule by rule."""

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station
from tests.support.hump import STATION, hump_with


def test_there_are_15_roads_for_the_manette_and_two_buttons_for_each_of_14_points():
    station = built_in_station(STATION)
    assert list(station.hump.roads) == [str(road) for road in range(1, 16)]
    assert len(station.routes) == 15
    assert [points.lies for points in station.points.values()] == [("left", "right")] * 14


def test_the_indicator_shows_normal_reversed_and_between_them_occupied():
    hump = hump_with("1,1")
    assert hump.shows("1") == "normal"
    hump.do("hump_points", id="1", lie="right")
    assert hump.shows("1") == "occupied"
    assert hump.refused("hump_points", id="1", lie="left").code == "buttons_dead"
    assert hump.until(lambda: hump.shows("1") == "reversed") == 0.6


@pytest.mark.parametrize(("lie", "other"), [("left", "right"), ("right", "left")])
def test_a_wheel_locks_both_buttons(lie, other):
    hump = hump_with("1,1")
    hump.do("hump_points", id="1", lie=lie)
    hump.push_at("slow")
    hump.until_running(1)
    refusal = hump.refused("hump_points", id="1", lie=other)
    assert (hump.shows("1"), refusal.code, refusal.facts["section"]) == ("occupied", "buttons_locked", "P1")
    hump.until(lambda: hump.shows("1") != "occupied")
    hump.do("hump_points", id="1", lie=other)


def test_cuts_go_where_the_buttons_send_them():
    hump = hump_with("9,2", "1,2")
    hump.do("hump_points", id="1", lie="right")
    hump.push_at("slow")
    hump.until_running(1)
    hump.until(lambda: hump.shows("1") == "reversed")
    hump.do("hump_points", id="1", lie="left")
    assert hump.went() == ["9", "1"]


def test_the_signal_stops_and_starts_the_pushing_but_not_a_cut_that_has_gone():
    hump = hump_with("1,1", "1,1")
    hump.wait(100)
    assert (hump.status("T"), hump.cut(1)["status"]) == ("standing", "waiting")
    hump.push_at("fast")
    hump.until_event("train_appeared", "T/1")
    hump.push_at("stop")
    hump.wait(100)
    assert [row["status"] for row in hump.view["cuts"]] == ["right", "waiting"]
    hump.push_at("slow")
    assert hump.went() == ["1", "1"]
    hump.until(lambda: "T" not in hump.view["trains"])
    assert (hump.incidents(), len(hump.events("movement_completed"))) == ([], 1)


def test_the_signal_is_off_for_pushing_or_for_a_route_and_never_for_both():
    hump = hump_with("1,1")
    hump.push_at("slow")
    assert hump.why_locked("5", "odd").code == "humping"
    hump.push_at("stop")
    hump.pull("5")
    assert hump.refused("hump_signal", pace="slow").code == "hump_routed"
    assert hump.refused("hump_manette", road="3").code == "hump_routed"
    hump.wait(100)
    assert hump.refused("hump_points", id="1", lie="right").code == "plane_in_use"
    assert (hump.aspect("Juniata"), hump.status("T")) == ("clear", "standing")


def test_a_light_engine_waits_for_a_locked_route_and_its_road_is_drawn_out_for_it():
    hump = hump_with("1,2")
    hump.by_manette("fast")
    hump.train("E", at="Juniata", to="1", kind="engine", length_m=20)
    hump.wait(200)
    assert (list(hump.view["trains"]), hump.status("E"), hump.aspect("Juniata")) == (
        ["E"],
        "standing",
        "shunt",
    )
    hump.push_at("stop")
    hump.route("Juniata", "1")
    hump.until_event("movement_completed", "E")


def test_the_manette_gives_a_new_road_without_undoing_the_last():
    roads = ["15", "1", "14", "2", "13", "8", "7", "9", "10", "3", "4", "12", "5", "11", "6"]
    assert hump_with(*(f"{road},1,fair" for road in roads)).by_manette("slow") == roads


def test_a_button_takes_the_points_from_the_manette():
    hump = hump_with("1,1")
    hump.do("hump_manette", road="9")
    hump.wait(1)
    hump.do("hump_points", id="1", lie="left")
    hump.push_at("fast")
    assert (hump.view["hump"]["manette"]["road"], hump.went()) == (None, ["1"])


def test_a_collar_keeps_the_manette_from_its_road():
    hump = hump_with("1,1")
    hump.do("collar", id="4")
    assert hump.refused("hump_manette", road="4").code == "collar"


@pytest.mark.parametrize(
    "command", [{"do": "hump_points", "id": "15", "lie": "left"}, {"do": "hump_manette", "road": "Juniata"}]
)
def test_what_the_yard_has_not_is_refused(command):
    with pytest.raises(InputError, match="unknown_"):
        hump_with("1,1").send(**command)
