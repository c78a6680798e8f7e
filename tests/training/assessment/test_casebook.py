"""Time to notice a fault, and whether its procedure was followed."""

import pytest

from app.kernel.faults import Fault
from app.training.assessment.casebook import Act, Case
from app.words import sentences
from tests.support.assessed import AssessedCabin


@pytest.fixture
def cabin():
    return AssessedCabin()


def test_the_clock_starts_at_the_first_symptom_and_not_at_the_fault(cabin):
    cabin.fault("points_jammed", "4")
    cabin.wait(300)
    cabin.pull("6")
    shown_ms = cabin.now_ms
    cabin.wait(25)
    cabin.do("lineman", kind="points", id="4")
    finding = cabin.finding("fault")  # the breaker that tripped is no second fault
    assert (finding.verdict, finding.time_ms, finding.seconds) == ("followed", shown_ms, 25)


@pytest.mark.parametrize(
    ("kind", "id", "lasts_s", "verdict", "seconds"),
    [
        ("points_gaping", "4", 200, "unnoticed", 200),
        ("points_gaping", "4", 100, "too_soon", None),
        ("signal_wont_clear", "I", 200, "never_showed", None),
    ],
)
def test_a_fault_left_alone_counts_only_after_it_has_shown_for_a_while(
    cabin, kind, id, lasts_s, verdict, seconds
):
    cabin.fault(kind, id)
    cabin.wait(lasts_s)
    cabin.do("repair", kind=kind, id=id)
    cabin.wait(500)
    finding = cabin.finding("fault")
    assert (finding.verdict, finding.seconds, finding.counts) == (verdict, seconds, verdict == "unnoticed")


@pytest.mark.parametrize("flagged", [True, False])
def test_a_signal_that_stays_off_needs_a_flagman_as_well_as_the_lineman(cabin, flagged):
    cabin.train("79", at="I", to="Calais")
    cabin.route("I", "Calais")
    cabin.until(lambda: cabin.aspect("I") != "stop")
    cabin.fault("signal_stuck", "I")
    cabin.until_event("signal_commanded", "I", "stop")
    cabin.wait(8)
    if flagged:
        cabin.do("flag", id="I")
    cabin.send_for("lineman", kind="signal", id="I")
    finding = cabin.finding("fault")
    assert (finding.seconds, finding.verdict) == (8, "followed" if flagged else "incomplete")
    assert finding.facts.get("act") == (None if flagged else "flag")


def test_answering_the_driver_is_noticing_but_the_fitter_must_still_be_sent_for(cabin):
    cabin.train("79", at="I", to="Calais")
    cabin.fault("train_failed", "79")
    cabin.until(lambda: "failed" in cabin.calls())
    cabin.wait(5)
    cabin.do("answer", id=cabin.view["calls"][-1]["id"])
    cabin.wait(200)
    finding = cabin.finding("fault")
    assert (finding.verdict, finding.seconds, finding.facts["act"]) == ("incomplete", 5, "report")


def test_resetting_a_breaker_is_its_whole_procedure(cabin):
    cabin.fault("points_breaker", "4")
    cabin.wait(12)
    cabin.do("breaker", id="4")
    assert (cabin.finding("fault").verdict, cabin.finding("fault").seconds) == ("followed", 12)


@pytest.mark.parametrize(
    ("kind", "verdict"), [("points_fuse", "followed"), ("points_crossed_wires", "incomplete")]
)
def test_a_new_fuse_is_enough_unless_it_blows_again(kind, verdict):
    cabin = AssessedCabin("bordeaux-1")
    points = next(id for id, points in cabin.station.points.items() if points.bladed)
    cabin.fault(kind, points)
    cabin.wait(9)
    cabin.do("fuse", id=points)
    cabin.wait(200)
    assert (cabin.finding("fault").verdict, cabin.finding("fault").seconds) == (verdict, 9)


def test_typed_words_do_not_pass_for_a_call_to_the_lineman(cabin):
    cabin.fault("points_gaping", "4")
    cabin.do("say", to="lineman", text="please_attend thing=points id=4 lie=")
    cabin.wait(200)
    assert cabin.verdicts("fault") == [("unnoticed", True)]


def test_a_fault_is_the_business_of_the_position_over_it():
    cabin = AssessedCabin("paris-nord-1", Ana=["main"], Bo=["approach"])
    cabin.fault("signal_dark", "Z")
    cabin.wait(200)
    assert (cabin.verdicts("fault", "Ana"), cabin.verdicts("fault", "Bo")) == ([("unnoticed", True)], [])


def test_help_from_another_position_does_not_excuse_a_long_silence():
    cabin = AssessedCabin("paris-nord-1", Ana=["main"], Bo=["approach"])
    cabin.fault("signal_dark", "Z")
    cabin.wait(200)
    cabin.do("lineman", by="Bo", kind="signal", id="Z")
    assert (cabin.finding("fault", "Ana").seconds, cabin.verdicts("fault", "Bo")) == (
        200,
        [("helped", False)],
    )


def test_whoever_takes_over_has_their_own_time_to_notice():
    cabin = AssessedCabin(Ana=["frame"], Bo=[])
    cabin.fault("signal_dark", "I")
    cabin.wait(300)
    cabin.reseat("Ana", [])
    cabin.reseat("Bo", ["frame"])
    cabin.wait(10)
    cabin.do("lineman", by="Bo", kind="signal", id="I")
    found = [cabin.finding("fault", name) for name in ("Ana", "Bo")]
    assert [(each.verdict, each.seconds) for each in found] == [("unnoticed", 300), ("followed", 10)]


def test_every_step_that_can_be_missed_has_its_words():
    missable = {act for fault in Fault for act in Case(fault, "", 0, set()).missing}
    assert Act.REPORT in missable
    assert [act for act in missable if f"debrief.act.{act}" not in sentences("fr")] == []
