"""Kinds of fault that railway simulators are prone to, where no rule's own test already rules them out."""

from dataclasses import replace
from itertools import permutations

import pytest

from app.training.setup import Setup, built_in_setup
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, LANDY_TO_II, POINTS_S, TIME_LOCK_S, arrival, departure


def test_a_whole_day_in_one_step_takes_no_train_past_a_red():
    cabin = Cabin("paris-nord-1", "starter")
    events = [
        event for moment in cabin.simulation.run_until(cabin.now_ms + 86_400_000) for event in moment.events
    ]
    assert sum(event.kind == "train_stopped" for event in events) >= 3
    assert [event for event in events if event.kind in ("train_passed", "incident")] == []


def test_a_timetable_across_midnight_keeps_its_order():
    rows = """train,time,from,to,length_m,kind,stock
2,23:59:30,Lille,II,100,suburban,
3,00:03:00,II,Calais,100,suburban,2"""
    cabin = Cabin(replace(built_in_setup("school", None), timetable_text=rows))
    cabin.route("Lille", "II")
    cabin.until_event("train_arrived", "2")
    cabin.route("II", "Calais")
    cabin.until_event("train_started", "3")
    assert cabin.now_ms == 86_400_000 + 180_000
    cabin.until_event("train_left", "3")
    assert [0 <= int(event.detail) < 30 for event in cabin.events("movement_completed")] == [True, True]
    assert [time_ms for time_ms, _ in cabin.log] == sorted(time_ms for time_ms, _ in cabin.log)


@pytest.mark.parametrize(
    ("first", "second"), list(permutations([("II", "GL 1"), ("I", "GL 2"), ("Cx", "I")], 2))
)
def test_of_two_conflicting_requests_in_one_instant_exactly_one_wins(first, second):
    cabin = Cabin()
    cabin.route(*first)
    won = dict(cabin.view["levers"])
    cabin.refused("route", **{"from": second[0], "to": second[1]})
    assert cabin.view["levers"] == won


@pytest.mark.parametrize("stroke", range(1, 5))
@pytest.mark.parametrize("after_s", [0, 1, POINTS_S])
@pytest.mark.parametrize(("levers", "sense"), [(II_TO_GL_1, "odd"), (LANDY_TO_II, "even")])
def test_a_route_cancelled_while_it_is_being_set_leaves_nothing_locked_or_lit(levers, sense, after_s, stroke):
    cabin = Cabin()
    for lever in levers[:stroke]:
        cabin.do("lever", id=lever, sense=sense, notch="D")
    cabin.wait(after_s)
    cabin.restore(*levers)
    cabin.wait(POINTS_S)
    assert (cabin.view["hands"], cabin.view["waits"], cabin.lit(), cabin.alarms()) == ({}, {}, set(), set())
    cabin.route("I", "GL 2")


@pytest.mark.parametrize("scene", [departure, arrival])
def test_a_route_cancelled_at_any_moment_of_its_trains_run_is_safe_and_comes_free(scene):
    for after_s in range(0, 150, 3):
        cabin = scene(60)
        inspector.watch(cabin, inspector.no_wreck)
        cabin.wait(after_s)
        for _ in range(2):
            for lever in list(cabin.view["hands"]):
                cabin.send("lever", id=lever, notch="neutral")
            cabin.wait(3 * TIME_LOCK_S)
        if cabin.view["trains"]:
            cabin.do("cancel", id="1")
        cabin.restore(*cabin.view["hands"])
        box = cabin.simulation.state.box
        assert (cabin.lit(), box.locks, box.trails, box.time_locks) == (set(), {}, {}, {}), after_s


def test_trains_queue_behind_a_failed_signal_and_go_by_it_one_order_at_a_time():
    cabin = Cabin()
    inspector.watch(cabin, inspector.trains_keep_apart)
    cabin.fault("signal_wont_clear", "Landy")
    for train, platform in (("1", "I"), ("2", "II"), ("3", "III")):
        cabin.train(train, at="Landy", to=platform)
    for train, platform in (("1", "I"), ("2", "II"), ("3", "III")):
        cabin.until(lambda train=train: cabin.status(train) == "standing")
        cabin.route("Landy", platform)
        cabin.order(train, "Landy")
        cabin.until_event("train_arrived", train, platform)
    assert cabin.incidents() == []


def test_any_circuit_can_be_occupied_and_cleared_with_routes_set_and_no_train():
    cabin = Cabin()
    inspector.watch(cabin, inspector.view_is_true)
    cabin.pull(*II_TO_GL_1)
    cabin.route("Nord retour", "XII")
    cabin.wait(POINTS_S)
    for section in cabin.station.sections:
        cabin.fault("section_occupied", section)
        cabin.do("repair", kind="section_occupied", id=section)
    assert {signal["aspect"] for signal in cabin.view["signals"].values()} == {"stop"}
    cabin.wait(TIME_LOCK_S)
    cabin.restore(*cabin.view["hands"])
    assert cabin.lit() == set()


CROSSING = """
format = 1
id = "crossing"
name = "Two roads that cross"
frame = "fractional"
metres_per_unit = 4
speed_kmh = 40
tracks = [[[0, 0], [30, 0], [38, 8], [90, 8]], [[0, 8], [30, 8], [38, 0], [90, 0]]]
crossings = [{ id = "X", at = [34, 4] }]
platforms = [{ id = "A", at = [0, 0], length_m = 200 }, { id = "B", at = [0, 8], length_m = 200 }]
lines = [
  { id = "North", at = [90, 0], limit = [70, 0], way = "out" },
  { id = "South", at = [90, 8], limit = [70, 8], way = "out" },
]
signals = [{ id = "A", at = [24, 0], faces = "right" }, { id = "B", at = [24, 8], faces = "right" }]
"""


def test_a_plain_crossing_is_taken_straight_and_by_one_train_at_a_time():
    cabin = Cabin(Setup(CROSSING))
    inspector.watch(cabin, inspector.no_wreck, inspector.view_is_true)
    assert set(cabin.station.moves) == {("A", "South"), ("B", "North")}
    for platform, line in cabin.station.moves:
        cabin.train(platform, at=platform, to=line)
    cabin.route("A", "South")
    assert cabin.refused("route", **{"from": "B", "to": "North"}).code == "plane_held"
    cabin.until_event("train_left", "A")
    cabin.route("B", "North")
    cabin.until_event("train_left", "B")
    assert len(cabin.events("movement_completed")) == 2
