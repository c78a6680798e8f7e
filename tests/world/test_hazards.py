"""The world finds each kind of incident by itself. It takes a sealed release to get a train that far."""

from tests.support.cabin import Cabin
from tests.support.scenes import POINTS_S, departure, reaches


def released(cabin, signal):
    cabin.do("release", kind="signal", id=signal, reason="To see what happens")
    cabin.wait(300)
    return [
        (incident["kind"], incident["trains"], incident["at"]["id"]) for incident in cabin.view["incidents"]
    ]


def school_with_points_left_for(origin, destination):
    cabin = Cabin("school")
    cabin.route(origin, destination)
    cabin.wait(POINTS_S)
    cabin.restore(*cabin.view["hands"])
    return cabin


def test_running_into_a_standing_train_is_a_collision():
    cabin = school_with_points_left_for("Lille", "II")
    cabin.train("there", at="II")
    cabin.train("1", at="Lille", length_m=200)
    assert released(cabin, "Lille") == [("collision", ["1", "there"], "II")]
    assert cabin.status("1") == cabin.status("there") == "wrecked"
    assert cabin.calls()[0] == "collision"


def test_meeting_head_on_is_a_collision():
    cabin = school_with_points_left_for("Lille", "II")
    cabin.train("out", at="II", length_m=200)
    cabin.train("in", at="Lille")
    cabin.do("release", kind="signal", id="II", reason="To see what happens")
    [(kind, trains, _)] = released(cabin, "Lille")
    assert (kind, set(trains)) == ("collision", {"in", "out"})


def test_side_swiping_a_tail_that_fouls_is_a_collision():
    cabin = Cabin()
    cabin.train("long", at="Landy", length_m=428)
    cabin.route("Landy", "II", ["25", "15", "11", "4"])
    cabin.until_event("train_arrived")
    cabin.restore_spent()
    cabin.train("1", at="III")
    cabin.do("release", kind="section", id="z3", reason="To see what happens")
    cabin.pull("24", "15", "11", "5")
    cabin.wait(300)
    assert cabin.view["incidents"][0]["trains"] == ["1", "long"]
    assert cabin.incidents() == ["collision"]


def test_facing_points_that_gape_derail_a_train():
    cabin = school_with_points_left_for("II", "Lille")
    cabin.fault("points_gaping", "4")
    cabin.train("1", at="II")
    assert released(cabin, "II") == [("derailment", ["1"], "4")]


def test_trailing_points_that_lie_wrong_are_run_through_and_damaged():
    cabin = school_with_points_left_for("II", "Lille")
    cabin.train("1", at="I")
    assert released(cabin, "I") == [("run_through", ["1"], "2")]
    assert cabin.alarms() == {("points", "2")}
    assert cabin.send_for("lineman", kind="points", id="2") == "mended"


def test_a_train_follows_the_real_blades_and_not_the_plane():
    cabin = school_with_points_left_for("II", "Lille")
    cabin.fault("points_breaker", "5")
    cabin.route("II", "Soissons")
    cabin.train("1", at="II")
    assert released(cabin, "II") == []
    assert cabin.events("train_entered")[-1].detail == "Lille.3"


def test_an_overrun_stops_the_train_until_it_has_a_written_order():
    cabin = departure(300)
    cabin.wait(cabin.reopened().until_event("train_passed") - 1)
    cabin.do("lever", id="4", notch="A")
    cabin.wait(30)
    cabin.pull("4")
    cabin.wait(300)
    assert (cabin.incidents(), cabin.status("1"), cabin.calls()[0]) == (["overrun"], "standing", "overrun")
    cabin.order("1", "II")
    cabin.until_event("train_left")
    assert cabin.incidents() == ["overrun"]


def test_a_driver_wholly_past_a_signal_does_not_take_it_when_it_clears_for_another():
    cabin = departure(5)
    cabin.wait(cabin.reopened().until_event("train_passed") - 0.5)
    cabin.do("lever", id="4", notch="A")
    reaches(cabin, "z3")
    cabin.until_event("train_stopped")
    assert "II" not in cabin.under("1")
    released(cabin, "II")
    assert len(cabin.events("train_started")) == 1


def test_a_wreck_stays_until_the_breakdown_gang_clears_it():
    cabin = school_with_points_left_for("II", "Lille")
    cabin.fault("points_gaping", "4")
    cabin.train("1", at="II")
    released(cabin, "II")
    assert cabin.lit("red")
    assert cabin.send_for("lineman", kind="train", id="1") == "wreck_cleared"
    assert (cabin.lit(), cabin.view["trains"]) == (set(), {})
