"""The levers themselves: PN-1 to PN-3, and collars."""

import pytest

from app.frames.frame import MoveLever
from app.kernel.errors import InputError
from tests.support.cabin import Cabin
from tests.support.scenes import II_TO_GL_1, LANDY_TO_II, POINTS_S, departure, reaches


def strokes(cabin, lever):
    return [event.detail for event in cabin.events("lever_moved", lever)]


def test_pn1_seven_levers_give_the_twelve_routes_of_the_teaching_case():
    cabin, reached = Cabin("school"), set()
    for near, platform in zip("1234", ("I", "II", "III", "IV"), strict=True):
        for far in "567":
            cabin.train("1", at=platform)
            cabin.pull(far, near)
            cabin.until_event("train_left")
            reached.add((platform, cabin.events("train_entered")[-1].detail))
            cabin.restore(near, far)
    assert len(reached) == 12
    assert len(cabin.view["levers"]) == 7


@pytest.mark.parametrize(("lever", "position"), [("30", "main"), ("31", "platforms"), ("49", "approach")])
def test_pn2_each_lever_belongs_to_one_of_three_signallers(lever, position):
    assert Cabin().simulation.positions_for(MoveLever(id=lever, notch="neutral")) == [{position}]


def test_pn3_levers_start_upright():
    assert all(lever == {"sense": None, "notch": "neutral"} for lever in Cabin().view["levers"].values())


def test_pn3_pulled_leads_out_of_paris_and_pushed_leads_in():
    out, back = Cabin(), Cabin()
    out.pull("4")
    back.push("4")
    for cabin in (out, back):
        cabin.wait(POINTS_S)
    assert (out.aspect("II"), out.aspect("S2")) == ("shunt", "stop")
    assert (back.aspect("II"), back.aspect("S2")) == ("stop", "shunt")
    assert out.view["points"] == back.view["points"]


def test_pn3_notch_a_sets_the_points_c_clears_the_signal_and_d_takes_off_the_warning():
    cabin = Cabin("school")
    cabin.pull("5")
    cabin.pull("1", notch="A")
    cabin.wait(POINTS_S)
    assert cabin.view["points"]["2"] == {"commanded": "right", "detected": "right"}
    shown = [cabin.aspect("I")]
    for notch in "CDCA":
        cabin.do("lever", id="1", notch=notch)
        shown.append(cabin.aspect("I"))
    assert shown == ["stop", "warning", "clear", "warning", "stop"]


def test_pn3_one_stroke_passes_notch_a_both_ways():
    cabin = Cabin()
    cabin.pull("4")
    cabin.restore("4")
    assert strokes(cabin, "4") == ["odd A", "odd D", "odd A", "neutral"]


def test_pn3_only_a_lever_with_a_warning_to_take_off_has_a_notch_d():
    out, back = Cabin(), Cabin()
    out.pull(*II_TO_GL_1)
    back.push(*LANDY_TO_II)
    assert [out.notch(lever) for lever in II_TO_GL_1] == ["C", "C", "D", "D"]
    assert [back.notch(lever) for lever in LANDY_TO_II] == ["C"] * 4


def test_pn3_a_lever_changes_sense_only_through_neutral():
    cabin = Cabin()
    cabin.pull("4")
    cabin.push("4")
    assert strokes(cabin, "4")[-3:] == ["neutral", "even A", "even C"]


def test_pn3_a_held_lever_cannot_be_thrown_over_to_the_other_sense():
    cabin = departure()
    reaches(cabin, "z3")
    assert cabin.why_locked("4", "even").code == "transit"
    assert cabin.view["levers"]["4"] == {"sense": "odd", "notch": "A"}


def test_a_lever_at_neutral_needs_to_be_told_its_sense():
    with pytest.raises(InputError, match="sense_needed"):
        Cabin().send("lever", id="4", notch="A")


def test_a_lever_remembers_who_moved_it():
    cabin = Cabin()
    cabin.do("lever", id="4", sense="odd", notch="A", by="Left hand")
    assert cabin.view["hands"]["4"]["by"] == cabin.events("lever_moved")[0].by == "Left hand"


def test_a_collar_keeps_a_lever_at_neutral_until_it_is_taken_off():
    cabin = Cabin()
    cabin.do("collar", id="4", note="Men at work")
    assert cabin.view["collars"] == {"4": {"note": "Men at work"}}
    assert cabin.why_locked("4", "odd").code == "collar"
    assert cabin.notch("4") == "neutral"
    cabin.do("collar", id="4", on=False)
    cabin.pull("4")


def test_a_collar_never_keeps_a_signal_open():
    cabin = Cabin()
    cabin.pull("4")
    cabin.wait(POINTS_S)
    cabin.do("collar", id="4")
    assert cabin.why_held("4").code == "collar"
    assert (cabin.notch("4"), cabin.aspect("II")) == ("A", "stop")
    assert cabin.refused("lever", id="4", notch="C").code == "collar"
