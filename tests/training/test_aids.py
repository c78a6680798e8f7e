"""Each aid, withheld alone and in an examination, at every box."""

from dataclasses import fields, replace

import pytest

from app.frames.frame import Goal, Stroke
from app.layout.catalogue import built_in_ids
from app.simulation.aids import Aids, AidWithheldError
from app.training.setup import built_in_setup, exercises_of
from tests.support.cabin import Cabin

AIDS = {aid.name for aid in fields(Aids)}


def cabin_with(keys, station="school"):
    return Cabin(built_in_setup(station, None).with_exercise(f'format = 1\nname = "Test"\n{keys}'))


def answers(ask):
    try:
        ask()
    except AidWithheldError:
        return False
    return True


def help_given(cabin):
    """Every way in which the box might help, on the way to a signal put back before a train."""
    simulation, given = cabin.simulation, set()
    reference = cabin_with("")
    levers = [lever["id"] for lever in reference.simulation.advise("I", "Lille")[0]["levers"]]

    def look():
        hands = cabin.view["hands"].values()
        seen = {"hints": any(hand["spent"] or hand["until_ms"] for hand in hands)}
        seen["explanations"] = bool(cabin.view["waits"]) or any(
            event.detail != "unexplained" for event in cabin.events("refused")
        )
        if answers(lambda: simulation.advise("I", "Lille")):
            ways = [way for move in cabin.station.moves for way in simulation.advise(*move)]
            seen["routes"] = True
            seen["hints"] |= any(way["restore"] for way in ways)
            seen["explanations"] |= any(way["refusal"] for way in ways)
        given.update(aid for aid, shown in seen.items() if shown)

    cabin.train("79", at="I", to="Lille")
    cabin.pull(*levers)
    look()
    cabin.until_event("train_started", "79")
    cabin.wait(3)
    refusal = cabin.send("lever", id=levers[-1], notch="neutral") or cabin.why_held(levers[-1])
    given |= {"explanations"} if refusal.code != "unexplained" or refusal.blockers or refusal.facts else set()
    for _ in range(12):
        look()
        cabin.wait(15)
    return given | (
        {"assisted"} if answers(lambda: cabin.send("route", **{"from": "II", "to": "Lille"})) else set()
    )


@pytest.mark.parametrize(
    ("keys", "withheld"),
    [
        ("", set()),
        ("aids.routes = false", {"routes", "assisted"}),
        ("aids.assisted = false", {"assisted"}),
        ("aids.explanations = false", {"explanations"}),
        ("aids.hints = false", {"hints"}),
        ("examination = true\naids.routes = true", AIDS),
    ],
)
def test_an_aid_that_is_withheld_shows_nowhere_and_the_others_remain(keys, withheld):
    cabin = cabin_with(keys)
    assert help_given(cabin) == AIDS - withheld
    assert {aid for aid, on in cabin.reopened().view["box"]["aids"].items() if not on} == withheld


@pytest.mark.parametrize("station", built_in_ids())
def test_no_frame_gives_anything_away_in_an_examination(station):
    """The robot keeps the box busy, while a candidate tries whatever would set each lever."""
    setup = built_in_setup(station, next(iter(exercises_of(station))))
    exam = Cabin(replace(setup, exercise_text="examination = true\n" + setup.exercise_text))
    exam.do("robot", positions=list(exam.station.positions))
    frame, refusals, hands = exam.simulation.frame, [], []
    for leg in list(exam.station.legs.values())[:30]:
        exam.wait(10)
        for command in frame.commands_for(Stroke(leg, Goal.OPEN)):
            refusals.append(exam.send(**command.model_dump()))
        hands += exam.view["hands"].values()
        assert exam.view["waits"] == {}
    told = {refusal.code for refusal in refusals if refusal and not frame.is_waiting(refusal)}
    assert told == {"unexplained"}
    assert {(hand["spent"], hand["until_ms"]) for hand in hands} == {(False, None)}
