"""Train crews on the telephone: they ring in when they are kept waiting or in trouble, and take orders."""

from dataclasses import dataclass
from typing import Literal

from app.kernel.agenda import Timer
from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Signal
from app.world.context import Context
from app.world.people.telephone import Telephone
from app.world.trains.driver import Driver
from app.world.trains.track import Track
from app.world.trains.train import Train

PATIENCE_MS = 120_000
WALK_TO_TELEPHONE_MS = 30_000
WRITING_MS = 10_000


@dataclass(slots=True)
class Order:
    signal: str
    status: Literal["dictated", "read_back", "confirmed"] = "dictated"


class Crews:
    def __init__(
        self, context: Context, orders: dict[str, Order], track: Track, driver: Driver, phone: Telephone
    ):
        self._context = context
        self.orders = orders
        self._trains = track.trains
        self._track = track
        self._driver = driver
        self._phone = phone

    def dictate(self, train: Train, signal: Signal) -> Refusal | None:
        """A written order is handed only to a driver who stands at that signal."""
        behind = self._driver.signal_behind(train) if train.spans else None
        if not train.spans or not train.standing or (train.awaits != signal.id and behind is not signal):
            return refuse("not_at_signal", train=train.id, signal=signal.id)
        train.order = None
        self.orders[train.id] = Order(signal.id)
        self._phone.tell("driver", "order", train=train.id, signal=signal.id)
        self._context.agenda.set_in(Timer.READ_BACK, train.id, WRITING_MS)
        self._context.bus.sign(Happened.ORDER_CHANGED, train.id, "dictated", signal=signal.id)
        return None

    def read_back(self, train_id: str) -> None:
        order = self.orders[train_id]
        order.status = "read_back"
        self._phone.ring("driver", "read_back", train=train_id, signal=order.signal)
        self._context.bus.emit(Happened.ORDER_CHANGED, train_id, order.status)

    def confirm(self, train: Train, correct: bool) -> Refusal | None:
        order = self.orders.get(train.id)
        if order is None:
            return refuse("no_order", train=train.id)
        if correct and order.status == "dictated":
            return refuse("not_read_back", train=train.id)
        self._phone.hang_up("read_back", train.id)
        self._phone.tell("driver", "order_confirmed" if correct else "order_withdrawn", train=train.id)
        if correct:
            order.status, train.order = "confirmed", order.signal
            self._context.bus.sign(Happened.ORDER_CHANGED, train.id, order.status, signal=order.signal)
        else:
            self._drop_order(train.id, "withdrawn")
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "ordered")
        return None

    def _drop_order(self, train_id: str, why: str) -> None:
        if self.orders.pop(train_id, None):
            if train := self._trains.get(train_id):
                train.order = None
            self._context.agenda.cancel(Timer.READ_BACK, train_id)
            self._phone.hang_up("read_back", train_id)
            self._context.bus.emit(Happened.ORDER_CHANGED, train_id, why)

    def on_train_passed(self, event: Event) -> None:
        self._drop_order(event.subject, "spent")

    def on_train_gone(self, event: Event) -> None:
        self._drop_order(event.subject, "spent")
        self.on_train_started(event)

    def on_train_started(self, event: Event) -> None:
        self._context.agenda.cancel(Timer.DRIVER_RINGS, event.subject)
        self._phone.hang_up("waiting", event.subject)

    def on_train_standing(self, event: Event) -> None:
        for train_id in [id for id in self.orders if id not in self._trains]:
            self._drop_order(train_id, "spent")  # its train has taken another number
        train = self._trains.get(event.subject)
        if not (train and train.spans and train.standing):
            return
        if (trouble := self._trouble(train)) or self._is_held_up(train):
            delay_ms = PATIENCE_MS if trouble == "waiting" else WALK_TO_TELEPHONE_MS
            self._context.agenda.set_in(Timer.DRIVER_RINGS, train.id, delay_ms)

    def on_train_divided(self, event: Event) -> None:
        self._context.agenda.set_in(Timer.DRIVER_RINGS, event.detail, 2 * WALK_TO_TELEPHONE_MS)

    def on_fault(self, event: Event) -> None:
        began = event.kind is Happened.FAULT_BEGAN
        if event.detail == Fault.LINE_BLOCKED:
            self._phone.ring("works", "line_taken" if began else "line_given_back", place=event.subject)
        elif event.detail == Fault.TRAIN_RUNAWAY and began:
            self._phone.ring("manager", "runaway", train=event.subject)
        elif event.detail in (Fault.TRAIN_FAILED, Fault.TRAIN_RUNAWAY) and event.subject in self._trains:
            delay_ms = WALK_TO_TELEPHONE_MS if began else PATIENCE_MS
            self._context.agenda.set_in(Timer.DRIVER_RINGS, event.subject, delay_ms)

    def on_incident(self, event: Event) -> None:
        self._phone.ring(
            "driver" if event.detail == "overrun" else "manager", event.detail, train=event.subject
        )

    def ring_in(self, train_id: str) -> None:
        train = self._trains.get(train_id)
        if train and train.standing and (trouble := self._trouble(train)):
            where = self._track.sections_under(train)[-1:] or ("",)
            code = "failed_outside" if trouble == "failed" and not train.spans else trouble
            self._phone.ring("driver", code, train=train.id, signal=train.awaits or "", section=where[0])
        elif train and self._is_held_up(train):
            self._context.agenda.set_in(Timer.DRIVER_RINGS, train.id, WALK_TO_TELEPHONE_MS)

    def _is_held_up(self, train: Train) -> bool:
        """It stands on sight behind another, which may yet change ends and face it."""
        return train.standing and self._context.agenda.is_set(Timer.TRAIN, train.id)

    def _trouble(self, train: Train) -> str | None:
        has = self._context.has
        if train.wrecked or train.held or has(Fault.TRAIN_RUNAWAY, train.id):
            return None
        if has(Fault.TRAIN_FAILED, train.id):
            return "failed"
        if train.part_of and has(Fault.TRAIN_DIVIDED, train.part_of):
            return "left_behind"
        if impasse := self._driver.impasse(train):
            return impasse
        return "waiting" if train.awaits and train.ready and not train.stabled else None
