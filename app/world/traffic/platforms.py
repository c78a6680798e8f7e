"""What the station staff do: turn trains round, couple and uncouple them, and give them the right away."""

from app.kernel.events import Event, Happened
from app.kernel.faults import Fault
from app.layout.model import PlaceKind
from app.world.context import Context
from app.world.traffic.approaches import RETRY_MS
from app.world.traffic.calling import stops_for, way_out
from app.world.traffic.movements import Booking, Movement, Stage, ways
from app.world.traffic.schedule import Schedule
from app.world.trains.marshalling import Marshalling
from app.world.trains.track import Track
from app.world.trains.train import MIN_LENGTH_M, Train

TURN_ROUND_MS = 20_000
STANDS_BEFORE_MS = 10 * 60_000  # how early a train with no arrival of its own is at its platform
WANTS_ROUTE_BEFORE_MS = 20_000


class Platforms:
    def __init__(self, context: Context, schedule: Schedule, track: Track, marshalling: Marshalling) -> None:
        self._context = context
        self._schedule = schedule
        self._track = track
        self._marshalling = marshalling
        self._rests_until_ms = schedule.state.rests_until_ms
        self._platform_of = {
            s: place.id for place in context.station.places_of(PlaceKind.PLATFORM) for s in place.sections
        }

    def advance(self, movement: Movement) -> None:
        is_unformed = movement.stage is Stage.EXPECTED
        if is_unformed and not (self._schedule.is_unblocked(movement) and self._form(movement)):
            return
        train, now_ms = self._track.trains[movement.train], self._context.agenda.now_ms
        if self._context.station.directional and not train.ready:
            self._face_the_way_out(train, movement.at, movement.to)
        elif not train.ready:
            self._face_its_route(train, movement.at, movement.to)
        if movement.withdrawn:
            self._marshalling.remove(train)
        elif now_ms < movement.start_ms - WANTS_ROUTE_BEFORE_MS:
            self._schedule.set_stage(movement, Stage.FORMED)
            self._schedule.wake(movement, movement.start_ms - WANTS_ROUTE_BEFORE_MS)
        else:
            self._schedule.set_stage(movement, Stage.READY)
            if now_ms < movement.start_ms:
                self._schedule.wake(movement, movement.start_ms)
            else:
                self._set_ready(train)

    def _face_the_way_out(self, train: Train, platform_id: str, destination: str | None) -> None:
        station = self._context.station
        platform, train.calls_at = station.places[platform_id], stops_for(station, platform_id, destination)
        facing = next((step for step, _ in self._track.ahead(train) if step in platform.stops), None)
        self._marshalling.send_off(
            train, way_out(station, platform, facing, destination) if destination else None
        )

    def _face_its_route(self, train: Train, origin: str, destination: str | None) -> None:
        station = self._context.station
        train.calls_at = stops_for(station, origin, destination)
        if station.places[origin].is_through:
            routes = ways(station, origin, destination) if destination else ()
            self._marshalling.face(train, [route.legs[0].signal for route in routes])

    def _set_ready(self, train: Train) -> None:
        train.ready = True
        self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "ready")

    def _form(self, movement: Movement) -> bool:
        booking = movement.booking
        train = self._from_stock(movement, booking.stock) if booking.stock else self._from_nowhere(movement)
        if train:
            train.kind, train.label = booking.kind, booking.label
            train.ready = train.stabled = False
            self._schedule.set_stage(movement, Stage.FORMED)
            self._context.bus.emit(Happened.TRAIN_CHANGED, train.id, "formed")
        return train is not None

    def _from_nowhere(self, movement: Movement) -> Train | None:
        booking, now_ms = movement.booking, self._context.agenda.now_ms
        platform = self._context.station.places[booking.origin]
        if now_ms < movement.start_ms - STANDS_BEFORE_MS:
            self._schedule.wake(movement, movement.start_ms - STANDS_BEFORE_MS)
        elif booking.train in self._track.trains or self._marshalling.why_no_room(platform, booking.length_m):
            self._schedule.wake(movement, now_ms + RETRY_MS)
        else:
            train = Train(booking.train, booking.length_m, booking.kind)
            self._marshalling.add(train)
            self._marshalling.stand_at(train, platform)
            return train
        return None

    def _from_stock(self, movement: Movement, stock_id: str) -> Train | None:
        booking, now_ms = movement.booking, self._context.agenda.now_ms
        stock = self._track.trains.get(stock_id)
        platform = stock and self.platform_under(stock)
        if not stock or not platform:
            self._schedule.close(movement, "cancelled")
            return None
        number_taken = booking.train != stock_id and booking.train in self._track.trains
        unfit = stock.wrecked or not stock.standing or self._context.has(Fault.TRAIN_FAILED, stock_id)
        if number_taken or unfit or self._rests_until_ms.get(stock_id, 0) > now_ms:
            self._schedule.wake(movement, max(self._rests_until_ms.get(stock_id, 0), now_ms + RETRY_MS))
            return None
        self._rests_until_ms.pop(stock_id, None)
        self._schedule.open_through(booking.needed_by)
        self._schedule.follow(stock_id, platform)
        if booking.leaves_m and stock.length_m - booking.leaves_m >= MIN_LENGTH_M:
            stock.ready = False
            self._marshalling.uncouple(stock, booking.train, booking.leaves_m)
        elif booking.train != stock_id:
            self._marshalling.rename(stock, booking.train)
        return stock

    def platform_under(self, train: Train) -> str | None:
        sections = self._track.sections_under(train)[::-1]
        return next((self._platform_of[s] for s in sections if s in self._platform_of), None)

    def on_train_arrived(self, event: Event) -> None:
        train, platform = self._track.trains[event.subject], event.detail
        rested_ms = self._context.agenda.now_ms + TURN_ROUND_MS
        movement = self._schedule.under_way(train.id)
        self._schedule.open_through(movement.booking.needed_by if movement else -1)
        self._schedule.follow(train.id, platform)
        if movement is None:
            self.send_on(train, platform, rested_ms)
            return
        booking, places = movement.booking, self._context.station.places
        onto = self._track.trains.get(booking.joins or "")
        outward = booking.destination and places[booking.destination].kind is PlaceKind.LINE
        if onto and places[platform].is_divided and self.platform_under(onto) == platform:
            self._marshalling.turn_towards(onto, train)
        if onto and self._marshalling.couple(train, onto):
            self._rests_until_ms[onto.id] = rested_ms
            self._schedule.close(movement, "completed")
        elif onto or outward:
            # It is not where it is going, so it turns round and waits to be sent there.
            movement.at, movement.start_ms = platform, rested_ms
            self._schedule.wake(movement)
        else:
            self._schedule.close_at(movement, platform)
            if movement.is_extra:
                self.send_on(train, platform, rested_ms)
            else:
                self._rests_until_ms[train.id] = rested_ms

    def on_movement_ended(self, _: Event) -> None:
        """A train with no further use is stabled: it stays, but will go if it is signalled."""
        schedule = self._schedule
        for train in self._track.trains.values():
            if not (train.ready or schedule.under_way(train.id) or any(schedule.waiting_for(train.id))):
                train.stabled = True
                if self._context.station.directional and train.spans:
                    self._marshalling.send_off(train, None)
                self._set_ready(train)

    def send_on(
        self, train: Train, origin: str, at_ms: int, destination: str | None = None, joins: str | None = None
    ) -> Movement:
        """A train with nothing booked goes wherever the signals send it."""
        booking = Booking(
            train.id, at_ms, origin, destination, train.length_m, train.kind, train.label, joins=joins
        )
        movement = self._schedule.add_extra(booking)
        self._schedule.set_stage(movement, Stage.FORMED)
        return movement
