import pytest

from app.descubes.limits import MAX_WORK, Effort
from app.descubes.reader import read_table
from app.kernel.errors import InputError
from app.workshop.locking.analysis import analyse
from app.workshop.locking.columns import four_columns
from app.workshop.locking.examples import examples
from tests.support.locking import doubling_table


def test_34_levers_take_a_small_share_of_the_work_allowed():
    table, effort = read_table(examples("en")["large-frame"].text), Effort()
    analysis = analyse(table, effort)
    assert len(table.levers) == 34
    assert len(analysis.derived) > 300
    assert (analysis.immobile, analysis.stuck, analysis.undecided) == ({}, [], [])
    assert effort.spent < MAX_WORK / 50


def test_long_work_reports_its_progress_and_stops_at_its_limit():
    reports = []
    with pytest.raises(InputError, match="locking_too_much_work"):
        analyse(read_table(doubling_table(20)), Effort(reports.append, limit=2_000_000))
    shares = [report.percent_of_limit for report in reports]
    assert len(shares) > 2
    assert shares == sorted(set(shares))
    assert all(report.stage == "closure" and report.done < report.total for report in reports)


def test_a_closure_that_blows_up_stops_at_its_limit():
    wide = [f"(x+ a{n % 25}- b{n // 25}-)\n(x- c{n % 25}- d{n // 25}-)" for n in range(250)]
    with pytest.raises(InputError, match="locking_blows_up"):
        analyse(read_table("\n".join(wide)), Effort())


def test_a_search_that_meets_its_limit_is_undecided_and_the_rest_stands(study):
    """3 waits for 1 and 2 together, which block each other on the way. Spare levers swell the search."""
    table = "(1- 2± 4+) (1± 2- 4+) (1± 4- 5+) (2± 4- 5+) (5± 3+) (3± 1+) (3± 2+)\n"
    small = study(table)
    assert (small.json["stuck"], small.json["undecided"]) == (["3", "5"], [])
    large = study(table + "".join(f"lever s{n}: spare\n" for n in range(10)))
    assert (large.json["stuck"], large.json["undecided"]) == ([], ["3", "5"])
    assert large.closure == small.closure


def test_the_four_columns_keep_the_given_and_the_shortest_locks_when_room_is_short(study):
    found = study("(1- 2+ 3+) (2- 4-) (3- 4+)")
    columns = four_columns(found.table, found.analysis.derived, room=9 + 6 * 4)
    cells = [cell for row in columns.rows.values() for cell in row.values()]
    assert columns.omitted == 2
    assert (sum(len(cell.given) for cell in cells), sum(len(cell.derived) for cell in cells)) == (7, 8)
