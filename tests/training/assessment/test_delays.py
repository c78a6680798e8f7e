"""Whose delay is it? In each scene, the shares add up to the delay in the log."""

from dataclasses import replace

import pytest

from app.training.setup import built_in_setup
from tests.support.assessed import AssessedCabin

IN_AND_OUT = "train,time,from,to,stock\n2,09:03,Lille,III,\n5,09:04,III,Lille,2\n"


def shares(cabin, name=None):
    """The sources of more than a few seconds."""
    figures = cabin.sheet(name).figures
    ends = cabin.events("movement_completed") + cabin.events("movement_diverted")
    assert figures.delay_s == pytest.approx(sum(int(event.detail) for event in ends), abs=2)
    found = {"caused": figures.delay_caused_s} | figures.delay_inherited_s
    return {source: seconds for source, seconds in found.items() if seconds > 20}


def about(seconds):
    return pytest.approx(seconds, abs=20)


def see_off(cabin, train="79", to="Calais"):
    cabin.route("I", to)
    cabin.until_event("movement_completed", train)


@pytest.fixture
def cabin():
    cabin = AssessedCabin()
    cabin.train("79", at="I", to="Calais")
    return cabin


def test_a_train_left_at_a_signal_with_its_road_free_is_the_signallers(cabin):
    ready_ms = cabin.now_ms
    cabin.wait(100)
    see_off(cabin)
    assert shares(cabin) == {"caused": about(100)}
    assert (cabin.finding("delay").time_ms, cabin.finding("delay").facts) == (ready_ms, {"train": "79"})


def test_the_instructors_hold_and_delay_are_inherited(cabin):
    cabin.do("hold", id="79")
    cabin.wait(100)
    cabin.do("delay", id="79", seconds=200)
    cabin.do("hold", id="79", on=False)
    see_off(cabin)
    assert shares(cabin) == {"instructor": about(300)}


def test_a_fault_and_its_way_out_are_inherited(cabin):
    cabin.fault("points_gaping", "4")
    cabin.wait(30)
    cabin.do("lineman", kind="points", id="4")
    see_off(cabin)
    assert list(shares(cabin)) == ["fault"]


def test_a_fault_stops_being_an_excuse_while_it_is_neglected(cabin):
    cabin.fault("points_gaping", "4")
    cabin.route("I", "Calais")
    cabin.wait(420)
    cabin.do("wind", id="4", lie=cabin.view["points"]["4"]["commanded"])
    cabin.until_event("movement_completed", "79")
    assert shares(cabin) == {"caused": about(300), "fault": about(180)}


def test_a_fault_that_has_not_shown_excuses_nothing(cabin):
    cabin.fault("signal_wont_clear", "I")
    cabin.wait(100)
    cabin.do("repair", kind="signal_wont_clear", id="I")
    see_off(cabin)
    assert shares(cabin) == {"caused": about(100)}


def test_once_a_train_has_stopped_safely_a_protective_stop_is_no_excuse_for_leaving_it():
    cabin = AssessedCabin()
    cabin.route("Lille", "II")
    cabin.wait(3)
    cabin.train("79", at="Lille", to="II")
    cabin.wait(2)
    cabin.do("hold", id="79")
    cabin.do("lever", id="6", notch="A")
    cabin.do("hold", id="79", on=False)
    cabin.until_event("train_stopped", "79", "Lille")
    cabin.wait(100)
    cabin.push("6")
    cabin.until_event("movement_completed", "79")
    assert (cabin.verdicts("put_back"), list(shares(cabin))) == ([("to_protect", False)], ["caused"])


def test_waiting_for_a_train_that_is_on_time_is_just_traffic(cabin):
    cabin.train("80", at="II", to="Lille")
    see_off(cabin)
    cabin.until(lambda: all(hand["spent"] for hand in cabin.view["hands"].values()))
    cabin.restore_spent()
    cabin.route("II", "Lille")
    cabin.until_event("movement_completed", "80")
    assert list(shares(cabin)) == ["traffic"]


def test_lateness_from_outside_follows_the_stock_onto_its_next_working():
    setup = built_in_setup("school", "starter", seed=1)
    cabin = AssessedCabin(
        replace(
            setup, timetable_text=IN_AND_OUT, exercise_text=setup.exercise_text + "mean_lateness_s = 300\n"
        )
    )
    cabin.work_timetable(1600)
    late_in, late_out = (int(event.detail) for event in cabin.events("movement_completed"))
    assert late_out > 60
    assert shares(cabin) == {"outside": about(late_in + late_out)}


def test_so_does_a_delay_that_the_signaller_caused():
    cabin = AssessedCabin(built_in_setup("school", None).with_timetable(IN_AND_OUT))
    cabin.wait(300)
    cabin.work_timetable(400)
    assert list(shares(cabin)) == ["caused"]
    assert [finding.facts["train"] for finding in cabin.sheet().findings] == ["2", "5"]


def test_a_wait_for_another_positions_levers_is_that_positions():
    cabin = AssessedCabin("paris-nord-1", Ana=["main", "approach"], Bo=["platforms"])
    cabin.train("79", at="VIII", to="Ouest départ")
    for lever in cabin.simulation.advise("VIII", "Ouest départ")[0]["levers"]:
        cabin.hand = "Bo" if cabin.station.levers[lever["id"]].position == "platforms" else "Ana"
        cabin.wait(100 if cabin.hand == "Bo" and "Bo" not in str(cabin.view["hands"]) else 0)
        cabin.do("lever", **lever)
    cabin.until_event("movement_completed", "79")
    assert (shares(cabin, "Ana"), shares(cabin, "Bo")) == ({"others": about(100)}, {"caused": about(100)})


def test_a_wait_for_the_central_posts_consent_is_that_posts():
    cabin = AssessedCabin("bordeaux-1", Ana=["table"], Bo=["central"])
    lever = cabin.station.levers["16"]
    leg = next(leg for leg in lever.legs.values() if leg.usable)
    cabin.train("79", at=leg.origin.id, to=leg.destination.id)
    cabin.do("ask_consent", id=leg.destination.id)
    cabin.until_event("train_stopped", "79")
    cabin.wait(100)
    cabin.do("consent", by="Bo", id=leg.destination.id)
    cabin.route(leg.origin.id, leg.destination.id)
    cabin.until_event("movement_completed", "79")
    assert [cabin.sheet(name).figures.delay_caused_s > 90 for name in ("Ana", "Bo")] == [False, True]
    assert cabin.sheet("Bo").figures.movements == 1


def test_a_wait_is_split_where_the_position_changed_hands():
    cabin = AssessedCabin(Ana=["frame"], Bo=[])
    cabin.train("79", at="I", to="Calais")
    cabin.wait(60)
    cabin.reseat("Ana", [])
    cabin.reseat("Bo", ["frame"])
    cabin.hand = "Bo"
    cabin.wait(200)
    see_off(cabin)
    assert shares(cabin, "Ana") == {"caused": about(60), "others": about(200)}
    assert cabin.finding("delay", "Ana").post == ("Ana", "frame")
