"""Whether a command names things that exist. Nothing here changes anything."""

from collections.abc import Collection

from app.frames.catalogue import AnyFrameCommand
from app.frames.frame import AnyFrame
from app.interlocking.box import Permission
from app.interlocking.overrides import permission_buttons
from app.kernel.command import Command
from app.kernel.errors import InputError
from app.kernel.faults import BUZZER, SUPPLY, Fault, Thing
from app.layout.model import PlaceKind, Route
from app.layout.station import Station
from app.simulation import commands as do
from app.world.mischief import victims
from app.world.traffic.movements import ways
from app.world.world import World


def check(command: Command, frame: AnyFrame, world: World) -> None:
    """Raises `InputError`."""
    station = world.context.station
    match command:
        case _ if isinstance(command, frame.commands):
            frame.check(command)
        case _ if isinstance(command, AnyFrameCommand):
            raise InputError("not_in_this_box", id=command.do)
        case do.SetRoute():
            routes_for(station, command.origin, command.destination, command.levers)
        case do.Permit(kind=kind, id=id):
            if kind not in frame.permissions:
                raise InputError("not_in_this_box", id=f"{command.do} {kind}")
            _among(id, permission_buttons(station, Permission(kind)), "no_such_button", kind=kind)
        case do.BreakSeal(kind="signal") | do.Reseal(kind="signal") if not frame.signal_releases:
            raise InputError("not_in_this_box", id=f"{command.do} signal")
        case do.BreakSeal(kind=kind, id=id) | do.Reseal(kind=kind, id=id) | do.CallLineman(kind=kind, id=id):
            _check_thing(world, Thing(kind), id)
        case do.Wind(id=id, lie=lie):
            _check_fault(world, Fault.POINTS_JAMMED, id)
            _among(lie, station.points[id].lies, "unknown_lie")
        case do.ResetBreaker(id=id):
            _check_fault(world, Fault.POINTS_BREAKER, id)
        case do.ReplaceFuse(id=id):
            _check_fault(world, Fault.POINTS_FUSE, id)
        case do.Flag(id=id):
            _check_thing(world, Thing.SIGNAL, id)
        case do.GiveOrder(train=train, signal=signal):
            _check_thing(world, Thing.TRAIN, train)
            _check_thing(world, Thing.SIGNAL, signal)
        case do.ConfirmOrder(train=id) | do.DelayTrain(id=id) | do.HoldTrain(id=id) | do.CancelTrain(id=id):
            _check_thing(world, Thing.TRAIN, id)
        case do.AskForLevers(train=train, to=to, levers=levers):
            _check_thing(world, Thing.TRAIN, train)
            _among(to, station.places, "unknown_place")
            for lever in levers:
                _check_thing(world, Thing.LEVER, lever)
        case do.Say(cabin=str(id)) if id not in station.cabins:
            raise InputError("unknown_cabin", id=id)
        case do.Answer(id=id):
            _among(id, [message.id for message in world.state.telephone.messages], "unknown_call")
        case do.Describe(id=id):
            _among(
                id, [line.id for line in station.places_of(PlaceKind.LINE) if line.outbound], "not_outbound"
            )
        case do.AddTrain(at=at, to=to):
            origins = [place.id for place in station.places.values() if place.ends_routes and place.inbound]
            _among(at, origins, "not_an_origin")
            if to is not None:
                routes_for(station, at, to)
                _among(
                    to, [place.id for place in station.places.values() if place.ends_routes], "unknown_place"
                )
        case do.InjectFault(kind=kind, id=id):
            # A fault may lie in wait for a train that the instructor has yet to add.
            if kind.strikes is not Thing.TRAIN or command.when_train != id:
                _check_fault(world, kind, id)
        case do.Repair(kind=kind, id=id):
            planned = [(plan.kind, plan.id) for plan in world.state.mischief.planned]
            if (kind, id) not in (*world.state.faults, *planned):
                _check_fault(world, kind, id)
        case do.RandomFaults(id=str(id), kinds=kinds):
            if not any(id in victims(station, kind) for kind in kinds or Fault) and not world.knows_train(id):
                raise InputError("nothing_to_strike", id=id)
        case do.HandToRobot(positions=positions):
            for position in positions:
                _among(position, station.positions, "unknown_position")


def routes_for(
    station: Station, origin: str, destination: str, levers: list[str] | None = None
) -> tuple[Route, ...]:
    for place in (origin, destination):
        _among(place, station.places, "unknown_place")
    routes = ways(station, origin, destination)
    if not routes:
        raise InputError("no_such_move", origin=origin, destination=destination)
    routes = tuple(
        route
        for route in routes
        if levers is None
        or set(station.levers_on(route)) in (set(levers), set())
        or set(station.handles_on(route)) == set(levers)
    )
    if not routes:
        raise InputError(
            "not_a_route", origin=origin, destination=destination, levers=", ".join(levers or ())
        )
    return routes


def _check_thing(world: World, thing: Thing, id: str) -> None:
    station = world.context.station
    known: dict[Thing, Collection[str]] = {
        Thing.POINTS: station.points,
        Thing.SECTION: station.sections,
        Thing.SIGNAL: station.signals,
        Thing.LEVER: station.levers,
        Thing.BOX: (BUZZER, SUPPLY),
    }
    if thing is Thing.TRAIN:
        exists = world.knows_train(id)
    elif thing is Thing.LINE:
        exists = id in station.places and station.places[id].kind is PlaceKind.LINE
    else:
        exists = id in known[thing]
    if not exists:
        raise InputError("unknown_thing", thing=thing, id=id)


def _check_fault(world: World, fault: Fault, id: str) -> None:
    _check_thing(world, fault.strikes, id)
    if fault.strikes is Thing.TRAIN:
        return
    if not (liable := victims(world.context.station, fault)):
        raise InputError("nothing_fails_so", fault=fault)
    _among(id, liable, "cannot_fail_so", fault=fault)


def _among(id: str, known: Collection[str], code: str, **facts: str) -> None:
    if id not in known:
        listed = ", ".join(known) if len(known) <= 30 else ", ".join(list(known)[:30]) + "…"
        raise InputError(code, line=None, source=None, id=id, known=listed, **facts)
