"""What a shift is started from. It is stored whole, so later changes to the files cannot alter a shift."""

from dataclasses import dataclass, replace
from pathlib import Path

from app.kernel.errors import InputError
from app.kernel.textfile import read_text
from app.kernel.tomlfile import line_of
from app.layout.catalogue import built_in_folder, built_in_text
from app.layout.loader import load_station
from app.layout.model import PlaceKind
from app.layout.station import Station
from app.simulation.aids import ALL_AIDS
from app.simulation.simulation import Simulation
from app.simulation.state import State, load_state
from app.training.exercise import Exercise, read_exercise
from app.training.lessons.dry_running import DryRun
from app.training.lessons.tutor import Tutor
from app.training.robot.robot import Robot
from app.training.timetables.clocktime import HOUR_MS
from app.training.timetables.generated import EXERCISE_TEXT, GENERATED, generate_timetable
from app.training.timetables.timetable import read_timetable
from app.world.traffic.movements import running_ms
from app.world.traffic.schedule import Timetable

EXERCISES_FOLDER = "exercises"
NOON_MS = 12 * HOUR_MS  # an empty station's clock
LEAD_MS = 30_000  # before the first train of a timetable that has no stated start
FIRST_ROWS = 20  # an arrival sets out before its time, so any of these may be that train


@dataclass(frozen=True, slots=True)
class Setup:
    station_text: str
    exercise_text: str = ""
    timetable_text: str = ""
    seed: int = 0

    def with_timetable(self, text: str) -> "Setup":
        """Someone's own timetable, in place of any exercise. Raises `InputError`, with the row."""
        read_timetable(text, load_station(self.station_text))
        return replace(self, exercise_text="", timetable_text=text)

    def with_generated_traffic(self) -> "Setup":
        """The exercise that every station has."""
        timetable_text = generate_timetable(load_station(self.station_text), self.seed)
        return replace(self, exercise_text=EXERCISE_TEXT, timetable_text=timetable_text)

    def with_exercise(self, text: str, folder: Path | None = None) -> "Setup":
        """`folder` is where a timetable that it names is kept. Raises `InputError`, with the line."""
        file = read_exercise(text).file
        if file.timetable and not (folder and Path(file.timetable).name == file.timetable):
            raise InputError("timetable_not_beside", line=line_of(text, ("timetable",)), name=file.timetable)
        timetable_text = (
            read_text(folder / file.timetable) if folder and file.timetable else file.timetable_csv
        )
        return replace(self, exercise_text=text, timetable_text=timetable_text)


def _exercise_texts(station_id: str) -> dict[str, str]:
    folder = built_in_folder(station_id) / EXERCISES_FOLDER
    return {path.stem: read_text(path) for path in sorted(folder.glob("*.toml"))} | {GENERATED: EXERCISE_TEXT}


def exercises_of(station_id: str) -> dict[str, Exercise]:
    exercises = {id: read_exercise(text) for id, text in _exercise_texts(station_id).items()}
    return dict(sorted(exercises.items(), key=lambda item: item[1].file.order))


def plain_setup(station_text: str, exercise_id: str | None, seed: int) -> Setup:
    """For a station that has no exercises of its own: empty, or with generated traffic."""
    if exercise_id not in (None, GENERATED):
        raise InputError("unknown_exercise", id=exercise_id, known=GENERATED)
    setup = Setup(station_text, seed=seed)
    return setup.with_generated_traffic() if exercise_id else setup


def built_in_setup(station_id: str, exercise_id: str | None, seed: int = 0) -> Setup:
    station_text = built_in_text(station_id)
    if exercise_id is None or exercise_id == GENERATED:
        return plain_setup(station_text, exercise_id, seed)
    texts = _exercise_texts(station_id)
    if exercise_id not in texts:
        raise InputError("unknown_exercise", id=exercise_id, known=", ".join(exercises_of(station_id)))
    folder = built_in_folder(station_id) / EXERCISES_FOLDER
    return Setup(station_text, seed=seed).with_exercise(texts[exercise_id], folder)


def open_simulation(setup: Setup, snapshot: str | None = None, *, watched: bool = True) -> Simulation:
    """A new simulation, or one taken up from its snapshot. Unwatched, its moments carry events alone."""
    station = load_station(setup.station_text)
    exercise = read_exercise(setup.exercise_text) if setup.exercise_text else None
    bookings = read_timetable(setup.timetable_text, station) if setup.timetable_text else ()
    timetable = Timetable(bookings, exercise.file.mean_lateness_s if exercise else 0)
    state = (
        load_state(snapshot) if snapshot else State.at_rest(station, _start_ms(station, exercise, timetable))
    )
    kind = _kind_for(exercise)
    simulation = kind(station, state, timetable, setup.seed, exercise.aids if exercise else ALL_AIDS)
    robot = Robot(simulation)
    simulation.seat_robot(robot.think, robot.on_red_window)
    if not snapshot:
        _begin(simulation, exercise)
    if isinstance(simulation, DryRun):
        simulation.disconnect()
    elif exercise and isinstance(simulation, Tutor):
        simulation.teach(exercise)
    elif watched:
        simulation.watch()
    return simulation


def _kind_for(exercise: Exercise | None) -> type[Simulation]:
    if exercise and exercise.file.steps:
        return Tutor
    return DryRun if exercise and exercise.file.dry_running else Simulation


def _begin(simulation: Simulation, exercise: Exercise | None) -> None:
    for line, command in exercise.script(simulation.now_ms) if exercise else ():
        try:
            simulation.submit(command, "")
        except InputError as error:
            error.line = line
            raise
    simulation.begin()


def _start_ms(station: Station, exercise: Exercise | None, timetable: Timetable) -> int:
    if exercise and exercise.start_ms is not None:
        return exercise.start_ms
    first_ms = [
        booking.time_ms
        - (running_ms(station, booking) if station.places[booking.origin].kind is PlaceKind.LINE else 0)
        for booking in timetable.bookings[:FIRST_ROWS]
    ]
    return max(0, min(first_ms) - LEAD_MS) if first_ms else NOON_MS
