"""`cabine simulate`: the robot works a whole timetable, as fast as the machine allows."""

import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

from app.cli.terminal import language, phrase, print_json, print_line, print_table
from app.frames.catalogue import FRAMES
from app.kernel.errors import InputError
from app.kernel.textfile import blaming, read_text
from app.kernel.tomlfile import line_of
from app.layout.catalogue import read_station, station_path
from app.layout.loader import load_station
from app.training.exercise import read_exercise
from app.training.exercise_files import checked_setup
from app.training.setup import EXERCISES_FOLDER, Setup, open_simulation
from app.training.timetables.generated import GENERATED
from app.training.trial import Trial, run_with_robot
from app.words import say


def choose_setup(id_or_path: str, exercise_id: str | None, timetable: str | None, seed: int) -> Setup:
    station_file = station_path(id_or_path)
    with blaming(station_file):
        setup = Setup(read_station(station_file), seed=seed)
        station = load_station(setup.station_text)
        FRAMES[station.frame].at_rest(station)  # it checks the frame's own part of the file
    if timetable is not None:
        if exercise_id is not None:
            raise InputError("exercise_and_timetable")
        return _with_timetable(setup, Path(timetable))
    if exercise_id and exercise_id.lower().endswith(".toml"):
        return _with_own_exercise(setup, station.id, Path(exercise_id))
    return _with_exercise(setup, station_file.parent / EXERCISES_FOLDER, exercise_id)


def _with_timetable(setup: Setup, path: Path) -> Setup:
    with blaming(path):
        return setup.with_timetable(read_text(path))


def _with_exercise(setup: Setup, folder: Path, exercise_id: str | None) -> Setup:
    """A user's station keeps its exercises beside it, as a built-in one does."""
    files = {path.stem: path for path in sorted(folder.glob("*.toml"))}
    if exercise_id == GENERATED or not (files or exercise_id):
        return setup.with_generated_traffic()
    if not files:
        raise InputError("no_exercises", folder=folder)
    if exercise_id is None:
        raise InputError("nothing_to_simulate", known=", ".join([*files, GENERATED]))
    if exercise_id not in files:
        raise InputError("unknown_exercise", id=exercise_id, known=", ".join([*files, GENERATED]))
    return _with_exercise_file(setup, files[exercise_id])


def _with_own_exercise(setup: Setup, station_id: str, path: Path) -> Setup:
    with blaming(path):
        text = read_text(path)
        file = read_exercise(text).file
        if file.station not in (None, station_id):
            raise InputError(
                "exercise_of_other_station", line=line_of(text, ("station",)), station=file.station
            )
        if not file.timetable:
            return checked_setup(setup, text)
    return _with_exercise_file(setup, path)


def _with_exercise_file(setup: Setup, path: Path) -> Setup:
    with blaming(path):
        text = read_text(path)
        setup, name = setup.with_exercise(text, path.parent), read_exercise(text).file.timetable
    if name:
        _with_timetable(setup, path.parent / name)  # so that a mistake in it is blamed on that file
    with blaming(path):
        open_simulation(setup, watched=False)
    return setup


def run_trial(setup: Setup, as_json: bool) -> None:
    started_s = time.process_time()
    trial = run_with_robot(setup)
    print_trial(trial, round(time.process_time() - started_s, 3), as_json)


def print_trial(trial: Trial, cpu_s: float, as_json: bool) -> None:
    if as_json:
        print_json({"cpu_s": cpu_s, **asdict(trial)})
        return
    figures = {
        "simulated": _hours_minutes_seconds(trial.simulated_s),
        "cpu": _seconds(cpu_s),
        "movements": str(trial.movements),
        "completed": str(trial.completed),
        "diverted": str(trial.diverted),
        "mean_delay": _seconds(trial.mean_delay_s),
        "incidents": str(len(trial.incidents)),
        "digest": trial.digest,
    }
    print_table(("", ""), [(phrase(f"trial.{name}"), figure) for name, figure in figures.items()])
    if trial.incidents:
        print_line("")
        headings = [phrase(f"column.{name}") for name in ("time", "incident", "trains", "place")]
        print_table(headings, map(_incident_as_row, trial.incidents))


def _incident_as_row(incident: dict[str, Any]) -> tuple[str, ...]:
    clock = time.strftime("%H:%M:%S", time.gmtime(incident["time_ms"] // 1000))
    name = say(f"incident.{incident['kind']}", language())
    return clock, name, ", ".join(incident["trains"]), incident["at"]["id"]


def _hours_minutes_seconds(duration_s: float) -> str:
    minutes, seconds = divmod(round(duration_s), 60)
    return f"{minutes // 60} h {minutes % 60:02} min {seconds:02} s"


def _seconds(duration_s: float) -> str:
    return f"{duration_s:.1f} s".replace(".", phrase("decimal_mark"))
