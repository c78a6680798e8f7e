"""`cabine import`: a RailJSON or TS2 file in; a station file, its exercise and a report out."""

import shlex
from pathlib import Path

from app.cli.terminal import language, phrase, print_line
from app.kernel.errors import InputError
from app.kernel.textfile import blaming, read_bytes
from app.layout.loader import load_station
from app.layout.model import PlaceKind
from app.training.setup import EXERCISES_FOLDER
from app.training.timetables.generated import GENERATED
from app.words import say
from app.workshop.importing import MAX_IMPORT_BYTES, exercise_text, import_layout


def import_file(source: Path, output: Path) -> None:
    with blaming(source):
        imported = import_layout(read_bytes(source, MAX_IMPORT_BYTES), source.stem)
    # Named after the station file, so that several imports can share a folder.
    name = "imported" if output.stem == GENERATED else output.stem
    exercise = output.parent / EXERCISES_FOLDER / f"{name}.toml"
    _write(output, imported.station_text, source)
    station = load_station(imported.station_text)
    counts = {
        "routes": len(station.routes),
        "points": sum(points.bladed for points in station.points.values()),
        "signals": len(station.signals),
        "platforms": len(station.places_of(PlaceKind.PLATFORM)),
    }
    print_line(phrase("imported", file=output, **counts))
    if imported.timetable_text:
        _write(exercise, exercise_text(imported.timetable_text), source)
        command = shlex.join(["cabine", "simulate", str(output), "--exercise", exercise.stem])
        print_line(phrase("imported_timetable", file=exercise, command=command))
    for remark in imported.report:
        print_line("")
        print_line(say(f"import.{remark.code}", language(), remark.facts))


def _write(path: Path, text: str, source: Path) -> None:
    with blaming(path):
        try:
            if path.exists() and path.samefile(source):
                raise InputError("output_is_input")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", newline="\n")
        except OSError as error:
            raise InputError("unwritable_output", cause=error.strerror) from error
