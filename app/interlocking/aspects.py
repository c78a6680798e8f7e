"""What a signal should show. Reading one changes nothing: `signalling` acts on the result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile

from app.interlocking.box import Box, Call, Lock, Permission, ends_block
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Aspect, Leg, PlaceKind, Signal, SignalKind


@dataclass(slots=True)
class Reading:
    signal: Signal
    chain: list[Leg]  # the locked legs that it reads over
    lock: Lock  # that of the first
    aspect: Aspect = Aspect.STOP
    reason: Refusal | None = None  # why it stays at stop although it is called
    into_occupied: bool = False
    lifted: list[str] = field(default_factory=list)
    permits: list[tuple[Permission, str]] = field(default_factory=list)  # those that opening will use up

    @property
    def sections(self) -> list[str]:
        """The track circuits that it covers, in the order of travel."""
        return [section for leg in self.chain for section in (*leg.sections, *leg.berth)]


Condition = Callable[[Box, Reading], Refusal | None]


def read(box: Box, signal: Signal) -> Reading:
    first = box.held(signal.legs) or box.locked(signal.legs)
    reading = (
        Reading(signal, box.chain_from(first), box.lock_of(first)) if first else Reading(signal, [], Lock())
    )
    if not box.state.powered:
        return reading
    if signal.id in box.state.released_signals:
        reading.aspect = Aspect.SHUNT if signal.kind is SignalKind.GROUND else Aspect.WARNING
    elif signal.id in box.state.humping:
        reading.aspect = Aspect.SHUNT
    elif signal.kind is SignalKind.DISTANT:
        reading.aspect = _distant_aspect(box, signal)
    elif signal.kind is SignalKind.BLOCK:
        reading.aspect = Aspect.STOP if box.first_occupied(signal.block) else Aspect.CLEAR
    elif reading.lock.call and reading.lock.thrown and not reading.lock.put_back:
        reading.reason = next(filter(None, (condition(box, reading) for condition in CONDITIONS)), None)
        if not reading.reason:
            reading.aspect = _aspect(box, reading)
    elif reading.lock.call and reading.lock.put_back and first and not reading.lock.used:
        reading.reason = refuse("put_back", signal=signal.id, lever=first.lever)
    return reading


def _distant_aspect(box: Box, signal: Signal) -> Aspect:
    """AS-6: a free distant follows its manette. BD-3: another waits for the signal that it announces."""
    ahead = signal.announces
    is_free_to = not ahead or (box.is_open(ahead) and box.state.proved[ahead.id] not in (Aspect.STOP, None))
    return Aspect.CLEAR if is_free_to and signal.id in box.state.called_distants else Aspect.STOP


def route_complete(box: Box, reading: Reading) -> Refusal | None:
    """Every lever of the route is over, as far as the next main signal, a platform or a line."""
    id, last = reading.signal.id, reading.chain[-1]
    for leg in reading.chain[1:]:
        if not box.lock_of(leg).call:
            return refuse("lever_short", subject=id, lever=leg.lever)
        if leg.signal and box.lock_of(leg).put_back:
            return refuse("put_back", signal=leg.signal.id, lever=leg.lever)
    return None if ends_block(last) else refuse("route_incomplete", subject=id, place=last.destination.id)


def points_detected(box: Box, reading: Reading) -> Refusal | None:
    """PN-5: all its points are detected in position, and stay so."""
    for leg in reading.chain:
        for points, lie in leg.lies.items():
            if not box.state.detected[points] == box.state.planes[points] == lie:
                return refuse("points_undetected", subject=reading.signal.id, points=points)
    return None


def track_clear(box: Box, reading: Reading) -> Refusal | None:
    """PN-11: every circuit that it covers is clear, or excused by a permission (PN-14)."""
    if reading.lock.passing:
        return None
    signal, platform = reading.signal, _platform_sections(reading)
    sections = [section for section in reading.sections if section not in platform]
    reading.lifted = [*reading.lock.lifted, *box.lifted_for(reading.chain[-1])]
    if (Permission.LONG_TRAIN, signal.id) in box.state.permits and box.first_occupied(signal.approach):
        reading.lifted += takewhile(box.occupied, sections)
        if box.first_occupied(sections[:1]):
            reading.permits.append((Permission.LONG_TRAIN, signal.id))
    while section := box.first_occupied(sections, but=reading.lifted):
        if not box.is_excused(section):
            return refuse("track_occupied", subject=signal.id, section=section)
        reading.lifted.append(section)
    reading.permits += [(Permission.CROSSING, s) for s in reading.lifted if box.is_excused(s)]
    return None


def platform_free(box: Box, reading: Reading) -> Refusal | None:
    """PN-12 to PN-14: who may enter an occupied platform, or a stabling road."""
    signal, place = reading.signal, reading.chain[-1].destination
    reading.into_occupied = box.first_occupied(_platform_sections(reading)) is not None
    if place.is_divided:
        return _second_train(box, reading)
    if signal.kind is SignalKind.MAIN:
        allowed = reading.chain[0].origin.depot or signal.id in box.state.short_moves
        if reading.into_occupied and not allowed:
            return refuse("platform_occupied", subject=signal.id, place=place.id)
    elif (reading.into_occupied or place.stabling) and not (reading.lock.admitted or reading.lock.passing):
        if (Permission.SET_BACK, place.id) not in box.state.permits:
            return refuse("needs_set_back", subject=signal.id, place=place.id)
        reading.permits.append((Permission.SET_BACK, place.id))
    return None


def _second_train(box: Box, reading: Reading) -> Refusal | None:
    """NA-3: only if the section at its own end is clear, and the platform's button has been pressed."""
    id, last = reading.signal.id, reading.chain[-1]
    permit = (Permission.SECOND_TRAIN, last.destination.id)
    if not reading.into_occupied or reading.lock.passing:
        return None
    if box.occupied(last.berth[0]):
        return refuse("near_end_occupied", subject=id, place=last.destination.id, section=last.berth[0])
    if not reading.lock.admitted:
        if permit not in box.state.permits:
            return refuse("needs_second_train", subject=id, place=last.destination.id)
        reading.permits.append(permit)
    return None


def road_given(box: Box, reading: Reading) -> Refusal | None:
    """AS-8: the next box can hold at stop every signal towards a road."""
    place = reading.chain[-1].destination.id
    return (
        refuse("road_barred", subject=reading.signal.id, place=place) if place in box.state.barred else None
    )


CONDITIONS: list[Condition] = [route_complete, road_given, points_detected, track_clear, platform_free]


def _platform_sections(reading: Reading) -> tuple[str, ...]:
    last = reading.chain[-1]
    return last.berth if last.destination.kind is PlaceKind.PLATFORM else ()


def _aspect(box: Box, reading: Reading) -> Aspect:
    """PN-16."""
    last = reading.chain[-1]
    long_train = reading.lock.long_train or (Permission.LONG_TRAIN, reading.signal.id) in reading.permits
    only_to_the_sas = last.destination.kind is PlaceKind.SAS and not box.locked(last.onward)
    if reading.signal.kind is SignalKind.GROUND or reading.into_occupied or long_train or only_to_the_sas:
        return Aspect.SHUNT
    if last.destination.stabling:
        return Aspect.SHUNT
    if last.next_signal:
        next_at_stop = box.state.proved[last.next_signal.id] not in (Aspect.WARNING, Aspect.CLEAR)
    else:
        next_at_stop = last.destination.kind is PlaceKind.PLATFORM  # its buffer stop
    return Aspect.WARNING if next_at_stop or reading.lock.call is not Call.FULL else Aspect.CLEAR
