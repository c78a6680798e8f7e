"""Whose command it is, where several signallers share the frame (PN-2)."""

from app.frames.advice import advise
from app.frames.frame import AnyFrame
from app.kernel.command import Command
from app.simulation import commands as do
from app.simulation.checks import routes_for


def positions_for(frame: AnyFrame, command: Command) -> list[frozenset[str]]:
    """The sender needs one position out of each set."""
    station = frame.station
    if isinstance(command, do.SetRoute):
        routes = routes_for(station, command.origin, command.destination, command.levers)
        levers = [station.levers[stroke.leg.lever] for stroke in advise(frame, routes)[0].strokes]
        return [frozenset({id}) for id in dict.fromkeys(lever.position for lever in levers)]
    positions = positions_over(frame, command)
    return [positions] if positions else []


def positions_over(frame: AnyFrame, command: Command) -> frozenset[str]:
    """The positions that have a lever over the thing that a command acts on. Empty if it is anyone's."""
    if isinstance(command, frame.commands):
        return frame.positions_for(command)
    station, legs = frame.station, frame.station.legs.values()
    match command:
        case do.Wind(id=id) | do.ResetBreaker(id=id) | do.ReplaceFuse(id=id):
            levers = [leg.lever for leg in legs if id in leg.lies]
        case do.Permit(kind="second_train") if keeper := frame.platform_keeper():
            return frozenset({keeper})
        case do.Permit(kind="set_back" | "second_train", id=id):
            levers = [leg.lever for leg in station.places[id].arrivals]
        case (
            do.Permit(kind="crossing", id=id)
            | do.BreakSeal(kind="section", id=id)
            | do.Reseal(kind="section", id=id)
        ):
            levers = [leg.lever for leg in legs if id in leg.sections + leg.berth]
        case do.Permit(id=id) | do.BreakSeal(id=id) | do.Reseal(id=id) | do.GiveOrder(signal=id):
            levers = [leg.lever for leg in station.signals[id].legs]
        case do.Say(cabin=str(id)):
            return frozenset(station.cabins[id].positions)
        case _:
            levers = []
    return frozenset(station.levers[lever].position for lever in levers)
