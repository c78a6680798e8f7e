import json
import re

import pytest

from app.cli.trials import print_trial
from app.layout.catalogue import built_in_text
from app.training.trial import Trial

TIMETABLE = "Train;Heure;De;Vers\r\n1;7h05;Lille;II\r\n2;7h20;IV;Calais\r\n"
EXERCISE = 'format = 1\nname = "Mine"\ntimetable = "mine.csv"\n'


@pytest.fixture(autouse=True)
def own_files(tmp_path):
    (tmp_path / "mine.toml").write_text(built_in_text("school"), encoding="utf-8")
    (tmp_path / "mine.csv").write_bytes(TIMETABLE.encode("utf-8-sig"))


def test_the_robot_completes_an_exercise(cabine):
    trial = json.loads(cabine("simulate", "school", "--exercise", "starter", "--json").stdout)
    assert {"simulated_s", "cpu_s", "mean_delay_s", "digest"} <= set(trial)
    assert trial["completed"] == trial["movements"] > 0
    assert trial["incidents"] == []


def test_incidents_are_listed_under_the_figures(capsys, monkeypatch):
    monkeypatch.setenv("CABINE_LANG", "en")
    at = {"kind": "section", "id": "z7"}
    collision = {"kind": "collision", "time_ms": 25 * 3_600_000, "trains": ["79", "81"], "at": at}
    print_trial(Trial(3725, 2, 0, 0, 0, [collision], "digest"), cpu_s=0.1, as_json=False)
    printed = capsys.readouterr().out
    assert "1 h 02 min 05 s" in printed
    assert re.search(r"^01:00:00 +[Cc]ollision +79, 81 +z7$", printed, re.MULTILINE)


def test_the_digest_depends_on_the_seed_and_not_on_the_process(cabine, installed):
    def digest(run, seed, **variables):
        arguments = "simulate", "paris-nord-1", "--exercise", "peak-hour", "--seed", seed, "--json"
        return json.loads(run(*arguments, **variables).stdout)["digest"]

    # This process has a hash seed of its own, and has run other things before.
    assert digest(installed, 1, PYTHONHASHSEED="1935") == digest(cabine, 1) != digest(cabine, 2)


@pytest.mark.parametrize("station", ["school", "mine.toml"])
def test_ones_own_timetable(cabine, station):
    table = cabine("simulate", station, "--timetable", "mine.csv").stdout
    assert re.search(r"^Movements +2\nCompleted +2$", table, re.MULTILINE)


def test_ones_own_station_keeps_its_exercises_beside_it(cabine, refusal, tmp_path):
    arguments = "simulate", "mine.toml", "--exercise", "morning"
    assert "no exercises in the folder “exercises”" in refusal(*arguments)
    (tmp_path / "exercises").mkdir()
    (tmp_path / "exercises" / "morning.toml").write_text(EXERCISE, encoding="utf-8")
    assert "exercises/mine.csv: There is no such file" in refusal(*arguments)
    (tmp_path / "mine.csv").rename(tmp_path / "exercises" / "mine.csv")
    assert json.loads(cabine(*arguments, "--json").stdout)["completed"] == 2


def test_an_exercise_file_runs_at_its_own_station_only(cabine, refusal, tmp_path):
    text = f"format = 1\nname = 'Mine'\nstation = 'school'\ntimetable_csv = '''{TIMETABLE}'''"
    (tmp_path / "friday.toml").write_bytes(text.encode())
    assert (
        json.loads(cabine("simulate", "school", "--exercise", "friday.toml", "--json").stdout)["completed"]
        == 2
    )
    said = refusal("simulate", "hirson-2", "--exercise", "friday.toml")
    assert "friday.toml, line 3: This exercise is for the station “school”" in said


def test_a_mistake_in_a_timetable_names_the_file_and_the_row(refusal, tmp_path):
    (tmp_path / "mine.csv").write_text(TIMETABLE.replace("Calais", "Brest"), encoding="utf-8")
    assert re.match(
        "cabine: mine.csv, row 3: .*Brest", refusal("simulate", "school", "--timetable", "mine.csv")
    )


def test_a_mistake_in_the_station_is_not_blamed_on_the_timetable(refusal, tmp_path):
    (tmp_path / "mine.toml").write_text("format =", encoding="utf-8")
    assert refusal("simulate", "mine.toml", "--timetable", "mine.csv").startswith("cabine: mine.toml, line 1")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ([], "--exercise with one of .*starter"),
        (["--exercise", "../station"], r"\.\./station.*starter"),
        (["--exercise", "starter", "--timetable", "mine.csv"], "not both"),
    ],
)
def test_exactly_one_known_thing_to_run_is_needed(refusal, options, said):
    assert re.search(said, refusal("simulate", "school", *options))
