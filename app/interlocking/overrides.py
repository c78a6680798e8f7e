"""Permission buttons (PN-14) and sealed releases (PN-15): the ways to ask for more than the rules give."""

from app.interlocking.box import Box, Permission
from app.kernel.events import Bus, Happened
from app.layout.model import PlaceKind
from app.layout.station import Station


def permission_buttons(station: Station, kind: Permission) -> list[str]:
    """The platforms, signals or track circuits that have a button of this kind."""
    platforms = station.places_of(PlaceKind.PLATFORM)
    if kind is Permission.SET_BACK:
        found = [platform.id for platform in platforms]
    elif kind is Permission.SECOND_TRAIN:
        found = [platform.id for platform in platforms if platform.is_divided]
    elif kind is Permission.LONG_TRAIN:
        found = [leg.signal.id for platform in platforms for leg in platform.departures if leg.signal]
    else:
        zones = [section for platform in platforms for leg in platform.arrivals for section in leg.sections]
        found = [section for section in zones if station.sections[section].points]
    return list(dict.fromkeys(found))


class Overrides:
    def __init__(self, box: Box, bus: Bus) -> None:
        self._station = box.station
        self._state = box.state
        self._bus = bus

    def give_permit(self, kind: Permission, id: str) -> None:
        if (kind, id) not in self._state.permits:
            self._state.permits.append((kind, id))
            self._bus.sign(Happened.PERMIT_GIVEN, id, kind)

    def end_permit(self, kind: Permission, id: str) -> None:
        if (kind, id) in self._state.permits:
            self._state.permits.remove((kind, id))
            self._bus.emit(Happened.PERMIT_ENDED, id, kind)

    def break_seal(self, kind: str, id: str, reason: str) -> None:
        if id not in self._in_force(kind):
            self._in_force(kind).append(id)
        self._bus.sign(Happened.SEAL_BROKEN, id, reason, thing=kind)

    def hold_clear(self, signal_id: str, reason: str) -> None:
        """BD-9: a release that lasts, train after train, until it is taken back."""
        self._state.held_signals.append(signal_id)
        self.break_seal("signal", signal_id, reason)

    def bar(self, place: str, on: bool) -> None:
        barred = self._state.barred
        if on != (place in barred):
            (barred.append if on else barred.remove)(place)
            self._bus.sign(Happened.ROAD_BARRED if on else Happened.ROAD_UNBARRED, place)

    def reseal(self, kind: str, id: str) -> None:
        if kind == "signal" and id in self._state.held_signals:
            self._state.held_signals.remove(id)
        if id in self._in_force(kind):
            self._in_force(kind).remove(id)
            self._bus.sign(Happened.RESEALED, id)

    def section_changed(self, section: str, occupied: bool) -> None:
        """A permission for a tail goes with the tail, and a signal's release is good for one train."""
        for kind, id in list(self._state.permits):
            # NA-3: it was given for trains as they stood.
            if kind is Permission.SECOND_TRAIN and section in self._station.places[id].sections:
                self.end_permit(kind, id)
        if not occupied:
            self.end_permit(Permission.CROSSING, section)
            for kind, id in list(self._state.permits):
                if kind is Permission.LONG_TRAIN and self._station.signals[id].step.piece.section == section:
                    self.end_permit(kind, id)
        for id in [id for id in self._state.released_signals if id not in self._state.held_signals]:
            signal = self._station.signals[id]
            if section == signal.step.piece.section if occupied else section in signal.approach[:1]:
                self.reseal("signal", id)

    def _in_force(self, kind: str) -> list[str]:
        return self._state.cancelled_sections if kind == "section" else self._state.released_signals
