import os
from importlib.metadata import version

import pytest

from app.layout.catalogue import built_in_text


def test_version(cabine):
    assert cabine("--version").stdout == f"cabine {version('cabine')}\n"


def test_help_is_in_the_users_language(cabine):
    assert "Lister les gares" in cabine("--help", CABINE_LANG="fr").stdout
    assert "List the built-in stations" in cabine("-h", CABINE_LANG="de").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["routes"], "STATION"), (["rotes"], "rotes"), (["serve", "--port", "70000"], "--port")],
)
def test_a_wrong_argument_is_named(cabine, arguments, cause):
    assert cause in cabine(*arguments, status=2).stderr.splitlines()[-1]


def test_users_text_is_neither_markup_nor_an_escape_code(cabine, refusal, tmp_path):
    text = (
        built_in_text("school").replace('"Lille"', '"[/red] :train:"').replace("School frame", r"\u001b[2J")
    )
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    table = cabine("routes", "mine.toml").stdout
    assert table.count("[/red] :train:") == 4
    assert r"\x1b[2J" in table
    assert r"[bold]\n\x1b.toml" in refusal("routes", "[bold]\n\x1b.toml")


def test_a_console_without_accents_still_gets_the_table(cabine):
    assert r"Poste-\xe9cole" in cabine("stations", CABINE_LANG="fr", PYTHONIOENCODING="ascii").stdout


@pytest.mark.parametrize("arguments", [["stations"], ["routes", "paris-nord-1", "--json"]])
def test_a_closed_pipe_is_quiet(cabine, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        assert cabine(*arguments, stdout=pipe, status=1).stderr == ""


def test_listing_stations_loads_neither_the_server_nor_the_simulation(cabine):
    trace = cabine("stations", "--json", PYTHONPROFILEIMPORTTIME="1").stderr
    imported = {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    assert "app.layout" in imported
    assert imported.isdisjoint({"fastapi", "sqlalchemy", "uvicorn", "rich.console", "app.simulation"})
