"""A timetable at work, with the levers in a person's hands."""

from app.training.setup import built_in_setup
from tests.support.cabin import Cabin

HEADINGS = "train,time,from,to,length_m,kind,label,stock,joins\n"
EXPRESS = (
    "V79,07:03,Landy,II,258,empty,Le Landy,,\n"
    "M79,07:08,Cx,II,22,engine,La Chapelle,,V79\n"
    "79,07:12,II,GL 1,262,express,Calais,V79,\n"
    "V79,07:15,II,Cx,18,engine,,,\n"
)
TURN_ROUND = "2,07:03,Nord retour,X,200,,,,\n3,07:08,X,Nord départ,,,,2,\n"


def cabin_with(rows):
    return Cabin(built_in_setup("paris-nord-1", None).with_timetable(HEADINGS + rows))


def due(cabin, train):
    return next((row for row in cabin.view["due"] if row["train"] == train), None)


def signal(cabin, train, to=None):
    cabin.until(lambda: due(cabin, train)["status"] == "ready")
    row = due(cabin, train)
    cabin.route(row["from"], to or row["to"])
    cabin.until(lambda: row["id"] not in [other["id"] for other in cabin.view["due"]])


def test_the_starter_brings_a_train_within_seconds():
    cabin = Cabin(exercise="starter")
    assert "Z" in cabin.lit("red")
    assert cabin.until(lambda: "Ouest retour.3" in cabin.lit("red")) < 30


def test_an_express_is_brought_in_given_its_engine_and_leaves_the_shunter_behind():
    cabin = cabin_with(EXPRESS)
    assert cabin.view["lines"]["Landy"]["waiting"] == [{"train": "V79", "for": "79"}]
    signal(cabin, "V79")
    signal(cabin, "M79")
    assert cabin.view["motion"]["V79"]["length_m"] == 280
    signal(cabin, "79")
    assert cabin.view["motion"]["V79"]["length_m"] == 18
    assert cabin.under("V79") == ["II"]
    signal(cabin, "V79")
    cabin.until(lambda: not cabin.view["trains"])
    assert [event.subject for event in cabin.events("movement_completed")] == ["V79", "M79", "79", "V79"]
    assert cabin.incidents() == []


def test_a_departure_waits_for_its_time_although_its_signal_is_off():
    cabin = cabin_with("1,07:10,Z,GL 2,200,,,,\n2,07:00,W,GL 1,200,,,,\n")
    cabin.route("Z", "GL 2")
    cabin.until_event("train_started", "1")
    assert cabin.now_ms == (7 * 60 + 10) * 60_000


def test_what_is_booked_for_a_train_follows_it_to_another_platform():
    cabin = cabin_with(EXPRESS)
    signal(cabin, "V79", to="IV")
    assert cabin.events("movement_diverted", "V79")
    assert (due(cabin, "M79")["to"], due(cabin, "79")["from"]) == ("IV", "IV")


def test_an_engine_sent_to_the_wrong_platform_still_has_to_reach_its_train():
    cabin = cabin_with(EXPRESS)
    signal(cabin, "V79")
    cabin.until(lambda: due(cabin, "M79")["status"] == "ready")
    cabin.route("Cx", "I")
    cabin.until(lambda: due(cabin, "M79")["from"] == "I")
    cabin.route("I", "II")
    cabin.until(lambda: due(cabin, "M79")["from"] == "sas 2")
    cabin.route("sas 2", "II")
    cabin.do("permit", kind="set_back", id="II")
    cabin.until_event("movement_completed", "M79")
    assert cabin.view["motion"]["V79"]["length_m"] == 280


def test_delay_is_the_time_that_a_train_was_kept_waiting():
    prompt, slow = cabin_with(TURN_ROUND), cabin_with(TURN_ROUND)
    slow.wait(300)
    for cabin in (prompt, slow):
        signal(cabin, "2")
    assert int(prompt.events("movement_completed")[0].detail) <= 5
    assert 200 < int(slow.events("movement_completed")[0].detail) < 300


def test_the_instructor_delays_a_train_before_it_comes():
    cabin = cabin_with(TURN_ROUND)
    cabin.do("delay", id="2", seconds=600)
    assert cabin.until(lambda: cabin.lit("red")) > 600
    assert cabin.refused("delay", id="2", seconds=60).code == "under_way"


def test_the_instructor_holds_a_train_and_lets_it_go():
    cabin = Cabin()
    cabin.train("79", at="Z")
    cabin.do("hold", id="79")
    cabin.route("Z", "GL 2")
    cabin.wait(300)
    assert (cabin.under("79"), cabin.status("79")) == (["Z"], "held")
    cabin.do("hold", id="79", on=False)
    cabin.until_event("train_left", "79")


def test_cancelling_an_arrival_cancels_what_it_was_to_form():
    cabin = cabin_with(TURN_ROUND)
    cabin.do("cancel", id="2")
    cabin.wait(900)
    assert [event.subject for event in cabin.events("movement_cancelled")] == ["2", "3"]
    assert cabin.view["due"] == []
    assert not cabin.lit()


def test_cancelling_a_departure_leaves_the_rest_of_its_stock_to_do_its_work():
    cabin = cabin_with(EXPRESS)
    cabin.do("cancel", id="79")
    assert due(cabin, "79") is None
    signal(cabin, "V79")
    signal(cabin, "M79")
    cabin.until_event("movement_cancelled", "79")
    assert cabin.view["motion"]["V79"]["length_m"] == 18


def test_a_timetabled_number_cannot_be_given_to_another_train():
    assert cabin_with(TURN_ROUND).refused("train", id="3", at="Z").code == "number_taken"


def test_a_train_with_nothing_more_booked_stays_quietly_but_can_be_sent_away():
    cabin = cabin_with("2,07:03,Nord retour,X,200,,,,\n")
    signal(cabin, "2")
    cabin.wait(3600)
    assert cabin.calls() == []
    cabin.route("X", "Nord départ")
    cabin.until_event("train_left", "2")
