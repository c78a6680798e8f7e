"""The one place where box and world are joined: who hears each event, and who answers each timer."""

from collections.abc import Callable

from app.frames.assistant import Assistant
from app.frames.frame import AnyFrame, Listeners
from app.kernel.agenda import Timer
from app.kernel.events import MOVEMENT_ENDS, Happened
from app.world.world import World

Timers = dict[Timer, Callable[[str], None]]


def listeners(frame: AnyFrame, world: World) -> Listeners:
    box, running, traffic, crews = frame.interlocking, world.running, world.traffic, world.crews
    approaches = traffic.approaches
    on_fault = (
        world.points.on_fault,
        world.circuits.on_fault,
        world.lamps.on_fault,
        world.supply.on_fault,
        running.on_fault,
        crews.on_fault,
    )
    heard: Listeners = {
        # From the box to the world
        Happened.PLANE_SET: (box.on_plane_set, world.points.on_plane_set),
        Happened.BREAKER_RESET: (world.points.on_breaker_reset,),
        Happened.MOTOR_SWITCHED: (world.points.on_motor_switched,),
        Happened.SIGNAL_COMMANDED: (world.lamps.on_commanded,),
        Happened.LINE_CLAIMED: (approaches.on_line_claim,),
        Happened.LINE_FREED: (approaches.on_line_claim,),
        # From the world to the box, and to whoever stands by the line
        Happened.POINTS_DETECTED: (box.on_detection,),
        Happened.DETECTION_LOST: (box.on_detection,),
        Happened.SECTION_OCCUPIED: (box.on_section_occupied,),
        Happened.SECTION_CLEARED: (box.on_section_cleared,),
        Happened.SIGNAL_PROVED: (box.on_proof, running.on_lineside_change),
        Happened.PROOF_LOST: (box.on_proof, running.on_lineside_change),
        Happened.ALARM_RAISED: (box.on_alarm,),
        Happened.ALARM_ENDED: (box.on_alarm,),
        Happened.SUPPLY_CHANGED: (box.on_supply, world.points.on_supply, world.lamps.on_supply),
        # Within the box
        Happened.PERMIT_GIVEN: (box.on_override,),
        Happened.PERMIT_ENDED: (box.on_override,),
        Happened.SEAL_BROKEN: (box.on_override,),
        Happened.ROAD_BARRED: (box.on_override,),
        Happened.ROAD_UNBARRED: (box.on_override,),
        Happened.RESEALED: (box.on_override,),
        # Within the world
        Happened.FLAG_POSTED: (running.on_lineside_change,),
        Happened.FLAG_WITHDRAWN: (running.on_lineside_change,),
        Happened.BLADES_OPENED: (world.hazards.on_blades_opened,),
        Happened.BLADES_CLOSED: (running.on_lineside_change,),
        Happened.TRAIN_STARTED: (crews.on_train_started,),
        Happened.TRAIN_STOPPED: (traffic.on_train_stopped, crews.on_train_standing),
        Happened.TRAIN_ENTERED: (traffic.on_train_entered, box.on_wheels_seen),
        Happened.TRAIN_VACATED: (approaches.on_train_vacated,),
        Happened.TRAIN_PASSED: (traffic.on_train_passed, crews.on_train_passed, box.on_passing_seen),
        Happened.TRAIN_ARRIVED: (traffic.platforms.on_train_arrived,),
        Happened.TRAIN_CHANGED: (
            running.on_train_changed,
            crews.on_train_standing,
            world.mischief.on_train_changed,
        ),
        Happened.TRAIN_DIVIDED: (traffic.on_train_divided, crews.on_train_divided),
        Happened.TRAIN_LEFT: (traffic.on_train_removed, crews.on_train_gone),
        Happened.TRAIN_REMOVED: (traffic.on_train_removed, crews.on_train_gone, running.on_train_removed),
        Happened.FAULT_BEGAN: (traffic.on_fault_began, *on_fault),
        Happened.FAULT_ENDED: (*on_fault, approaches.on_any_change),
        **dict.fromkeys(MOVEMENT_ENDS, (traffic.platforms.on_movement_ended, approaches.on_any_change)),
        Happened.INCIDENT: (crews.on_incident,),
    }
    for kind in Happened:
        if kind.startswith("train_") and kind not in (Happened.TRAIN_PASSED, Happened.TRAIN_ANNOUNCED):
            heard[kind] = (*heard.get(kind, ()), world.track.on_train_event)
    for kind, own in (*frame.listeners().items(), *_in_the_yard(world).items(), *_at_the_hump(world).items()):
        heard[kind] = (*heard.get(kind, ()), *own)
    return heard


def _in_the_yard(world: World) -> Listeners:
    if not (shunter := world.shunter):
        return {}
    return {
        Happened.SIDING_HELD: (shunter.on_manette,),
        Happened.TRAIN_ENTERED: (shunter.on_train_entered,),
        **dict.fromkeys((Happened.TRAIN_LEFT, Happened.TRAIN_REMOVED), (shunter.on_train_gone,)),
    }


def _at_the_hump(world: World) -> Listeners:
    if not (foreman := world.foreman):
        return {}
    return {
        Happened.PACE_WHISTLED: (foreman.on_whistle, world.running.on_lineside_change),
        **dict.fromkeys((Happened.LINE_CLAIMED, Happened.MOVEMENT_CHANGED), (foreman.on_traffic,)),
        Happened.TRAIN_ENTERED: (foreman.on_train_entered,),
        Happened.TRAIN_STOPPED: (foreman.on_train_stopped,),
        Happened.TRAIN_CHANGED: (foreman.on_train_changed,),
    }


def timers(frame: AnyFrame, assistant: Assistant, world: World) -> Timers:
    return {
        Timer.TIME_LOCK: frame.interlocking.time_locks.end,
        Timer.SIGNAL_DUE: frame.interlocking.signalling.time_is_up,
        Timer.ASSIST: assistant.try_again,
        **frame.timers(),
        Timer.SIGNAL_MOVES: world.lamps.stroke_ends,
        Timer.BLADES: world.points.stroke_ends,
        Timer.BREAKER: world.points.breaker_trips,
        Timer.FLICKER: world.circuits.flicker,
        Timer.BATTERY: world.supply.drain,
        Timer.TRAIN: world.running.reach_mark,
        Timer.DRIVER_RINGS: world.crews.ring_in,
        Timer.READ_BACK: world.crews.read_back,
        Timer.ERRAND: world.staff.finish,
        **({Timer.SHUNTER: world.shunter.reach_points} if world.shunter else {}),
        **({Timer.DRAW_OUT: world.foreman.draw_out} if world.foreman else {}),
        Timer.MOVEMENT: world.traffic.advance,
        Timer.PLANNED_FAULT: world.mischief.time_comes,
        Timer.RANDOM_FAULT: world.mischief.strike_at_random,
    }
