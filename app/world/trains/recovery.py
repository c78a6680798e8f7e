"""What the fitter's gang does for a train for which no route can be set."""

from app.kernel.events import Happened
from app.layout.model import Place, PlaceKind, Signal, Step
from app.world.context import Context
from app.world.equipment.points import PointMachines
from app.world.trains.driver import BUFFER_GAP_M, SIGNAL_GAP_M, Driver
from app.world.trains.marshalling import Marshalling
from app.world.trains.track import Track
from app.world.trains.train import MIN_LENGTH_M, Span, Train


class Recovery:
    def __init__(
        self, context: Context, track: Track, points: PointMachines, driver: Driver, marshalling: Marshalling
    ) -> None:
        self._context = context
        self._track = track
        self._points = points
        self._driver = driver
        self._marshalling = marshalling

    def rescue(self, train: Train) -> str | None:
        """What the fitter reports, or None if the train is not stuck."""
        if train.wrecked:
            self._marshalling.remove(train)
            return "wreck_cleared"
        if not (train.spans and train.standing and (train.strayed or self._driver.impasse(train))):
            return None
        signal = self._context.station.signals.get(train.awaits or "")
        if signal and not self._has_left(train) and (spans := self._room_behind(train, signal)):
            self._marshalling.set_down(train, spans, -SIGNAL_GAP_M)
            # It may stand astride an earlier signal, which it passed with authority.
            train.awaits, train.strayed = signal.id, False
            self._context.bus.emit(Happened.TRAIN_STOPPED, train.id, signal.id)
            self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "drawn_back")
            return "drawn_back"
        self._marshalling.remove(train)
        return "towed_away"

    def overhung_platform(self, train: Train) -> Place | None:
        """The one at whose signal it waits, if it does not all fit there."""
        signal = self._context.station.signals.get(train.awaits or "")
        if not (signal and signal.legs and train.standing):
            return None
        place, under = signal.legs[0].origin, self._track.sections_under(train)
        inside = [section for section in under if section in place.sections]
        return place if place.kind is PlaceKind.PLATFORM and 0 < len(inside) < len(under) else None

    def shorten(self, train: Train) -> str | None:
        """Takes off the vehicles that overhang its platform. What the fitter reports, or None if none do."""
        platform = self.overhung_platform(train)
        if platform is None:
            return None
        under = zip(train.spans, self._track.steps_under(train), strict=True)
        inside = [
            (span.start_m, step.piece) for span, step in under if step.piece.section in platform.sections
        ]
        (first_m, _), (last_m, last) = inside[0], inside[-1]
        tail_m = max(train.head_m - train.length_m, first_m + BUFFER_GAP_M)
        head_m = min(train.head_m, last_m + last.length_m - BUFFER_GAP_M)
        if head_m - tail_m < MIN_LENGTH_M:
            self._marshalling.remove(train)
            return "towed_away"
        before, train.length_m = self._track.sections_under(train), head_m - tail_m
        self._marshalling.set_down(train, train.spans, head_m)
        for section in before:
            if section not in self._track.sections_under(train):
                self._context.bus.emit(Happened.TRAIN_VACATED, train.id, section)
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "shortened")
        return "shortened"

    def _has_left(self, train: Train) -> bool:
        section = self._track.head_step(train).piece.section
        return any(section in line.sections for line in self._context.station.places_of(PlaceKind.LINE))

    def _room_behind(self, train: Train, signal: Signal) -> list[Span] | None:
        """The track that the train would take up before a signal, on an odometer that reads 0 there."""
        tail_m = -SIGNAL_GAP_M - train.length_m
        spans: list[Span] = []
        step, start_m = signal.step, 0.0
        while start_m > tail_m and not step.reverse.leaves_by:
            way = self._track.way_on(step.reverse)
            if not way or any(self._points.closed_lie(id) != lie for id, lie in way.facing + way.trailing):
                return None
            step, start_m = way.onto.reverse, start_m - way.onto.piece.length_m
            if self._is_wanted_by_another(train, step, tail_m - start_m):
                return None
            spans.insert(0, Span(step.id, start_m))
        return spans

    def _is_wanted_by_another(self, train: Train, step: Step, from_m: float) -> bool:
        track = self._track
        in_the_way = track.fouling(step.piece, train) or any(
            track.extent(other, step)[1] > from_m - BUFFER_GAP_M
            for other in track.others_on(step.piece.id, train)
        )
        others = (other for other in track.trains.values() if other is not train)
        return bool(in_the_way) or any(
            self._driver.may_reach(other, (step.piece.section,)) for other in others
        )
