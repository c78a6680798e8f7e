"""Carries out a command that `checks` has passed."""

from app.frames.advice import advise
from app.frames.assistant import Assistant
from app.frames.frame import AnyFrame
from app.interlocking.box import Permission
from app.kernel.command import Command
from app.kernel.faults import Thing
from app.kernel.refusal import Refusal, refuse
from app.simulation import commands as do
from app.simulation.checks import routes_for
from app.world.mischief import Plan
from app.world.people import ground
from app.world.people.telephone import SIGNALLER
from app.world.trains.train import Train
from app.world.world import World


def act(command: Command, frame: AnyFrame, assistant: Assistant, world: World) -> Refusal | None:
    if isinstance(command, frame.commands):
        return frame.act(command)
    if isinstance(command, do.SetRoute):
        routes = routes_for(frame.station, command.origin, command.destination, command.levers)
        return assistant.set(advise(frame, routes)[0].route)
    if command.instructor_only:
        return _at_the_desk(command, frame, world)
    return _in_the_box(command, frame, world) or _on_the_telephone(command, world)


def _in_the_box(command: Command, frame: AnyFrame, world: World) -> Refusal | None:
    overrides = frame.interlocking.overrides
    match command:
        case do.Permit(kind=kind, id=id, on=True):
            if refusal := _ground_staff_object(world, Permission(kind), id):
                return refusal
            overrides.give_permit(Permission(kind), id)
        case do.Permit(kind=kind, id=id):
            overrides.end_permit(Permission(kind), id)
        case do.BreakSeal(kind=kind, id=id, reason=reason):
            overrides.break_seal(kind, id, reason)
        case do.Reseal(kind=kind, id=id):
            overrides.reseal(kind, id)
        case do.ResetBreaker(id=id):
            world.points.reset_breaker(id)
        case do.Wind(id=id):
            return frame.why_not_wound(id)
        case do.ReplaceFuse(id=id):
            world.points.replace_fuse(id)
        case do.FollowLesson():
            return refuse("no_lesson")
        case do.Describe(id=id, kind=kind):
            world.traffic.describe(id, kind)
    return None


def _ground_staff_object(world: World, kind: Permission, id: str) -> Refusal | None:
    station = world.context.station
    if kind is Permission.CROSSING:
        return ground.why_tail_fouls(station, world.track, station.sections[id])
    if kind is Permission.SECOND_TRAIN:
        return ground.why_no_second_train(world.track, station.places[id])
    if kind is Permission.LONG_TRAIN:
        return ground.why_no_long_train(world.track, station.signals[id])
    return None


def _on_the_telephone(command: Command, world: World) -> Refusal | None:
    trains = world.state.trains
    match command:
        case do.GiveOrder(train=id) | do.ConfirmOrder(train=id) if id not in trains:
            return refuse("not_here_yet", train=id)
        case do.GiveOrder(train=id, signal=signal):
            return world.crews.dictate(trains[id], world.context.station.signals[signal])
        case do.ConfirmOrder(train=id, correct=correct):
            return world.crews.confirm(trains[id], correct)
        case do.Wind(id=id, lie=lie):
            return world.staff.send(Thing.POINTS, id, lie)
        case do.CallLineman(kind=thing, id=id):
            return world.staff.send(thing, id)
        case do.Flag(id=id, on=on):
            world.lamps.flag(id, on)
        case do.Answer(id=id):
            world.telephone.answer(id)
        case do.AskForLevers(train=train, to=to, levers=levers):
            world.telephone.tell(SIGNALLER, "please_set", train=train, place=to, levers=", ".join(levers))
        case do.Say(to=to, train=train, cabin=cabin, text=text):
            world.telephone.speak(SIGNALLER, to, train, text, cabin)
    return None


def _at_the_desk(command: Command, frame: AnyFrame, world: World) -> Refusal | None:
    match command:
        case do.AddTrain(id=id, at=at, length_m=length_m, to=to, kind=kind, label=label):
            return world.traffic.add(Train(id, length_m, kind, label), world.context.station.places[at], to)
        case do.DelayTrain(id=id, seconds=seconds):
            return world.traffic.delay(id, seconds * 1000)
        case do.HoldTrain(id=id, on=on):
            return world.traffic.hold(id, on)
        case do.CancelTrain(id=id):
            return world.traffic.cancel(id)
        case do.InjectFault(kind=kind, id=id, at_ms=at_ms, when_train=when_train):
            return world.mischief.inject(Plan(kind, id, at_ms, when_train))
        case do.Repair(kind=kind, id=id):
            world.mischief.repair(kind, id)
        case do.RandomFaults(per_hour=per_hour, kinds=kinds, id=only_id):
            world.mischief.set_rate(per_hour, list(kinds), only_id)
        case do.SayAs(party=party, train=train, text=text):
            world.telephone.speak(party, SIGNALLER, train, text)
        case do.SwitchTimeLock(on=on):
            frame.interlocking.time_locks.switch(on)
    return None
