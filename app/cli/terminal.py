"""What the command line prints, in the user's language. Users' text is never markup or an escape code."""

import json
import os
import re
import sys
from collections.abc import Iterable, Sequence

from app.kernel.errors import InputError
from app.words import LANGUAGES, explain, say

_LANGUAGE_VARIABLES = ("CABINE_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_UNWRAPPED_WIDTH = 10_000


def language() -> str:
    chosen = next((value for name in _LANGUAGE_VARIABLES if (value := os.environ.get(name))), "")[:2].lower()
    return chosen if chosen in LANGUAGES else LANGUAGES[0]


def phrase(key: str, /, **facts: object) -> str:
    return say(f"cli.{key}", language(), facts)


def print_line(text: str) -> None:
    print(_harmless(text), flush=True)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2), flush=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich.console import Console
    from rich.table import Table

    table = Table(box=None, pad_edge=False, show_header=any(headings))
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows:
        table.add_row(*map(_harmless, row))
    # In a pipe a row stays on one line, for grep.
    width = None if sys.stdout.isatty() else _UNWRAPPED_WIDTH
    console = Console(markup=False, emoji=False, highlight=False, width=width)
    with console.capture() as drawn:
        console.print(table)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()), flush=True)


def print_problem(error: InputError) -> None:
    print(f"cabine: {_harmless(explain(error, language()))}", file=sys.stderr)


def _harmless(text: str) -> str:
    return _CONTROL_CHARACTER.sub(lambda found: repr(found[0])[1:-1], text)
