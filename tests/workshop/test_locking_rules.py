"""Descubes's rules, DE-1 to DE-5."""

import pytest

from app.descubes.reader import read_table
from app.workshop.locking.columns import four_columns
from tests.support.locking import locks_in

FACING_POINTS = "(1- 2+ 3+)\n(2- 4-)\n(3- 4+)\n"


def locks(text):
    return set(locks_in(text))


def test_de_1_a_lock_is_the_positions_that_cannot_occur_together():
    table = read_table("(3+ 4- 5-)")
    assert [given.line for given in table.refusing({"4"}, "5")] == [1]
    assert [given.line for given in table.refusing({"5"}, "4")] == [1]
    assert [given.line for given in table.refusing({"3", "4", "5"}, "3")] == [1]
    assert table.refusing({"3", "4"}, "5") == table.refusing(set(), "4") == []


@pytest.mark.parametrize("older", ["if 3 is normal, 4 reversed locks 5 normal", "if 5R, 4R locks 3R"])
def test_de_1_the_older_forms_are_the_same_lock(older):
    assert read_table(older) == read_table("(3+ 4- 5-)")


def test_de_2_a_row_has_what_excludes_its_lever_normal_reversed_and_moving(study):
    found = study(FACING_POINTS)
    rows = four_columns(found.table, found.analysis.derived).rows

    def row(id, kind):
        return [
            " ".join(found.table.write(e.group) for e in getattr(cell, kind)) for cell in rows[id].values()
        ]

    assert list(rows) == ["1", "2", "3", "4"]
    assert row("2", "given") == ["(1- 3+)", "(4-)", ""]
    assert row("2", "derived") == ["(1- 4+)", "(3-)", "(1-)"]
    assert row("1", "derived") == ["", "(2±) (3±) (4±) (2+ 4+) (3+ 4-)", ""]


@pytest.mark.parametrize(
    ("table", "derived"),
    [
        pytest.param("(1+ 2- 3-) (1- 4+ 5-)", "(2- 3- 4+ 5-)", id="groups join"),
        pytest.param("(1+ 2- 3-) (1- 2- 4-)", "(2- 3- 4-)", id="one sign is kept"),
        pytest.param("(1+ 2- 3-) (1- 2+ 4-)", "(2± 3- 4-) (1± 3- 4-)", id="two signs give moving"),
        pytest.param("(1+ 2- 3-) (1- 2±)", "(2± 3-)", id="a sign and moving give moving"),
        pytest.param("(1+ 2- 3-) (1- 2+ 3+)", "", id="two moving levers give nothing"),
        pytest.param("(1+ 2-) (1± 3-)", "", id="the moving column joins nothing"),
        pytest.param("(1- 2+) (2- 3+) (3- 4+)", "(1- 3+) (2- 4+) (1- 4+)", id="until nothing is new"),
    ],
)
def test_de_3_rows_are_joined(study, table, derived):
    assert study(table).derived == locks(derived)


@pytest.mark.parametrize("longer", ["(1- 2- 3+)", "(1- 2±)", "(1± 2- 3-)"])
def test_de_3_a_lock_that_a_shorter_one_implies_is_dropped(study, longer):
    assert study(f"{longer} (1- 2-)").closure == locks("(1- 2-)")


@pytest.mark.parametrize(
    ("table", "closure"),
    [
        ("(1± 2-) (1- 2±)", "(1- 2-)"),
        ("(1± 2-) (1+ 2±)", "(1+ 2-)"),
        ("(1± 2+) (1+ 2±)", "(1-) (2-)"),
        ("(1± 2-) (1- 2±) (2+ 3-)", "(1- 2-) (2+ 3-) (1- 3-)"),
    ],
)
def test_de_4_levers_that_must_each_go_first_never_get_there(study, table, closure):
    found = study(table)
    assert found.closure == locks(closure)
    assert "deadlock" in found.codes
    assert "simpler" not in found.codes


def test_de_4_needs_the_all_normal_start(study):
    found = study("(1± 2-) (1- 2±)\n(3+ 4+)")
    assert found.derived == set()
    assert [(finding.code, finding.line) for finding in found.findings] == [("no_start", 2)]


@pytest.mark.parametrize(
    ("table", "immobile", "stuck"),
    [
        ("(1+ 2-) (1- 2-)", ["2"], []),
        ("(1+ 2-) (1- 2±)", ["2"], []),
        ("(1± 2+) (1+ 2±)", ["1", "2"], []),
        ("(1± 2+) (2± 3+) (3± 1+) (4- 1-)", [], ["1", "2", "3"]),
        ("(1+) (1- 2-) (1- 2+)", ["1", "2"], []),
    ],
)
def test_de_4_a_lever_that_can_never_move_is_an_error(study, table, immobile, stuck):
    found = study(table)
    assert (found.json["immobile"], found.json["stuck"]) == (immobile, stuck)
    assert found.findings[0].kind == "error"


def test_de_4_a_lock_that_the_others_imply_can_be_left_out(study):
    found = study("(1- 2+)\n(2- 3+)\n(1- 3+)\n(2- 3+)\n(1± 3±)")
    assert [(each.code, each.line, each.facts["lines"]) for each in found.findings] == [
        ("redundant", 3, "1, 2"),
        ("redundant_by_one", 4, "2"),
        ("idle", 5, ""),
    ]


def test_de_4_locks_that_imply_each_other_cannot_all_be_left_out(study):
    found = study("(1± 2-)\n(1- 2±)\n(1- 2-)")
    assert len(found.redundant) == 3
    assert found.codes == ["redundant_by_one", "redundant_by_one", "redundant_in_turn"]


def test_de_5_a_move_holds_each_other_lever_or_leaves_it_free(study):
    (move,) = study(FACING_POINTS + "(3- 5±)\nlever 6: spare\nmove Branch: 3-").json["moves"]
    assert move == {
        "name": "Branch",
        "commands": ["3-"],
        "impossible": False,
        "order": ["4-", "3-"],
        "held_reversed": ["4"],
        "held_normal": ["2"],
        "held_either_way": ["5"],
        "free": ["1", "6"],
        "gaps": [],
        "hindrances": [],
    }


def test_de_5_a_conditional_lock_holds_a_lever_only_under_its_condition(study):
    alone, together = study("(1- 2+ 3-)\nmove A: 1-\nmove B: 1- 2+").json["moves"]
    assert (alone["free"], together["held_normal"]) == (["2", "3"], ["3"])


def test_de_5_gaps_and_hindrances_are_where_the_table_and_the_plan_differ(study):
    found = study("(1- 2-) (1- 3±) (1- 4+) (1- 7-) (1- 8±)\nmove M: 1-; needs 2- 3+ 4± 5+ 6±; free 7 8 9")
    (move,) = found.json["moves"]
    assert (move["gaps"], move["hindrances"]) == (["2", "3", "5", "6"], ["7", "8"])
    assert [(each.code, each.facts["lock"]) for each in found.findings] == [
        ("wrong_way", "(1- 2-)"),
        ("gap", "(1- 3-)"),
        ("gap", "(1- 5-)"),
        ("gap", "(1- 6±)"),
        ("hindrance", "(1- 7-)"),
        ("hindrance", "(1- 8±)"),
    ]


def test_de_5_a_star_frees_every_lever_that_the_move_does_not_need(study):
    (move,) = study("(1- 2-) (1- 3-) (4- 5-)\nmove M: 1-; needs 2+; free *").json["moves"]
    assert move["hindrances"] == ["3"]


def test_de_5_a_move_is_impossible_if_it_is_forbidden_or_cannot_be_reached(study):
    found = study("(1- 2-) (3+ 4-) (3- 4+)\nmove A: 1- 2-\nmove B: 3- 4-\nmove C: 1-")
    assert [move["impossible"] for move in found.json["moves"]] == [True, True, False]
    assert {"move_forbidden", "move_unreached"} <= set(found.codes)


def test_de_5_the_order_may_put_a_lever_back(study):
    (move,) = study("(1± 2+) (2- 3-)\nmove M: 1- 3-").json["moves"]
    assert move["order"] == ["2-", "1-", "2+", "3-"]
