"""The yard's staff: they note where each cut goes, couple it up, and have full roads drawn out."""

from dataclasses import dataclass, field

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.layout.station import Hump
from app.world.context import Context
from app.world.traffic.movements import Stage
from app.world.traffic.schedule import Schedule
from app.world.trains.cut import Cut, Humping
from app.world.trains.marshalling import Marshalling
from app.world.trains.track import Track
from app.world.trains.train import Span, Train

KEPT_CUTS = 30
COUPLING_REACH_M = 1.5
FULL_SHARE = 0.5  # of a road: what is left must take the cuts that are already on their way
DRAW_OUT_MS = 10_000


@dataclass(frozen=True, slots=True)
class Sorted:
    cut: Cut
    road: str


@dataclass(slots=True)
class Tally:
    """In wagons."""

    right: int = 0
    wrong: int = 0
    run: int = 0  # sorted rightly since the last mistake
    best: int = 0


@dataclass(slots=True)
class HumpState:
    pace: str = "slow"
    sorted: list[Sorted] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)


class Foreman:
    def __init__(
        self,
        context: Context,
        hump: Hump,
        state: HumpState,
        track: Track,
        marshalling: Marshalling,
        schedule: Schedule,
    ) -> None:
        self._context = context
        self._hump = hump
        self.state = state
        self._track = track
        self._marshalling = marshalling
        self._schedule = schedule
        self._road_of = {section: id for id, leg in hump.roads.items() for section in leg.berth}
        lead = next(iter(hump.roads.values())).sections
        first = context.station.points[hump.first_points].sections[0]
        self._before_points = {*hump.line.sections, *lead[: lead.index(first)]}

    # What is seen from the box's window

    def road_under(self, train: Train) -> str | None:
        return self._road_of.get(self._track.head_step(train).piece.section) if train.spans else None

    def cuts_in_hand(self) -> tuple[list[Cut], list[Cut]]:
        """Those that have reached the first points but no road, and those to come, each in their order."""
        trains = self._track.trains.values()
        loose = [t for t in trains if t.humping is Humping.ROLLING and not self.road_under(t)]
        running: list[Cut] = []
        waiting: list[Cut] = []
        for train in [*loose, *(t for t in trains if t.is_propelled and t.spans)]:
            is_committed = self._track.head_step(train).piece.section not in self._before_points
            running += train.cuts[:is_committed]
            waiting += train.cuts[is_committed:]
        return running, waiting

    def next_train_cuts(self) -> list[Cut]:
        """The list is handed in before its train comes into sight."""
        trains = self._track.trains
        for movement in sorted(self._schedule.movements.values(), key=lambda movement: movement.start_ms):
            is_here = movement is self._schedule.under_way(movement.train) and trains[movement.train].spans
            if movement.booking.cuts and not is_here:
                return list(movement.booking.cuts)
        return []

    # What they do

    def on_whistle(self, event: Event) -> None:
        self.state.pace = event.detail

    def on_train_entered(self, event: Event) -> None:
        train, road = self._track.trains.get(event.subject), self._road_of.get(event.detail)
        if not (train and road) or event.detail != self._hump.roads[road].berth[0]:
            return
        if train.humping is Humping.ROLLING:
            self._note(train, road)
        elif not train.humping:
            self._send_for_engine(road)  # under a written order it may come in behind whatever stands there

    def _note(self, train: Train, road: str) -> None:
        state, tally, cut = self.state, self.state.tally, train.cuts[0]
        state.sorted = [*state.sorted[1 - KEPT_CUTS :], Sorted(cut, road)]
        if road == cut.road:
            tally.right, tally.run = tally.right + cut.wagons, tally.run + cut.wagons
        else:
            tally.wrong, tally.run = tally.wrong + cut.wagons, 0
        tally.best = max(tally.best, tally.run)
        facts = {"train": cut.train, "cut": str(cut.number), "booked": cut.road, "wagons": str(cut.wagons)}
        self._context.bus.emit(Happened.CUT_SORTED, train.id, road, **facts)

    def on_train_changed(self, event: Event) -> None:
        train, movement = self._track.trains.get(event.subject), self._schedule.under_way(event.subject)
        if event.detail == "cut_off" and train and movement and not train.cuts:
            self._schedule.close(movement, "completed")

    def on_train_stopped(self, event: Event) -> None:
        train = self._track.trains.get(event.subject)
        if not train or not train.standing or train.wrecked:
            return
        if train.humping is Humping.PUSHED and not train.cuts:
            self._marshalling.reverse(train)
            self._hand_to_driver(train, "going_back")
        elif train.humping is Humping.ROLLING and (road := self.road_under(train)):
            self._stable(train, road)

    def _stable(self, train: Train, road: str) -> None:
        """One that has only checked behind another that is still moving will roll on."""
        place, head = self._hump.roads[road].destination, self._track.head_step(train)
        start_m = train.spans[-1].start_m
        ahead = next(
            filter(None, (self._track.obstacle(train, *on) for on in self._track.ahead(train))), None
        )
        if ahead and ahead.train.humping is Humping.SORTED and ahead.at_m - train.head_m < COUPLING_REACH_M:
            train = self._couple(train, ahead.train)
        elif head.leaves_by and start_m + head.piece.length_m - train.head_m < COUPLING_REACH_M:
            train.humping = Humping.SORTED
        else:
            return
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "sorted")
        if train.length_m > FULL_SHARE * place.length_m or self._is_wanted(road):
            self._send_for_engine(road)

    def _couple(self, cut: Train, onto: Train) -> Train:
        spans = [*cut.spans[:-1], *(Span(step.id, start_m) for step, start_m in self._track.ahead(cut))]
        head = onto.spans[-1]
        head_m = next(span.start_m for span in spans if span.step == head.step) + onto.head_m - head.start_m
        onto.length_m = head_m - (cut.head_m - cut.length_m)
        onto.cuts += cut.cuts
        self._marshalling.set_down(onto, spans, head_m)
        self._marshalling.remove(cut)
        return onto

    def on_traffic(self, _: Event) -> None:
        for road in filter(self._is_wanted, self._hump.roads):
            self._send_for_engine(road)

    def _is_wanted(self, road: str) -> bool:
        """By an engine, whose signal opens only towards an empty road."""
        due = (m for m in self._schedule.movements.values() if m.stage is Stage.READY)
        return road in self._schedule.state.claimed_lines or any(movement.to == road for movement in due)

    def _send_for_engine(self, road: str) -> None:
        if self._standing_in(road) and not self._context.agenda.is_set(Timer.DRAW_OUT, road):
            self._context.agenda.set_in(Timer.DRAW_OUT, road, DRAW_OUT_MS)

    def _standing_in(self, road: str) -> list[Train]:
        trains = self._track.trains.values()
        return [
            train for train in trains if train.humping is Humping.SORTED and self.road_under(train) == road
        ]

    def draw_out(self, road: str) -> None:
        """By an engine at the far end, off the diagram."""
        for train in self._standing_in(road):
            self._hand_to_driver(train, "drawn_out")

    def _hand_to_driver(self, train: Train, why: str) -> None:
        train.humping = None
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, why)
