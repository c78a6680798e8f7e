"""The worked examples of Descubes's article, and the tables that the page offers."""

import pytest

from app.words import LANGUAGES
from app.workshop.locking.examples import examples
from tests.support.locking import locks_in

# The given locks, those of them that the closure drops, and the derived ones.
WORKED = {
    "distant, stop signal and points": (
        "(2- 4-) (3- 4+) (1- 2+ 3+)",
        "",
        "(2- 3-) (1- 2±) (1- 3±) (1- 4±) (1- 2+ 4+) (1- 3+ 4-)",
    ),
    "junction": (
        "(5- 7-) (7- 8±) (5+ 6- 7+) (6+ 7+ 8-)",
        "(7- 8±) (6+ 7+ 8-)",
        "(5± 6-) (6- 7±) (5+ 8-) (6+ 8-) (7- 8-)",
    ),
    "simplification": (
        "(15- 16+) (16- 23-) (23- 24-) (24+ 25-) (7- 15+ 24+) (7- 24- 30-) (23+ 25+ 30-)",
        "(7- 24- 30-)",
        """(7- 23-) (7- 30-) (15- 23-) (23- 25-) (23± 30-) (24± 30-) (25± 30-) (7- 16+ 24+) (23+ 24+ 30-)
        (15- 24+ 30-) (16- 24+ 30-) (15- 25+ 30-) (16- 25+ 30-) (24- 25+ 30-)""",
    ),
    "redundancy": ("(16- 48-) (22- 48-) (14+ 18+ 48-) (14- 16+ 22-) (16+ 18- 22-)", "", ""),
    "hindrance": ("(14+ 16- 18+) (14- 16+ 22-) (16+ 18- 22-)", "", "(16± 22-) (14+ 18± 22-) (14± 18+ 22-)"),
    "two levers that must agree": ("(1- 2+) (1+ 2-)", "", "(1±) (2±)"),
}


@pytest.mark.parametrize("name", WORKED)
def test_the_closure_of_a_worked_example(study, name):
    given, dropped, derived = (set(locks_in(text)) for text in WORKED[name])
    found = study(WORKED[name][0])
    assert found.closure == given - dropped | derived
    assert found.derived == derived
    assert found.json["redundant"] == ([["22-", "48-"]] if name == "redundancy" else [])
    assert found.json["immobile"] == (["1", "2"] if name == "two levers that must agree" else [])


def test_the_conditional_lock_reduces_to_a_binary_one(study):
    assert study(WORKED["simplification"][0]).json["simpler"] == [
        {"lock": ["7-", "24-", "30-"], "line": 1, "shorter": ["7-", "30-"]}
    ]


def test_the_junctions_fault_is_derived_as_descubes_derived_it(study):
    steps = study(WORKED["junction"][0]).why("7- 8-")["steps"]
    assert steps[-1]["rule"] == "deadlock"
    assert [steps[number - 1]["lock"] for number in steps[-1]["from"]] == [["7±", "8-"], ["7-", "8±"]]


def test_the_redundant_lock_takes_three_joins_of_the_other_four(study):
    steps = study(WORKED["redundancy"][0]).why("22- 48-")["steps"]
    assert sorted(step["lever"] for step in steps if step["rule"] == "join") == ["14", "16", "18"]
    assert len(steps) == 7


@pytest.mark.parametrize(
    ("id", "shows"),
    [
        ("facing-points", set()),
        ("impossible-move", {"move_forbidden", "deadlock", "simpler"}),
        ("shorter-lock", {"simpler"}),
        ("redundant-lock", {"redundant"}),
        ("gap-and-hindrance", {"gap", "hindrance"}),
        ("immobile-levers", {"immobile", "move_unreached"}),
        ("large-frame", {"gap", "hindrance"}),
    ],
)
def test_an_example_shows_what_it_is_for_in_both_languages(study, id, shows):
    english, french = (study(examples(language)[id].text) for language in LANGUAGES)
    assert set(english.codes) == shows
    assert (french.closure, french.codes) == (english.closure, english.codes)
