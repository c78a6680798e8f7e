"""Announcements (PN-19), talking (PN-20), written orders and the staff who are sent out."""

from dataclasses import replace

import pytest

from app.training.setup import built_in_setup
from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, POINTS_S, reaches

HEADINGS = "train,time,from,to,length_m,kind,label,stock,joins\n"


def with_timetable(*rows):
    first = "0,09:00:00,W,GL 1,100,express,,,"  # it starts the clock well before the rest
    return Cabin(
        replace(built_in_setup("paris-nord-1", None), timetable_text=HEADINGS + "\n".join((first, *rows)))
    )


@pytest.mark.parametrize(("length_m", "long"), [(139, False), (140, True)])
def test_pn19_four_announcements_tell_more_and_more(length_m, long):
    cabin = with_timetable(f"1538,09:10:00,Ouest retour,VIII,{length_m},suburban,Pontoise,,")
    told = []
    for lamps in (0, 1, 2, 3, 4):
        cabin.until(lambda lamps=lamps: cabin.view["lines"]["Ouest retour"]["announced"] == lamps)
        line = cabin.view["lines"]["Ouest retour"]
        told.append((line["train"], line["long"], line["origin"], cabin.lamp("Ouest retour.3")))
    assert told == [
        (None, None, None, "dark"),
        ("1538", None, None, "dark"),
        ("1538", long, None, "dark"),
        ("1538", long, "Pontoise", "dark"),
        ("1538", long, "Pontoise", "red"),
    ]
    cabin.route("Ouest retour", "VIII")
    cabin.until_event("train_passed", "1538")
    assert cabin.view["lines"]["Ouest retour"]["announced"] == 0


def test_pn19_the_engines_waiting_on_cx_are_counted():
    cabin = Cabin()
    for engine in "ABC":
        cabin.train(engine, at="Cx", length_m=20, kind="engine")
    assert [row["train"] for row in cabin.view["lines"]["Cx"]["waiting"]] == ["A", "B", "C"]
    cabin.route("Cx", "II")
    cabin.until_event("train_passed", "A")
    assert [row["train"] for row in cabin.view["lines"]["Cx"]["waiting"]] == ["B", "C"]


def test_pn19_the_describers_tell_which_train_an_engine_or_an_empty_set_is_for():
    cabin = with_timetable(
        "V115,09:07:00,Landy,II,240,empty,Le Landy,,",
        "M115,09:12:00,Cx,II,22,engine,La Chapelle,,V115",
        "115,09:20:00,II,GL 1,262,express,Bruxelles,V115,",
    )
    cabin.wait(720)
    assert cabin.view["lines"]["Landy"]["waiting"] == [{"train": "V115", "for": "115"}]
    assert cabin.view["lines"]["Cx"]["waiting"] == [{"train": "M115", "for": "115"}]


def test_pn20_buttons_tell_the_next_cabin_the_kind_and_destination_of_a_departure():
    cabin = Cabin()
    cabin.do("describe", id="GL 1", kind="express")
    assert {id: line["described"] for id, line in cabin.view["lines"].items() if line["described"]} == {
        "GL 1": "express"
    }


def test_pn20_the_telephone_rings_until_it_is_answered_and_the_loudspeaker_does_not():
    cabin = Cabin()
    cabin.do("say_as", party="depot", text="Engine for 115 is late")
    cabin.do("say_as", party="loudspeaker", text="Cabin 2 here")
    cabin.do("say", to="loudspeaker", text="Go ahead")
    assert [(call["from"], call["to"], call["ringing"]) for call in cabin.view["calls"]] == [
        ("depot", "signaller", True),
        ("loudspeaker", "signaller", False),
        ("signaller", "loudspeaker", False),
    ]
    cabin.do("answer", id=cabin.view["calls"][0]["id"])
    assert not any(call["ringing"] for call in cabin.view["calls"])


def test_a_driver_held_at_a_signal_rings_in_and_hangs_up_when_it_clears():
    cabin = Cabin()
    cabin.train("1", at="Landy")
    cabin.until_event("train_stopped")
    assert cabin.until(cabin.calls) == 120
    assert (cabin.calls(), cabin.view["calls"][0]["facts"]["signal"]) == (["waiting"], "Landy")
    cabin.route("Landy", "II")
    cabin.wait(POINTS_S)
    assert not cabin.view["calls"][0]["ringing"]


def at_a_signal_that_will_not_clear():
    cabin = Cabin()
    cabin.fault("signal_wont_clear", "R2")
    cabin.pull(*II_TO_GL_1)
    cabin.train("1", at="II", length_m=40)
    cabin.until_event("train_stopped", "1", "R2")
    return cabin


def test_ours_a_train_passes_a_signal_at_stop_only_on_an_order_that_has_been_read_back():
    cabin = at_a_signal_that_will_not_clear()
    assert cabin.refused("confirm", train="1").code == "no_order"
    cabin.do("order", train="1", signal="R2")
    assert cabin.refused("confirm", train="1").code == "not_read_back"
    cabin.wait(300)
    assert (cabin.view["orders"]["1"], cabin.status("1")) == (
        {"signal": "R2", "status": "read_back"},
        "standing",
    )
    cabin.do("confirm", train="1")
    cabin.until_event("train_passed", "1", "R2")
    assert (cabin.view["orders"], cabin.incidents()) == ({}, [])


def test_ours_it_then_runs_on_sight_at_30_km_h_to_the_next_signal():
    cabin = at_a_signal_that_will_not_clear()
    cabin.order("1", "R2")
    speeds = []
    cabin.watchers.append(lambda _: speeds.extend(row["speed_kmh"] for row in cabin.view["motion"].values()))
    cabin.until_event("train_passed", "1", "GL 1")
    assert max(speeds) == 30
    cabin.until_event("train_left")
    assert max(speeds) > 30


def test_ours_on_sight_it_stops_short_of_a_train_ahead():
    cabin = Cabin("school")
    cabin.train("there", at="II", length_m=100)
    cabin.train("1", at="Lille", length_m=150)
    cabin.route("Lille", "II")
    cabin.until_event("train_stopped", "1")
    cabin.order("1", "Lille")
    cabin.until_event("train_arrived", "1", "II")
    assert cabin.incidents() == []


def test_an_order_is_given_only_at_the_signal_and_can_be_withdrawn():
    cabin = at_a_signal_that_will_not_clear()
    assert cabin.refused("order", train="1", signal="R3").code == "not_at_signal"
    cabin.do("order", train="1", signal="R2")
    cabin.wait(20)
    cabin.do("confirm", train="1", correct=False)
    cabin.wait(300)
    assert (cabin.view["orders"], cabin.under("1")) == ({}, ["sas 2"])


def test_misused_an_order_sends_a_train_through_points_that_nobody_has_set():
    cabin = Cabin()
    cabin.train("1", at="I")
    cabin.order("1", "I")
    reaches(cabin, "sas 2")
    assert cabin.incidents() == ["run_through"]


def test_the_lineman_takes_his_jobs_in_turn_and_says_how_long():
    cabin = Cabin()
    cabin.fault("signal_dark", "II")
    cabin.do("lineman", kind="points", id="3")
    assert cabin.refused("lineman", kind="points", id="3").code == "already_sent"
    cabin.do("lineman", kind="signal", id="II")
    promised_s = int(cabin.view["calls"][-1]["facts"]["minutes"]) * 60
    assert cabin.until(lambda: not cabin.view["faults"]) == promised_s
    assert 360 <= promised_s <= 600
    assert cabin.calls()[-2:] == ["nothing_wrong", "mended"]
