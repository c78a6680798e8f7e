"""The commands and their options. Each imports what it needs when it runs, so that the others stay quick."""

import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from app.cli.terminal import language, phrase, print_line, print_problem
from app.kernel.errors import InputError
from app.shifts.limits import MAX_SEED

FAILED = 1
BAD_INPUT = 2

cabine = typer.Typer(
    help=phrase("help.cabine"),
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _command(name: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Without a `short_help` of its own, a long description is cut off in the list of commands."""
    return cabine.command(name, help=phrase(f"help.{name}"), short_help=phrase(f"help.{name}"))


StationArgument = Annotated[str, typer.Argument(metavar="STATION", help=phrase("help.station"))]
JsonOption = Annotated[bool, typer.Option("--json", help=phrase("help.json"))]


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print_line(f"cabine {version('cabine')}")
        raise typer.Exit


@cabine.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=phrase("help.version"))
    ] = False,
) -> None:
    """Declares the options that come before a command."""


@_command("serve")
def serve(
    host: Annotated[str, typer.Option(metavar="ADDRESS", help=phrase("help.host"))] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help=phrase("help.port"))] = 8000,
    database: Annotated[
        str | None, typer.Option(metavar="URL", envvar="CABINE_DATABASE", help=phrase("help.database"))
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", envvar="CABINE_HOSTS", help=phrase("help.allow_host"))
    ] = None,
    open_lessons: Annotated[
        bool, typer.Option("--open-lessons", envvar="CABINE_OPEN_LESSONS", help=phrase("help.open_lessons"))
    ] = False,
    log_level: Annotated[Literal["warning", "info"], typer.Option(help=phrase("help.log_level"))] = "warning",
) -> None:
    from app.web import serving
    from app.web.options import Options

    options = Options(
        database,
        passphrase=os.environ.get("CABINE_PASSPHRASE")
        or None,  # no flag: other users can read a command line
        host_names=tuple(allow_host or ()),
        open_lessons=open_lessons,
        log_level=log_level,
        language=language(),
    )
    serving.serve(host, port, options)


@_command("stations")
def stations(as_json: JsonOption = False) -> None:
    from app.cli.plans import print_stations

    print_stations(as_json)


@_command("routes")
def routes(station: StationArgument, as_json: JsonOption = False) -> None:
    from app.cli.plans import print_routes

    print_routes(station, as_json)


@_command("schema")
def schema() -> None:
    from app.cli.schema import print_schema

    print_schema()


@_command("simulate")
def simulate(
    station: StationArgument,
    exercise: Annotated[str | None, typer.Option(metavar="ID|FILE", help=phrase("help.exercise"))] = None,
    timetable: Annotated[Path | None, typer.Option(metavar="FILE", help=phrase("help.timetable"))] = None,
    seed: Annotated[
        int, typer.Option(min=-MAX_SEED, max=MAX_SEED, metavar="N", help=phrase("help.seed"))
    ] = 0,
    as_json: JsonOption = False,
) -> None:
    from app.cli.trials import choose_setup, run_trial

    run_trial(choose_setup(station, exercise, timetable, seed), as_json)


@_command("verify")
def verify(
    station: StationArgument,
    table: Annotated[bool, typer.Option("--table", help=phrase("help.table"))] = False,
    as_json: JsonOption = False,
) -> None:
    from app.cli.verifying import verify_station

    if not verify_station(station, table, as_json):
        raise typer.Exit(FAILED)


@_command("locking")
def locking(
    file: Annotated[str, typer.Argument(metavar="FILE", help=phrase("help.locking_file"))],
    why: Annotated[str | None, typer.Option(metavar="LOCK", help=phrase("help.why"))] = None,
    everything: Annotated[bool, typer.Option("--all", help=phrase("help.all"))] = False,
    as_json: JsonOption = False,
) -> None:
    from app.cli.locking import open_table, print_analysis, print_derivation

    if why is None:
        print_analysis(open_table(file), everything, as_json)
    else:
        print_derivation(open_table(file), why, as_json)


@_command("import")
def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=phrase("help.import_file"))],
    output: Annotated[Path, typer.Option(metavar="STATION_FILE", help=phrase("help.import_output"))],
) -> None:
    from app.cli.importing import import_file

    import_file(file, output)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console in a legacy code page cannot show every station's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        cabine(prog_name="cabine")
    except InputError as error:
        print_problem(error)
        sys.exit(BAD_INPUT)
