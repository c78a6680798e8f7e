import os
import re
from importlib.metadata import version
from pathlib import Path

import pytest

from app.layout.catalogue import built_in_text


def test_version(installed):
    assert installed("--version").stdout == f"cabine {version('cabine')}\n"


def test_help_is_in_the_users_language(cabine):
    assert "Lister les gares" in cabine("--help", CABINE_LANG="fr").stdout
    assert "List the built-in stations" in cabine("-h", CABINE_LANG="de").stdout
    assert cabine(status=2).stderr == cabine("--", status=2).stderr == cabine("-h").stdout


def test_every_commands_help_is_wholly_french_and_its_options_are_in_the_manual(cabine):
    manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
    commands = re.findall(r"^  ([a-z]+)  ", cabine("-h").stdout, re.MULTILINE)
    assert len(commands) == 8
    for command in commands:
        english, french = (cabine(command, "-h", CABINE_LANG=each).stdout for each in ("en", "fr"))
        assert set(english.splitlines()) & set(french.splitlines()) == {""}
        assert [flag for flag in re.findall(r"--[\w-]+", english) if flag not in manual] == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("routes", "STATION is missing"),
        ("import city.json", "--output STATION_FILE is missing"),
        ("rotes", "“rotes”. Try: routes."),
        ("routes school lille", "“lille” is one argument too many"),
        ("stations --jsn", "“--jsn”. Try: --json."),
        ("stations --json=yes", "--json takes no value"),
        ("serve --port", "--port needs a value"),
        ("serve --port 70000", "--port must be a whole number from 0 to 65535"),
        ("serve --port 0 --log-level debug", "--log-level must be one of: warning, info"),
    ],
)
def test_a_wrong_argument_is_named(refusal, arguments, cause):
    assert cause in refusal(*arguments.split())
    assert refusal(*arguments.split(), CABINE_LANG="fr") != refusal(*arguments.split())


def test_users_text_is_neither_markup_nor_an_escape_code(cabine, refusal, tmp_path):
    text = (
        built_in_text("school").replace('"Lille"', '"[/red] :train:"').replace("School frame", r"\u001b[2J")
    )
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    table = cabine("routes", "mine.toml").stdout
    assert table.count("[/red] :train:") == 4
    assert r"\x1b[2J" in table
    assert r"[bold]\n\x1b.toml" in refusal("routes", "[bold]\n\x1b.toml")


def test_a_console_without_accents_still_gets_the_table(installed):
    assert r"Poste-\xe9cole" in installed("stations", CABINE_LANG="fr", PYTHONIOENCODING="ascii").stdout


@pytest.mark.parametrize("arguments", [["stations"], ["routes", "paris-nord-1", "--json"]])
def test_a_closed_pipe_is_quiet(installed, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        assert installed(*arguments, stdout=pipe, status=1).stderr == ""


def test_listing_stations_loads_neither_the_server_nor_the_simulation(installed):
    trace = installed("stations", "--json", PYTHONPROFILEIMPORTTIME="1").stderr
    imported = {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    assert "app.layout" in imported
    assert imported.isdisjoint({"fastapi", "sqlalchemy", "uvicorn", "rich.console", "app.simulation"})
