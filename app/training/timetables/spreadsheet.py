"""CSV as spreadsheets really save it: any separator, a title above the headings, blank rows, any case."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from app.kernel.errors import InputError, RowError
from app.training.timetables.clocktime import parse_time

SEPARATORS = ",;\t|"
MAX_TITLE_ROWS = 20
MAX_ROWS = 20_000
MAX_CELL = 40

Cells = dict[str, str]  # by column; those that are empty are left out

_FORMULA_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_WHOLE_NUMBER = re.compile(r"^(\d+)[.,]0$")


def plain(text: str) -> str:
    """Without case, accents, spaces or punctuation, for matching names as people type them."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if c.isalnum())


def by_spelling(spellings: Mapping[str, str]) -> dict[str, str]:
    """From each name with its `plain` spellings, between spaces, to each spelling with its name."""
    return {spelling: name for name, each in spellings.items() for spelling in each.split()}


@contextmanager
def in_row(number: int) -> Iterator[None]:
    """Names the row in any `RowError` raised meanwhile."""
    try:
        yield
    except RowError as error:
        error.line = number
        raise


def read_rows(text: str, headings: Mapping[str, str], required: Sequence[str]) -> Iterator[tuple[int, Cells]]:
    """Each row with its number. `headings` maps every `plain` spelling to its column."""

    def columns_of(cells: list[str]) -> list[str | None]:
        return [headings.get(plain(cell)) for cell in cells]

    def likeness(candidate: tuple[str, int, list[str]]) -> int:
        return len(set(columns_of(candidate[2])).intersection(required))

    tops = [(sep, number, cells) for sep in SEPARATORS for number, cells in _rows(text, sep, MAX_TITLE_ROWS)]
    if not tops:
        raise InputError("empty_sheet")
    separator, heading_row, cells = max(tops, key=likeness)
    columns = columns_of(cells)
    if missing := [column for column in required if column not in columns]:
        raise RowError("missing_column", line=heading_row, columns=", ".join(missing))
    if twice := next((column for column in columns if column and columns.count(column) > 1), None):
        raise RowError("column_twice", line=heading_row, column=twice)
    below = ((number, cells) for number, cells in _rows(text, separator) if number > heading_row)
    for count, (number, cells) in enumerate(row for row in below if columns_of(row[1]) != columns):
        if count == MAX_ROWS:
            raise RowError("too_many_rows", line=number, limit=MAX_ROWS)
        named = {column: cell for column, cell in zip(columns, cells, strict=False) if column and cell}
        _check_cells(number, named)
        yield number, named


def require(cells: Cells, *columns: str) -> None:
    for column in columns:
        if column not in cells:
            raise RowError("empty_cell", column=column)


def time_in(cells: Cells) -> int:
    require(cells, "time")
    time_ms = parse_time(cells["time"])
    if time_ms is None:
        raise RowError("bad_time", cell=cells["time"])
    return time_ms


def _check_cells(number: int, cells: Cells) -> None:
    for column, cell in cells.items():
        if len(cell) > MAX_CELL or not cell.isprintable():
            raise RowError("bad_cell", line=number, column=column, limit=MAX_CELL)
        if _FORMULA_ERROR.fullmatch(cell):
            raise RowError("formula_error", line=number, column=column, cell=cell)


def _tidy(cell: str) -> str:
    """One space between words, plain digits, and a whole number without the `.0` that some programs add."""
    digits = "".join(str(unicodedata.decimal(c, c)) for c in cell) if not cell.isascii() else cell
    return _WHOLE_NUMBER.sub(r"\1", " ".join(digits.split()))


def _rows(text: str, separator: str, limit: int | None = None) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        for number, cells in enumerate(
            csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), 1
        ):
            if limit and number > limit:
                return
            tidy = [_tidy(cell) for cell in cells]
            is_comment = "".join(tidy[:1]).startswith("# ")
            if any(tidy) and not is_comment:
                yield number, tidy
    except csv.Error as error:
        if not limit:
            raise RowError("bad_csv", line=number + 1, cause=error) from error
