"""An exercise as one file that needs nothing beside it: checked, written, and made from a shift."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from app.kernel.errors import InputError
from app.kernel.faults import Fault, Thing
from app.kernel.textfile import MAX_FILE_BYTES
from app.kernel.tomlfile import line_of
from app.kernel.tomlwriting import toml, toml_lines
from app.layout.catalogue import built_in_text, is_built_in
from app.layout.loader import load_station
from app.layout.station import Station
from app.simulation.commands import InjectFault
from app.training.exercise import FORMAT, Exercise, ExerciseFile, FaultEntry, read_exercise
from app.training.setup import Setup, open_simulation
from app.training.timetables.clocktime import spell_time
from app.training.timetables.timetable import read_timetable
from app.world.mischief import MAX_PLANNED, Plan

TIMETABLE_KEY = "timetable_csv"

_FIRST_KEY = re.compile(r"^\s*(format|name|station)\s*=", re.MULTILINE)


def is_exercise(name: str, text: str) -> bool:
    """As against a timetable. Windows may have hidden a `.txt` after its name."""
    return name.lower().endswith(".toml") or bool(_FIRST_KEY.search(text))


def station_text_of(text: str, fallback: str | None = None) -> str:
    """The station that the file names, or else the built-in one that the user chose beside it."""
    station_id = read_exercise(text).file.station or fallback
    if station_id is None:
        raise InputError("missing_key", line=1, key="station")
    try:
        return built_in_text(station_id)
    except InputError as error:
        error.line = line_of(text, ("station",))
        raise


def checked_setup(setup: Setup, text: str) -> Setup:
    """With someone's own exercise, tried out now: a class must not fail as its first trainee joins."""
    setup, exercise = setup.with_exercise(text), read_exercise(text)
    if exercise.file.examination and (exercise.file.steps or exercise.file.dry_running):
        raise InputError("examination_with_tuition", line=line_of(text, ("examination",)))
    try:
        trains = trains_of(setup)
    except InputError as error:
        error.source = TIMETABLE_KEY  # its rows are counted from there, and not from the top of the file
        raise
    _check_triggers(exercise, trains, open_simulation(setup, watched=False).now_ms)
    return setup


def trains_of(setup: Setup) -> list[str]:
    """The numbers in its timetable, in order of time."""
    if not setup.timetable_text:
        return []
    bookings = read_timetable(setup.timetable_text, load_station(setup.station_text))
    return list(dict.fromkeys(booking.train for booking in bookings))


def _check_triggers(exercise: Exercise, trains: list[str], start_ms: int) -> None:
    """Each of these would pass in silence, and the fault would never come, or come at once."""
    for index, fault in enumerate(exercise.file.faults):
        at_ms = exercise.fault_time_ms(index, start_ms)
        if at_ms is not None and at_ms < start_ms:
            line = line_of(exercise.text, ("faults", index, "at"))
            raise InputError("fault_before_start", line=line, at=fault.at, start=spell_time(start_ms))
        if trains and fault.when_train and fault.when_train not in trains:
            line = line_of(exercise.text, ("faults", index, "when_train"))
            raise InputError("train_not_booked", line=line, train=fault.when_train)


def write_exercise(file: ExerciseFile) -> str:
    """What is as it would be by default is left out, and the long timetable comes last."""
    keys: dict[str, Any] = file.model_dump(mode="json", exclude_defaults=True, by_alias=True)
    timetable = keys.pop(TIMETABLE_KEY, "")
    lines = []
    for key, value in keys.items():
        if isinstance(value, list):
            lines += [f"{key} = [", *(f"  {toml(row)}," for row in value), "]"]
        else:
            lines.append(f"{key} = {toml(value)}")
    if timetable:
        lines.append(f"{TIMETABLE_KEY} = {toml_lines(timetable)}")
    text = "\n".join(lines) + "\n"
    if len(text.encode()) > MAX_FILE_BYTES:
        raise InputError("file_too_large", limit=MAX_FILE_BYTES // 1000)
    return text


def check_built_in(station: Station) -> None:
    if not is_built_in(station):
        raise InputError("exercise_of_own_station")


def self_contained(setup: Setup) -> ExerciseFile:
    """The exercise of a setup, or a plain one where it has none."""
    station = load_station(setup.station_text)
    check_built_in(station)
    plain = ExerciseFile.model_validate({"format": FORMAT, "name": station.name})
    file = read_exercise(setup.exercise_text).file if setup.exercise_text else plain
    whole = {"station": station.id, "timetable": None, TIMETABLE_KEY: setup.timetable_text, "order": 0}
    return file.model_copy(update=whole)


@dataclass(frozen=True, slots=True)
class Saved:
    file: ExerciseFile
    left_out: int  # faults of trains that are not in the timetable, and those beyond the limit


def with_faults_of_shift(
    setup: Setup, struck: Iterable[Plan], ordered: Iterable[InjectFault], start_ms: int, *, time_lock: bool
) -> Saved:
    """`struck` has every fault that came or is yet to, and `ordered` those sent from the desk.

    One that waited for a train waits for it again. The rest keep their times, also those that chance drew.
    """
    file, trains = self_contained(setup), trains_of(setup)
    triggers: dict[tuple[Fault, str], list[str]] = {}
    asked_for: list[FaultEntry | InjectFault] = [*file.faults, *ordered]
    for asked in asked_for:
        if asked.when_train in trains and asked.when_train:
            triggers.setdefault((asked.kind, asked.id), []).append(asked.when_train)
    entries, plans = [], list(struck)
    for plan in plans:
        waiting = triggers.get((plan.kind, plan.id))
        train = plan.when_train or (waiting.pop(0) if waiting else None)
        needed = {train, plan.id if plan.kind.strikes is Thing.TRAIN else None} - {None}
        if needed <= set(trains):
            timed = not train and plan.at_ms is not None and plan.at_ms >= start_ms + 1000
            at = spell_time(plan.at_ms) if timed and plan.at_ms else None
            entries.append(FaultEntry(kind=plan.kind, id=plan.id, at=at, when_train=train))
    kept = entries[:MAX_PLANNED]
    changes = {"faults": kept, "random_faults": None, "time_lock": time_lock}
    untaught: dict[str, Any] = {"lesson": None, "steps": [], "dry_running": False}
    return Saved(file.model_copy(update=changes | untaught), len(plans) - len(kept))
