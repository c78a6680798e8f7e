"""A circuit cannot tell who is on it, so a permission (PN-14) is given on the word of the ground staff."""

from app.kernel.refusal import Refusal, refuse
from app.layout.model import Place, PlaceKind, Section, Signal
from app.layout.station import Station
from app.world.trains.track import Track


def why_tail_fouls(station: Station, track: Track, section: Section) -> Refusal | None:
    """Only the overhang of a train that stands at its platform will do, and only if it is in nobody's way."""
    platforms = {id for place in station.places_of(PlaceKind.PLATFORM) for id in place.sections}
    found = [(train, piece) for piece in section.pieces for train in track.others_on(piece.id, None)]
    if not found:
        return refuse("no_tail_there", section=section.id)
    for train, piece in found:
        berthed = train.standing and train.awaits and platforms.intersection(track.sections_under(train))
        if piece.fouls or not berthed:
            return refuse("tail_fouls", section=section.id, train=train.id)
    return None


def why_no_long_train(track: Track, signal: Signal) -> Refusal | None:
    for train in track.others_on(signal.step.piece.id, None):
        if train.standing and signal.step in track.steps_under(train)[1:]:
            return None
    return refuse("no_long_train", signal=signal.id)


def why_no_second_train(track: Track, platform: Place) -> Refusal | None:
    """NA-3: a train that is still drawing in is not on sight, and could meet the second one."""
    for step in platform.steps:
        for train in track.others_on(step.piece.id, None):
            if not (train.standing and (train.awaits or not train.ready)):
                return refuse("still_moving", place=platform.id, train=train.id)
    return None
