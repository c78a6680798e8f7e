"""Follows the vehicles through a timetable: what forms each departure, what joins it, what it leaves."""

from dataclasses import dataclass, field, replace

from app.kernel.errors import RowError
from app.layout.model import PlaceKind
from app.layout.station import Station
from app.training.timetables.spreadsheet import in_row
from app.world.traffic.movements import SHORT_MOVE_M, Booking, can_reverse_in, ways
from app.world.trains.driver import BUFFER_GAP_M
from app.world.trains.train import MIN_LENGTH_M

USUAL_LENGTH_M = {"engine": 20.0, "express": 220.0, "suburban": 120.0, "empty": 200.0}


@dataclass(slots=True)
class _Stock:
    platform: str
    length_m: float
    last_row: int
    brought_by: list[int] = field(default_factory=list)  # rows that are yet to learn which train they serve


def link_workings(station: Station, rows: list[tuple[int, Booking]]) -> tuple[Booking, ...]:
    linker = _Linker(station)
    for number, booking in rows:
        with in_row(number):
            linker.add(booking)
    return tuple(linker.bookings)


class _Linker:
    def __init__(self, station: Station) -> None:
        self.bookings: list[Booking] = []
        self._station = station
        self._standing: dict[str, _Stock] = {}

    def add(self, booking: Booking) -> None:
        row = len(self.bookings)
        booking = self._arrive(self._form(booking, row), row)
        for earlier in booking.after:
            self.bookings[earlier] = replace(self.bookings[earlier], needed_by=row)
        self.bookings.append(booking)

    def _form(self, booking: Booking, row: int) -> Booking:
        train, origin = booking.train, self._station.places[booking.origin]
        stock_id = booking.stock or (train if train in self._standing else None)
        if train in self._standing and (stock_id != train or origin.kind is PlaceKind.LINE):
            raise RowError("number_in_use", train=train, place=self._standing[train].platform)
        if stock_id is None:
            booking = replace(booking, length_m=booking.length_m or USUAL_LENGTH_M[booking.kind])
            if origin.kind is PlaceKind.PLATFORM:
                self._check_room(booking, origin.id, booking.length_m)
            return booking
        stock = self._stock_at(stock_id, origin.id)
        length_m = booking.length_m or stock.length_m
        leaves_m = stock.length_m - length_m
        if leaves_m <= -MIN_LENGTH_M:
            raise RowError("longer_than_stock", train=train, stock=stock_id, metres=f"{stock.length_m:g}")
        for earlier in stock.brought_by:
            self.bookings[earlier] = replace(
                self.bookings[earlier], serves=train if train != stock_id else None
            )
        after = (stock.last_row,)
        if leaves_m < MIN_LENGTH_M:
            del self._standing[stock_id]
            return replace(booking, length_m=stock.length_m, stock=stock_id, after=after)
        if train == stock_id:
            raise RowError("split_needs_number", train=train)
        self._standing[stock_id] = _Stock(origin.id, leaves_m, row)
        return replace(booking, length_m=length_m, stock=stock_id, leaves_m=leaves_m, after=after)

    def _arrive(self, booking: Booking, row: int) -> Booking:
        origin, destination = (self._station.places[id or ""] for id in (booking.origin, booking.destination))
        first = ways(self._station, origin.id, destination.id)[0].destination
        if first.kind is PlaceKind.SAS and not can_reverse_in(first, booking.length_m):
            raise RowError("too_long_for_sas", train=booking.train, place=first.id)
        if booking.joins:
            stock = self._stock_at(booking.joins, destination.id)
            if origin.kind is PlaceKind.LINE and not origin.depot and booking.length_m >= SHORT_MOVE_M:
                raise RowError("too_long_to_join", train=booking.train, metres=SHORT_MOVE_M)
            stock.length_m += booking.length_m
            self._check_room(booking, destination.id, stock.length_m + BUFFER_GAP_M)
            booking = replace(booking, after=(*booking.after, stock.last_row))
            stock.last_row = row
            stock.brought_by.append(row)
        elif destination.kind is PlaceKind.PLATFORM:
            self._check_room(booking, destination.id, booking.length_m)
            self._standing[booking.train] = _Stock(destination.id, booking.length_m, row, [row])
        return booking

    def _stock_at(self, id: str, place: str) -> _Stock:
        stock = self._standing.get(id)
        if stock is None:
            raise RowError("no_such_stock", stock=id)
        if stock.platform != place:
            raise RowError("stock_elsewhere", stock=id, place=stock.platform, booked=place)
        return stock

    def _check_room(self, booking: Booking, platform_id: str, length_m: float) -> None:
        room_m = self._station.places[platform_id].length_m - 2 * BUFFER_GAP_M
        if length_m > room_m:
            raise RowError(
                "too_long_for_platform", train=booking.train, place=platform_id, metres=f"{room_m:g}"
            )
