from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_text
from app.training.setup import Setup, built_in_setup
from app.words import explain
from tests.support.pupil import Pupil

CLOSING = '[[steps]]\nen = "Done."\nfr = "Fini."\n'


def lesson_with(step, closing=CLOSING):
    text = f'format = 1\nname = "Mine"\n[[steps]]\nen = "Do."\nfr = "Faites."\n{step}\n{closing}'
    return Pupil(Setup(built_in_text("school")).with_exercise(text))


def pull(pupil, *ids, sense="odd"):
    for id in ids:
        assert pupil.send("lever", id=id, sense=sense, notch="D") is None


def test_a_step_waits_for_the_real_signal_and_not_for_the_lever():
    pupil = Pupil("first-train")
    pupil.send("fault", kind="signal_wont_clear", id="I")
    pull(pupil, "5", "1")
    pupil.wait(10)
    assert pupil.step["number"] == 2
    assert pupil.send("lesson") == "step_not_done"
    pupil.send("repair", kind="signal_wont_clear", id="I")
    pupil.wait(2)
    assert pupil.step["number"] == 3


@pytest.mark.parametrize(("id", "sense", "slip"), [("7", "odd", "wrong_lever"), ("1", "even", "wrong_way")])
def test_a_wrong_lever_is_named_and_taken_back(id, sense, slip):
    pupil = Pupil("first-train")
    pull(pupil, id, sense=sense)
    assert (pupil.slip, pupil.cue["slip"]["lever"]) == (slip, id)
    while pupil.slip:
        assert pupil.cue["next"]["id"] == id
        pupil.take_turn()
    assert pupil.screen["hands"] == {}
    assert pupil.cue["next"]["id"] == "5"


def test_a_lever_that_overshoots_its_notch_is_brought_back():
    pupil = Pupil("notches")
    pull(pupil, "3")
    assert (pupil.slip, pupil.cue["next"]["notch"]) == ("too_far", "A")


def test_a_train_sent_the_wrong_way_is_put_back_with_its_scene():
    pupil = Pupil("fractions").go_to(7)
    pull(pupil, "7", "4")
    pupil.wait(200)
    assert (pupil.status, pupil.slip) == ("spoilt", "lost")
    pupil.send("lesson", action="again")
    pupil.wait(5)
    assert (pupil.step["number"], pupil.status, pupil.screen["hands"]) == (7, "act", {})
    assert pupil.screen["trains"] == {"5": {"sections": ["IV"]}}


def test_a_roundabout_route_is_accepted_and_pointed_along():
    pupil = Pupil("cabin-1").go_to(3)
    ways = pupil.box.advise("VII", "Ouest départ")
    longest = max((way for way in ways if not way["refusal"]), key=lambda way: way["length_m"])
    assert longest != ways[0]
    *far, last = longest["levers"]
    for lever in far:
        pupil.send("lever", **lever)
    assert (pupil.slip, pupil.cue["next"]["id"]) == (None, last["id"])
    pupil.send("lever", **last)
    pupil.wait(5)
    assert pupil.step["number"] == 4


@pytest.mark.parametrize("lever", ["1", "2", "3"])
def test_any_free_platform_will_do(lever):
    pupil = Pupil("occupied-platform").go_to(4)
    pull(pupil, lever, "6", sense="even")
    pupil.wait(5)
    assert (pupil.step["number"], pupil.slips) == (5, [])


def test_a_route_taken_down_before_its_train_is_asked_for_again():
    pupil = Pupil("cabin-1").go_to(4)
    pupil.send("hold", id="1561")
    pupil.send("lever", id="32", notch="A")
    assert pupil.cue["next"] == {"do": "lever", "id": "32", "sense": "odd", "notch": "D"}


def test_a_wrong_answer_is_explained_and_a_second_click_counts_once():
    pupil = Pupil("diagram")
    assert pupil.send("lesson", step=1) is None
    assert pupil.send("lesson", step=1) == "step_passed"
    pupil.send("lesson", choice=0)
    assert (pupil.step["number"], pupil.step["correction"]["en"][:13]) == (2, "Those are red")
    assert pupil.send("lesson", choice=7) == "step_not_done"
    pupil.send("lesson", choice=1)
    assert (pupil.step["number"], pupil.step["correction"]) == (3, None)


def test_only_a_lesson_without_a_timetable_can_be_set_again():
    assert Pupil("peak-hour").send("lesson", action="again") == "timetable_runs_once"
    assert Pupil(built_in_setup("school", None)).send("lesson") == "no_lesson"


def test_a_step_that_can_never_be_done_says_so():
    pupil = lesson_with('shows = { signals.I.aspect = "clear" }')
    assert (pupil.status, pupil.slip) == ("spoilt", "upset")


@pytest.mark.parametrize(
    ("step", "closing", "cause"),
    [
        ('look = ["lever 99"]', CLOSING, "line 3: This step names “lever 99”"),
        ('signal = { train = "9" }', CLOSING, "“train 9”"),
        ("shows = { lamp = [] }", CLOSING, "“table lamp”"),
        ('use = { do = "wind", id = "99", lie = "left" }', CLOSING, "99"),
        ('use = { do = "cancel", id = "1" }', CLOSING, "a signaller's command"),
        ('restore = true\nuse = { do = "breaker", id = "1" }', CLOSING, "only one of"),
        ("restore = true", "", "last step"),
    ],
)
def test_a_mistake_in_a_lesson_is_named_with_its_line(step, closing, cause):
    with pytest.raises(InputError) as raised:
        lesson_with(step, closing)
    assert cause in explain(raised.value)
    assert raised.value.line


def test_the_manuals_example_is_a_lesson():
    manual = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text(encoding="utf-8")
    example = manual.partition("```toml\n")[2].partition("```")[0]
    pupil = Pupil(Setup(built_in_text("school")).with_exercise(example)).finish()
    assert (pupil.slips, pupil.screen["hands"]) == ([], {})
