"""The commands and their options. Each imports what it needs when it runs, so that the others stay quick."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from app.cli.terminal import language, print_line, print_problem
from app.cli.usage import Command, Group
from app.kernel.errors import InputError
from app.shifts.limits import MAX_SEED

FAILED = 1
BAD_INPUT = 2

cabine = typer.Typer(
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


StationArgument = Annotated[str, typer.Argument(metavar="STATION", help="station")]
JsonOption = Annotated[bool, typer.Option("--json", help="json")]


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print_line(f"cabine {version('cabine')}")
        raise typer.Exit


@cabine.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="version")
    ] = False,
) -> None:
    """Declares the options that come before a command."""


@cabine.command(cls=Command)
def serve(
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="host")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="port")] = 8000,
    database: Annotated[
        str | None, typer.Option(metavar="URL", envvar="CABINE_DATABASE", help="database")
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", envvar="CABINE_HOSTS", help="allow_host")
    ] = None,
    open_lessons: Annotated[
        bool, typer.Option("--open-lessons", envvar="CABINE_OPEN_LESSONS", help="open_lessons")
    ] = False,
    log_level: Annotated[
        Literal["warning", "info"], typer.Option(metavar="LEVEL", help="log_level")
    ] = "warning",
) -> None:
    from app.web import serving
    from app.web.options import Options

    options = Options(
        database,
        # It has no flag, since other users can read a command line.
        passphrase=os.environ.get("CABINE_PASSPHRASE") or None,
        host_names=tuple(allow_host or ()),
        open_lessons=open_lessons,
        log_level=log_level,
        language=language(),
    )
    serving.serve(host, port, options)


@cabine.command(cls=Command)
def stations(as_json: JsonOption = False) -> None:
    from app.cli.plans import print_stations

    print_stations(as_json)


@cabine.command(cls=Command)
def routes(station: StationArgument, as_json: JsonOption = False) -> None:
    from app.cli.plans import print_routes

    print_routes(station, as_json)


@cabine.command(cls=Command)
def schema() -> None:
    from app.cli.schema import print_schema

    print_schema()


@cabine.command(cls=Command)
def simulate(
    station: StationArgument,
    exercise: Annotated[str | None, typer.Option(metavar="ID_OR_FILE", help="exercise")] = None,
    timetable: Annotated[str | None, typer.Option(metavar="FILE", help="timetable")] = None,
    seed: Annotated[int, typer.Option(min=-MAX_SEED, max=MAX_SEED, metavar="N", help="seed")] = 0,
    as_json: JsonOption = False,
) -> None:
    from app.cli.trials import choose_setup, run_trial

    run_trial(choose_setup(station, exercise, timetable, seed), as_json)


@cabine.command(cls=Command)
def verify(
    station: StationArgument,
    table: Annotated[bool, typer.Option("--table", help="table")] = False,
    as_json: JsonOption = False,
) -> None:
    from app.cli.verifying import verify_station

    if not verify_station(station, table, as_json):
        raise typer.Exit(FAILED)


@cabine.command(cls=Command)
def locking(
    file: Annotated[str, typer.Argument(metavar="FILE", help="locking_file")],
    why: Annotated[str | None, typer.Option(metavar="LOCK", help="why")] = None,
    everything: Annotated[bool, typer.Option("--all", help="all")] = False,
    as_json: JsonOption = False,
) -> None:
    from app.cli.locking import open_table, print_analysis, print_derivation

    if why is None:
        print_analysis(open_table(file), everything, as_json)
    else:
        print_derivation(open_table(file), why, as_json)


@cabine.command("import", cls=Command)
def import_(
    file: Annotated[str, typer.Argument(metavar="FILE", help="import_file")],
    output: Annotated[str, typer.Option(metavar="STATION_FILE", help="import_output")],
) -> None:
    from app.cli.importing import import_file

    import_file(Path(file), Path(output))


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console in a legacy code page cannot show every station's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        cabine(arguments, prog_name="cabine")
    except InputError as error:
        print_problem(error)
        sys.exit(BAD_INPUT)
