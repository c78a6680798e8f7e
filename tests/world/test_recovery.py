"""A train that stands where no route can be set for it is set back by the fitter, or towed away."""

import pytest

from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.scenes import engine_in_the_sas, reaches


def overrun(at, length_m):
    cabin = Cabin()
    inspector.watch(cabin, inspector.trains_keep_apart, inspector.view_is_true)
    cabin.train("1", at=at, length_m=length_m)
    cabin.fault("train_passes_red", "1")
    cabin.until(lambda: cabin.incidents() and cabin.status("1") == "standing")
    assert cabin.incidents()[0] == "overrun"
    return cabin


@pytest.mark.parametrize(
    ("at", "length_m", "to"),
    [("II", 10, "GL 1"), ("II", 300, "GL 1"), ("Landy", 18, "II"), ("Cx", 300, "II")],
)
def test_a_train_past_its_signal_is_set_back_behind_it_and_signalled_again(at, length_m, to):
    cabin = overrun(at, length_m)
    assert cabin.send_for("lineman", kind="train", id="1") == "drawn_back"
    assert cabin.lit() <= set(cabin.station.places[at].sections)
    assert [(due["from"], due["status"]) for due in cabin.view["due"]] == [(at, "ready")]
    cabin.route(at, to)
    cabin.until_event("movement_completed", "1")
    assert cabin.incidents() == ["overrun"]


def test_it_is_towed_away_if_another_has_taken_its_place():
    cabin = overrun("Landy", 18)
    cabin.train("2", at="Landy")
    assert cabin.send_for("lineman", kind="train", id="1") == "towed_away"
    assert (list(cabin.view["trains"]), cabin.events("movement_cancelled", "1") != []) == (["2"], True)


def test_it_is_towed_away_if_it_would_not_fit():
    assert overrun("II", 400).send_for("lineman", kind="train", id="1") == "towed_away"


def test_a_train_that_has_gone_on_with_an_order_is_left_alone():
    cabin = overrun("Z", 100)
    cabin.order("1", "Z")
    cabin.until_event("train_stopped", "1", "R1")
    assert cabin.send_for("lineman", kind="train", id="1") == "nothing_wrong"


def test_two_trains_face_to_face_ring_in_and_one_is_towed_away():
    cabin = Cabin()
    cabin.train("there", at="II", length_m=400)
    cabin.train("M", at="Cx", length_m=20)
    cabin.route("Cx", "II")
    reaches(cabin, "z3", "M")
    cabin.until(lambda: "face_to_face" in cabin.calls())
    assert cabin.send_for("lineman", kind="train", id="M") == "towed_away"
    cabin.route("II", "GL 1")
    cabin.until_event("train_left", "there")
    assert cabin.incidents() == []


def test_one_that_is_held_up_on_sight_rings_in_when_the_other_changes_ends_to_face_it():
    cabin = engine_in_the_sas(Cabin())
    cabin.train("N", at="I", length_m=20)
    cabin.order("N", "I")
    cabin.until_event("train_stopped", "N")
    cabin.wait(100)
    assert "face_to_face" not in cabin.calls()
    cabin.order("M", "S2")
    cabin.until(lambda: "face_to_face" in cabin.calls())


def test_one_that_is_ordered_into_a_spur_rings_in_and_is_towed_away():
    cabin = Cabin("bordeaux-1")
    cabin.train("1", at="R3", length_m=20)
    cabin.order("1", "R3")
    cabin.until(lambda: "dead_end" in cabin.calls())
    assert cabin.send_for("lineman", kind="train", id="1") == "towed_away"
