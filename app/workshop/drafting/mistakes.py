"""The mistakes in a station file, each with its line and its place on the drawing.

The loader stops at the first. Others are added only where they cannot be mere consequences of that one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from pydantic import ValidationError

from app.kernel.errors import InputError
from app.kernel.tomlfile import line_of, parse_toml, problems_in
from app.layout.joining.schema import is_joined
from app.layout.loader import AnyStationFile, build_station, form_of
from app.layout.model import XY
from app.layout.schema import FORMAT, DrawingError
from app.workshop.drafting.figures import Figure

MAX_MISTAKES = 9
MAX_SPOTS = 12  # marked for one mistake

# One entry is in the wrong place, and taking it away changes nothing for the others of its kind.
_MISPLACED = ("off_track", "on_a_joint", "points_legs", "points_angles")
_PLACES = ("platform", "nodal", "line")


@dataclass(frozen=True, slots=True)
class Mistake:
    error: InputError
    spots: list[XY]


def find_mistakes(text: str, first: InputError, figures: list[Figure]) -> list[Mistake]:
    """`first` is what loading `text` raised."""
    errors: Iterator[InputError] = iter([first])
    if isinstance(first.__cause__, ValidationError):
        errors = _distinct(problems_in(text, first.__cause__))
    elif isinstance(first, DrawingError) and first.code in _MISPLACED and not is_joined(text):
        errors = _misplaced(text, first)
    found = sorted(islice(errors, MAX_MISTAKES), key=lambda error: error.line or 0)
    return [Mistake(error, _where(error, figures)[:MAX_SPOTS]) for error in found]


def _distinct(errors: Iterator[InputError]) -> Iterator[InputError]:
    """One missing bracket spoils every item on its line in the same way."""
    told = set()
    for error in errors:
        if (saying := (error.line, error.code, *error.facts.values())) not in told:
            told.add(saying)
            yield error


def _misplaced(text: str, error: DrawingError) -> Iterator[InputError]:
    file: AnyStationFile = parse_toml(text, form_of(text), FORMAT)
    code = error.code
    left: dict[str, list[int]] = {}  # by list: the places in the text of the entries that remain
    while error.code == code:
        table, index = str(error.entry[0]), int(error.entry[1])
        entries = list(getattr(file, table))
        error.entry = table, left.setdefault(table, list(range(len(entries)))).pop(index)
        error.line = line_of(text, error.entry)
        yield error
        del entries[index]
        file = file.model_copy(update={table: entries})
        try:
            build_station(file, text)
        except DrawingError as following:
            error = following
        else:
            return


def _where(error: InputError, figures: list[Figure]) -> list[XY]:
    """The spot that it names, or else the entry at fault, or the places that it names, or its line."""
    if "at" in error.facts:
        x, y = error.facts["at"].strip("[]").split(",")
        return [(float(x), float(y))]
    entry = error.entry[:2] if isinstance(error, DrawingError) else None
    places = {error.facts.get(name) for name in ("origin", "destination")}
    marked = (
        [figure for figure in figures if (figure.entry.table, figure.entry.index) == entry]
        or [figure for figure in figures if figure.kind in _PLACES and figure.label in places]
        or [figure for figure in figures if figure.entry.line == error.line]
    )
    # A whole cabin is no spot to point at.
    return [figure.middle for figure in marked if figure.entry.table != "cabins" or figure.label in places]
