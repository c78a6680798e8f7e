"""Whether a lesson names only what its station has."""

from collections.abc import Collection

from app.kernel.errors import InputError
from app.kernel.tomlfile import line_of
from app.layout.station import Station
from app.simulation.commands import AddTrain
from app.simulation.simulation import Simulation
from app.training.exercise import Exercise
from app.training.lessons.file import Step


def check_lesson(exercise: Exercise, simulation: Simulation) -> None:
    """Raises `InputError`, with the step's line."""
    steps = exercise.file.steps
    if not steps[-1].is_read:
        raise InputError("lesson_ends_with_task", line=line_of(exercise.text, ("steps", len(steps) - 1)))
    trains = {command.id for step in steps for command in step.send if isinstance(command, AddTrain)}
    trains.update(booking.train for booking in simulation.world.traffic.schedule.timetable.bookings)
    tables = Simulation.view(simulation)  # without the lesson's own
    for index, step in enumerate(steps):
        try:
            _check_names(step, simulation.station, trains, tables)
            _check_commands(step, simulation, trains)
        except InputError as error:
            error.line = line_of(exercise.text, ("steps", index))
            raise


def _check_commands(step: Step, simulation: Simulation, trains: set[str]) -> None:
    for command in filter(None, (*step.send, *step.levers, step.use)):
        try:
            simulation.check(command)
        except InputError as error:
            if error.facts.get("thing") != "train" or error.facts["id"] not in trains:  # it is yet to come
                raise


def _check_names(step: Step, station: Station, trains: set[str], tables: Collection[str]) -> None:
    known: dict[str, Collection[str]] = {
        "lever": station.levers,
        "signal": station.signals,
        "points": station.points,
        "section": station.sections,
        "place": station.places,
        "train": trains,
        "table": tables,
    }
    named = [
        *step.look,
        *(f"train {id}" for id in step.traffic),
        *([f"train {step.signal.train}", *(f"place {id}" for id in step.signal.to)] if step.signal else ()),
        *(f"table {name}" for name in step.shows | step.lacks | step.unless),
    ]
    for name in named:
        kind, _, id = name.partition(" ")
        if kind in known and id not in known[kind]:
            raise InputError("lesson_names_nothing", name=name)
