"""Faults as an instructor brings them on: now, at a time, when a train arrives, or at a seeded rate."""

from dataclasses import dataclass, field
from functools import lru_cache

from app.kernel.agenda import Timer
from app.kernel.chance import chance
from app.kernel.events import Event, Happened
from app.kernel.faults import BUZZER, SUPPLY, Fault, Thing
from app.kernel.refusal import Refusal, refuse
from app.layout.model import PlaceKind
from app.layout.station import Station
from app.world.context import Context
from app.world.traffic.traffic import Traffic
from app.world.trains.driver import Driver
from app.world.trains.track import Track

MAX_PLANNED = 200
MAX_AT_RANDOM = 20  # no more are drawn while this many faults stand
LEAST_PER_HOUR = 0.001  # so that the wait for the next is a time that can be stored


def _safe_equipment_faults(station: Station) -> list[Fault]:
    """US-5: a hump's points move seconds ahead of a wheel, so slow ones derail a cut with no warning."""
    safe = [fault for fault in Fault if fault.fails_safe and fault.strikes is not Thing.TRAIN]
    return [fault for fault in safe if not (station.hump and fault is Fault.POINTS_SLOW)]


@lru_cache(maxsize=128)
def victims(station: Station, fault: Fault) -> list[str]:
    """The fixed things that a fault can strike."""
    if fault.needs_fuses and not station.rules.fuses:
        return []
    lines = station.places_of(PlaceKind.LINE)
    by_thing = {
        Thing.POINTS: [points.id for points in station.points.values() if points.bladed],
        Thing.SECTION: list(station.sections),
        Thing.SIGNAL: list(station.signals),
        Thing.LEVER: [lever.id for lever in station.fitted_levers],
        Thing.LINE: [line.id for line in lines if line.inbound or fault is Fault.LINE_BLOCKED],
        Thing.BOX: [BUZZER if fault is Fault.BOX_BUZZER else SUPPLY],
    }
    return by_thing.get(fault.strikes, [])


@dataclass(frozen=True, slots=True)
class Plan:
    kind: Fault
    id: str
    at_ms: int | None = None
    when_train: str | None = None


@dataclass(slots=True)
class MischiefState:
    planned: list[Plan] = field(default_factory=list)
    per_hour: float = 0
    kinds: list[Fault] = field(default_factory=list)
    only_id: str | None = None


class Mischief:
    def __init__(
        self, context: Context, state: MischiefState, track: Track, driver: Driver, traffic: Traffic
    ):
        self._context = context
        self.state = state
        self._track = track
        self._driver = driver
        self._traffic = traffic

    def inject(self, plan: Plan) -> Refusal | None:
        train = self._track.trains.get(plan.id)
        if plan.when_train is None and (plan.at_ms or 0) <= self._context.agenda.now_ms:
            if plan.kind is Fault.TRAIN_TOO_LONG and train and not self._traffic.can_lengthen(train):
                return refuse("already_inside", train=plan.id)
            if plan.kind is Fault.TRAIN_RUNAWAY and not (train and train.spans):
                return refuse("not_here_yet", train=plan.id)
            self._context.begin(plan.kind, plan.id)
        elif len(self.state.planned) >= MAX_PLANNED:
            return refuse("too_many_planned", limit=str(MAX_PLANNED))
        else:
            self._replan([*self.state.planned, plan])
            self._context.bus.emit(Happened.FAULT_PLANNED, plan.id, plan.kind)
        return None

    def repair(self, kind: Fault, id: str) -> None:
        """A fault that stands may be planned to come back, so its plans go only if it does not stand."""
        kept = [plan for plan in self.state.planned if (plan.kind, plan.id) != (kind, id)]
        if self._context.has(kind, id):
            self._context.end(kind, id)
        elif kept != self.state.planned:
            self._replan(kept)
            self._context.bus.emit(Happened.FAULT_PLANNED, id, "dropped")

    def time_comes(self, _: str) -> None:
        now_ms = self._context.agenda.now_ms
        self._spring([plan for plan in self.state.planned if plan.at_ms is not None and plan.at_ms <= now_ms])

    def on_train_changed(self, event: Event) -> None:
        """A train arrives when it comes onto the diagram, or takes its number at a platform."""
        if event.detail in ("running", "placed", "formed"):
            self._spring([plan for plan in self.state.planned if plan.when_train == event.subject])

    def _spring(self, due: list[Plan]) -> None:
        if due:
            self._replan([plan for plan in self.state.planned if plan not in due])
        for plan in due:
            self._context.bus.emit(Happened.FAULT_PLANNED, plan.id, "due")
            if plan.kind.strikes is not Thing.TRAIN or self._is_still_about(plan.id):
                self.inject(Plan(plan.kind, plan.id))

    def _is_still_about(self, train_id: str) -> bool:
        return train_id in self._track.trains or self._traffic.schedule.is_booked(train_id)

    def _replan(self, planned: list[Plan]) -> None:
        self.state.planned = planned
        times_ms = [plan.at_ms for plan in planned if plan.at_ms is not None]
        if times_ms:
            self._context.agenda.set(Timer.PLANNED_FAULT, "", min(times_ms))
        else:
            self._context.agenda.cancel(Timer.PLANNED_FAULT, "")

    def set_rate(self, per_hour: float, kinds: list[Fault], only_id: str | None) -> None:
        self.state.per_hour, self.state.kinds, self.state.only_id = per_hour, kinds, only_id
        self._context.bus.emit(Happened.FAULT_PLANNED, f"{per_hour:g}", "rate")
        self._wait_for_next()

    def strike_at_random(self, _: str) -> None:
        context, state = self._context, self.state
        draw = chance(context.seed, "strike", context.agenda.now_ms)
        kinds = state.kinds or _safe_equipment_faults(context.station)
        choices = {kind: ids for kind in kinds if (ids := self._open_to(kind))}
        if choices and len(context.faults) < MAX_AT_RANDOM:
            kind = draw.choice(list(choices))
            self.inject(Plan(kind, draw.choice(choices[kind])))
        self._wait_for_next()

    def _open_to(self, kind: Fault) -> list[str]:
        station = self._context.station
        ids = sorted(self._track.trains) if kind.strikes is Thing.TRAIN else victims(station, kind)
        if kind is Fault.POINTS_GAPING:
            ids = [id for id in ids if not self.is_committed_over(id)]
        elif kind is Fault.LINE_BLOCKED:
            ids = [id for id in ids if not self._is_about_to_be_used(station.places[id].sections)]
        return [id for id in ids if self.state.only_id in (None, id) and not self._context.has(kind, id)]

    def is_committed_over(self, points_id: str) -> bool:
        """Blades that open just ahead of a train wreck it, whatever anyone does: chance never does that."""
        return self._is_about_to_be_used(self._context.station.points[points_id].sections)

    def _is_about_to_be_used(self, sections: tuple[str, ...]) -> bool:
        return any(self._driver.may_reach(train, sections) for train in self._track.trains.values())

    def _wait_for_next(self) -> None:
        agenda = self._context.agenda
        if self.state.per_hour:
            draw = chance(self._context.seed, "wait", agenda.now_ms)
            hours = draw.expovariate(1) / max(self.state.per_hour, LEAST_PER_HOUR)
            agenda.set_in(Timer.RANDOM_FAULT, "", 1 + round(hours * 3_600_000))
        else:
            agenda.cancel(Timer.RANDOM_FAULT, "")
