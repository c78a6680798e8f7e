"""`cabine verify`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.cli.terminal import language, print_json, print_line, print_table
from app.kernel.textfile import blaming
from app.layout.catalogue import open_station, station_path
from app.web.workshop.verdict_wording import Wording, progress_in_words
from app.words import say
from app.workshop.verifying.verifier import Progress, Verdict, verify


def verify_station(id_or_path: str, with_table: bool, as_json: bool) -> bool:
    """Whether it passes."""
    station = open_station(id_or_path)
    with blaming(station_path(id_or_path)), _progress_line() as report:
        verdict = verify(station, report)
    wording = Wording(verdict, language())
    if as_json:
        print_json(wording.document(with_table))
    else:
        print_line(station.name[language()])
        if with_table:
            _print_control_table(wording)
        _print_verdict(verdict, wording)
    return not verdict.failures


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None]]:
    """Only on a terminal, where it can be wiped."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    try:
        yield lambda progress: _rewrite_line(progress_in_words(progress, language()))
    finally:
        _rewrite_line("")


def _rewrite_line(text: str) -> None:
    print(f"{text:<60}", end="\r", file=sys.stderr, flush=True)


def _print_control_table(wording: Wording) -> None:
    for sheet in wording.sheets:
        _print_paragraph(sheet.title)
        print_table(sheet.headings, ([", ".join(cell) for cell in row] for row in sheet.rows))
    _print_paragraph(wording.key)


def _print_verdict(verdict: Verdict, wording: Wording) -> None:
    print_line("")
    headings = [say(f"verify.column.{name}", language()) for name in ("topic", "checks", "failures")]
    print_table(headings, ((topic, checks, str(failed)) for topic, checks, failed in wording.topics))
    _print_paragraph(*wording.notes)
    for failure in verdict.failures:
        steps = (f"{n:4}. {wording.step(command)}" for n, command in enumerate(failure.commands, start=1))
        _print_paragraph(wording.message(failure), *steps)
    _print_paragraph(wording.summary)


def _print_paragraph(*lines: str) -> None:
    for line in ("", *lines):
        print_line(line)
