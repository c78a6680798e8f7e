"""`cabine locking`: Descubes's analysis of a locking table, or the derivation of one lock."""

import math
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich import progress as bars
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text

from app.cli.terminal import language, print_json
from app.descubes.limits import MAX_SHOWN_FINDINGS, MAX_SHOWN_POSITIONS, Effort, Progress
from app.descubes.locks import Lock
from app.descubes.reader import read_question, read_table
from app.descubes.table import Table
from app.kernel.errors import InputError
from app.kernel.textfile import blaming, read_text
from app.words import say
from app.workshop.locking.analysis import Analysis, analyse
from app.workshop.locking.columns import Cell, Entry, four_columns
from app.workshop.locking.derivation import Derivation, derive
from app.workshop.locking.documents import analysis_document, derivation_document
from app.workshop.locking.examples import examples
from app.workshop.locking.findings import Finding, Kind, findings
from app.workshop.locking.moves import MoveRow, Standing

_PIPE_WIDTH = 120
_GRAVE = (Kind.ERROR, Kind.DEADLOCK, Kind.GAP)


def open_table(file_or_example: str) -> Table:
    path = Path(file_or_example)
    example = examples(language()).get(file_or_example)
    with blaming(path):
        return read_table(example.text if example and not path.is_file() else read_text(path))


def print_analysis(table: Table, everything: bool, as_json: bool) -> None:
    with _showing_progress() as effort:
        analysis = analyse(table, effort)
    if as_json:
        print_json(analysis_document(analysis))
    else:
        _print(_report(analysis, everything))


def print_derivation(table: Table, question: str, as_json: bool) -> None:
    try:
        lock = read_question(question, table)
    except InputError as error:
        error.source = "--why"
        raise
    with _showing_progress() as effort:
        derivation = derive(table, lock, effort)
    if as_json:
        print_json(derivation_document(derivation, table))
    else:
        _print(_derivation(derivation, table))


def _say(key: str, /, **facts: object) -> str:
    return say(f"locking.{key}", language(), facts)


@contextmanager
def _showing_progress() -> Iterator[Effort]:
    """On a terminal only, and only once the work has proved long."""
    columns = bars.TextColumn("{task.description}"), bars.BarColumn(bar_width=20), bars.TimeElapsedColumn()
    display = bars.Progress(*columns, console=Console(stderr=True), transient=True)
    task = display.add_task("")

    def report(progress: Progress) -> None:
        stage = _say("progress", stage=progress.stage, percent=progress.percent_of_limit)
        display.update(task, description=stage, completed=progress.done, total=progress.total)
        display.start()

    try:
        yield Effort(report if sys.stderr.isatty() else None)
    finally:
        if display.live.is_started:
            display.stop()


def _print(parts: Iterable[RenderableType]) -> None:
    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    console = Console(markup=False, emoji=False, highlight=False, width=width)
    with console.capture() as drawn:
        for part in parts:
            console.print(part)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()), flush=True)


def _report(analysis: Analysis, everything: bool) -> Iterator[RenderableType]:
    table = analysis.table
    if table.title:
        yield Text(table.title, "bold")
    counts = {"levers": len(table.levers), "given": len(table.locks), "derived": len(analysis.derived)}
    yield Text(_say("totals", **counts))

    yield _heading("columns.title")
    grid = _grid("columns.lever", "columns.normal", "columns.reversed", "columns.moving")
    columns = four_columns(table, analysis.derived, math.inf if everything else MAX_SHOWN_POSITIONS)
    for id, cells in columns.rows.items():
        lever = Text.assemble((id, "bold"), f" {table.labels[id]}" if id in table.labels else "")
        grid.add_row(lever, *(_cell(cell, table) for cell in cells.values()))
    yield grid
    yield Text(_say("terminal.columns_key"))
    if columns.omitted:
        yield Text(f"{_say('columns.shortened', omitted=columns.omitted)} {_say('terminal.all')}")

    if analysis.moves:
        yield _heading("moves.title")
        headings = ("move", "commands", "reversed", "normal", "either_way", "free")
        grid = _grid(*(f"moves.{heading}" for heading in headings))
        for row in analysis.moves:
            grid.add_row(*_move(row, table))
        yield grid
        yield Text(_say("terminal.moves_key"))

    yield _heading("findings")
    found = findings(analysis)
    shown = found if everything else found[:MAX_SHOWN_FINDINGS]
    yield _findings(shown) if shown else Text(_say("nothing_found"))
    if omitted := len(found) - len(shown):
        yield Text(f"{_say('more_findings', omitted=omitted)} {_say('terminal.all')}")


def _heading(key: str) -> Text:
    return Text(f"\n{_say(key)}", "bold")


def _grid(*headings: str) -> Grid:
    grid = Grid(box=box.SQUARE, show_lines=True)
    for heading in headings:
        grid.add_column(Text(_say(heading)), overflow="fold")
    return grid


def _cell(cell: Cell, table: Table) -> Text:
    def groups(entries: list[Entry]) -> str:
        return " ".join(_group(entry.group, table) for entry in entries)

    given = [Text(groups(cell.given))] if cell.given else []
    derived = [Text(f"> {groups(cell.derived)}", "bold red")] if cell.derived else []
    return Text("\n").join(given + derived)


def _group(group: Lock, table: Table) -> str:
    spelt = table.spell(group)
    return table.write(group) if len(spelt) > 1 else spelt[0] if spelt else _say("columns.always")


def _move(row: MoveRow, table: Table) -> list[Text]:
    def lever(standing: Standing) -> Text:
        id = table.levers[standing.lever]
        if standing.is_gap:
            return Text(f"({id})", "bold red")
        return Text(f"_{id}_", "bold yellow") if standing.is_hindrance else Text(id)

    commands = Text(" ".join(table.spell(row.move.commands)))
    if row.is_impossible:
        commands.append(f"\n{_say('moves.impossible')}", "bold red")
    elif len(row.strokes) > 1:
        order = " ".join(table.spell(stroke)[0] for stroke in row.strokes)
        commands.append(f"\n{_say('moves.order')} {order}", "dim")
    return [Text(row.move.name), commands, *(Text(" ").join(map(lever, column)) for column in row.columns())]


def _findings(shown: list[Finding]) -> Grid:
    grid = Grid.grid(padding=(0, 2))
    for finding in shown:
        kind = Text(_say(f"kind.{finding.kind}"), "bold red" if finding.kind in _GRAVE else "bold yellow")
        line = say("word.line_number", language(), {"line": finding.line}) if finding.line else ""
        grid.add_row(
            kind, Text(line), Text(_say(f"finding.{finding.code}", **finding.facts), overflow="fold")
        )
    return grid


def _derivation(derivation: Derivation, table: Table) -> Iterator[RenderableType]:
    yield Text(_say(f"verdict.{derivation.verdict}", **derivation.facts(table)), "bold")
    grid = Grid.grid(padding=(0, 2))
    for number, step in enumerate(derivation.steps, 1):
        reason = _say(f"step.{step.rule}", **step.facts(table))
        grid.add_row(Text(f"{number}.", justify="right"), Text(table.write(step.lock), "bold"), Text(reason))
    if derivation.steps:
        yield grid
