"""The robot alone in the same box: the same start and seed, and the instructor's commands at their times."""

from collections.abc import Sequence
from contextlib import suppress

from app.kernel.command import Command
from app.kernel.errors import InputError
from app.simulation import commands as do
from app.training.assessment.assessor import Assessor
from app.training.assessment.results import Assessment
from app.training.setup import Setup, open_simulation

STRIDE_MS = 60_000

# Those of the instructor's commands that change the railway.
SCRIPTED = (
    do.AddTrain,
    do.DelayTrain,
    do.HoldTrain,
    do.CancelTrain,
    do.InjectFault,
    do.Repair,
    do.RandomFaults,
    do.SwitchTimeLock,
)

Script = Sequence[tuple[int, Command]]


def assess_robot(setup: Setup, snapshot: str, script: Script, end_ms: int) -> Assessment:
    simulation = open_simulation(setup, snapshot, watched=False)
    assessor = Assessor(setup, snapshot, {})

    def run_to(time_ms: int) -> None:
        while (due_ms := simulation.next_due_ms()) is not None and due_ms <= time_ms:
            for moment in simulation.run_until(min(due_ms + STRIDE_MS, time_ms)):
                assessor.hear(moment.time_ms, moment.events)
        simulation.run_until(time_ms)

    take_over = do.HandToRobot(positions=list(simulation.station.positions))
    for time_ms, command in ((simulation.now_ms, take_over), *script):
        run_to(time_ms)
        with suppress(InputError):  # about a train that the robot has already seen off
            assessor.hear(time_ms, simulation.execute(command).moment.events)
    run_to(end_ms)
    return assessor.close(end_ms)
