"""Rules and stations broken on purpose are caught, each with a sequence that shows it in a fresh box."""

import ast
import re
from pathlib import Path

import pytest

from app.interlocking import locking
from app.interlocking.signalling import Signalling
from app.kernel.refusal import refuse
from app.layout.catalogue import built_in_station, built_in_text
from app.layout.loader import load_station
from app.web.workshop.verdict_wording import Wording
from app.words import LANGUAGES, sentences
from app.workshop import verifying
from app.workshop.importing import import_layout
from app.workshop.verifying.bench import Bench
from app.workshop.verifying.findings import MAX_FAILURES, Findings
from app.workshop.verifying.states import Explorer
from app.workshop.verifying.survey import Survey
from app.workshop.verifying.verifier import verify
from tests.support.cabin import Cabin
from tests.support.foreign import as_bytes, railjson, tangle
from tests.support.rules import every_rule, take_out

RULES = {rule.__name__: rule for rule in every_rule()}

# By rule: a station that needs it, the failure, and how many commands show it.
CAUGHT = {
    "line_direction": ("landy-11", "against_line", 1),
    "planes_free": ("school", "not_excluded", 2),
    "no_head_on": ("network", "not_excluded", 2),
    "track_free": ("school", "moved_under_train", 3),
    "farthest_first": ("school", "leads_nowhere", 1),
    "not_humping": ("altoona-hump", "pushing_over_route", 2),
    "current_to_unlock": ("school", "released_without_current", 4),
    "transit": ("school", "released_under_train", 3),
    "continuity_of_transit": ("school", "released_ahead_of_train", 4),
    "proved_at_stop": ("school", "released_signal_off", 4),
    "time_lock": ("school", "released_too_soon", 6),
    "route_complete": ("school", "open_without_lever", 3),
    "road_given": ("landy-11", "open_to_barred_road", 3),
    "points_detected": ("school", "open_over_gaping", 3),
    "track_clear": ("school", "open_over_occupied", 3),
    "platform_free": ("school", "open_over_occupied", 3),
}


def station_named(name):
    if name == "network":
        return load_station(import_layout(as_bytes(railjson(tangle(5)))).station_text)
    return built_in_station(name)


def failures_of(station):
    """The shortest of each kind. Every one must have its words."""
    verdict = verify(station, explore=False)
    assert len(verdict.failures) == min(verdict.failed.total(), MAX_FAILURES)
    for language in LANGUAGES:
        for failure in verdict.failures:
            slots = re.findall(r"\{(\w+)", sentences(language)[f"verify.failure.{failure.code}"])
            assert set(slots) == set(failure.facts)
            assert all(map(Wording(verdict, language).step, failure.commands))
    return {failure.code: failure for failure in reversed(verdict.failures)}


def replayed(failure):
    cabin = Cabin("school")
    for command in failure.commands:
        if command["do"] == "advance":
            cabin.wait(command["seconds"])
        else:
            cabin.send(**command)
    return cabin


@pytest.mark.parametrize("name", RULES)
def test_a_rule_that_is_taken_out_is_missed(monkeypatch, name):
    station, code, length = CAUGHT[name]
    take_out(monkeypatch, RULES[name])
    assert len(failures_of(station_named(station))[code].commands) == length


def test_the_commands_of_a_failure_show_it_in_a_fresh_box_and_not_once_it_is_mended(monkeypatch):
    take_out(monkeypatch, locking.continuity_of_transit)
    failure = failures_of(built_in_station("school"))["released_ahead_of_train"]
    cabin = replayed(failure)
    assert (cabin.notch(failure.facts["lever"]), cabin.lamp(failure.facts["section"])) == ("neutral", "red")
    monkeypatch.undo()
    assert replayed(failure).notch(failure.facts["lever"]) == "A"


def test_a_rule_that_locks_too_much_is_caught(monkeypatch):
    def one_side_at_a_time(box, leg):
        other = next((other for other in box.held_legs() if other.origin is leg.origin), None)
        return other and refuse("head_on", subject=leg.lever, lever=other.lever, place=leg.origin.id)

    monkeypatch.setattr(locking, "SETTING_RULES", [*locking.SETTING_RULES, one_side_at_a_time])
    (failure,) = failures_of(built_in_station("school")).values()
    assert (failure.code, failure.refusal.code, len(failure.commands)) == (
        "excluded_needlessly",
        "head_on",
        2,
    )


def test_a_signal_that_trains_do_not_put_back_is_caught(monkeypatch):
    monkeypatch.setattr(Signalling, "_put_back", lambda *_: None)
    assert {"open_behind_train", "reopened_by_itself"} <= failures_of(built_in_station("school")).keys()


@pytest.mark.parametrize(
    ("name", "code"),
    [("track_free", "points_moved"), ("time_lock", "run_through"), ("platform_free", "collision")],
)
def test_exploring_finds_the_wreck_that_a_missing_rule_allows(monkeypatch, name, code):
    take_out(monkeypatch, RULES[name])
    bench = Bench(built_in_station("school"))
    findings = Findings(bench)
    assert not Explorer(bench, Survey(bench.station), findings).explore(lambda *_: None).is_whole
    assert [failure.code for failure in findings.failures()] == [code]


def test_a_file_whose_time_lock_is_too_short_is_caught():
    hasty = load_station(built_in_text("school").replace("time_lock_s = 60", "time_lock_s = 5"))
    assert failures_of(hasty).keys() == {"time_lock_short"}


def forget_points(legs):
    del legs["2 odd"].lies["2"]


def reverse_points(legs):
    legs["5 odd"].lies["4"] = "right"


def lock_points_elsewhere(legs):
    legs["1 even"].lies["5"] = "left"


def forget_circuit(legs):
    legs["5 odd"].sections = legs["5 odd"].sections[:-1]


@pytest.mark.parametrize(
    ("spoil", "codes"),
    [
        (forget_points, {"not_excluded"}),
        (reverse_points, {"lie_wrong"}),
        (lock_points_elsewhere, {"excluded_needlessly"}),
        (forget_circuit, {"open_over_occupied", "released_under_train"}),
    ],
)
def test_locking_that_does_not_match_its_track_is_caught(spoil, codes):
    station = load_station(f"{built_in_text('school')}# {spoil.__name__}")  # a copy that nobody shares
    spoil(station.legs)
    assert failures_of(station).keys() >= codes


def test_every_failure_has_a_sentence_and_every_sentence_a_failure():
    worded = {key.removeprefix("verify.failure.") for key in sentences("en") if "verify.failure." in key}
    literals, raised = set(), set()
    for path in Path(verifying.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant):
                literals.add(node.value)
            elif (
                isinstance(node, ast.Call)
                and node.args[1:]
                and ast.unparse(node.args[0]).startswith("Topic.")
            ):
                raised |= {node.args[1].value} if isinstance(node.args[1], ast.Constant) else set()
    assert raised <= worded <= literals
