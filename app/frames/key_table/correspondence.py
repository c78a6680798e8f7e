"""What the table and the next box tell each other (AS-8): a lamp for each road, and désengagement."""

from typing import Literal

from app.frames.key_table.commands import Accept, Disengage
from app.frames.key_table.grid import Grid
from app.frames.key_table.state import KeyTableState
from app.interlocking.interlocking import Interlocking
from app.kernel.agenda import Agenda
from app.kernel.command import Command
from app.kernel.events import Bus, Event, Happened
from app.kernel.refusal import Refusal, refuse

ROBOT_GIVES_BACK_MS = 3 * 60_000


class Correspondence:
    def __init__(
        self, interlocking: Interlocking, grid: Grid, state: KeyTableState, agenda: Agenda, bus: Bus
    ) -> None:
        self._overrides = interlocking.overrides
        self._box = interlocking.box
        self._state = state
        self._agenda = agenda
        self._bus = bus
        self._roads = {id: self._box.station.places[id] for id in grid.shared_roads}

    def accept(self, road: str) -> Refusal | None:
        if self._state.lamps.get(road) != "sent":
            return refuse("nothing_sent", place=road)
        del self._state.lamps[road]
        self._bus.sign(Happened.CONTROL_WORKED, road, "accepted")
        return None

    def disengage(self, road: str, on: bool) -> None:
        if on:
            self._state.disengaged_ms.setdefault(road, self._agenda.now_ms)
        else:
            self._state.disengaged_ms.pop(road, None)
        self._overrides.bar(road, on)

    def chores(self) -> list[Command]:
        since_ms, now_ms = self._state.disengaged_ms, self._agenda.now_ms
        sent = [road for road, lamp in self._state.lamps.items() if lamp == "sent" and road not in since_ms]
        return [
            *(Accept(id=road) for road in sent),
            *(
                Disengage(id=id, on=False)
                for id, ms in since_ms.items()
                if now_ms - ms >= ROBOT_GIVES_BACK_MS
            ),
        ]

    def on_route_locked(self, event: Event) -> None:
        leg = self._box.station.legs[event.subject]
        self._put_out(leg.origin.id, "offered")
        self._light(leg.destination.id, "sent")

    def on_route_released(self, event: Event) -> None:
        """A key that goes back with no train on the road has sent none."""
        road = self._roads.get(self._box.station.legs[event.subject].destination.id)
        if road and not self._box.first_occupied(road.sections):
            self._put_out(road.id, "sent")

    def on_train_sent(self, event: Event) -> None:
        road = self._roads.get(event.subject)
        leg = road and self._box.locked(road.departures)
        if not leg or self._box.lock_of(leg).used:
            self._light(event.subject, "offered")

    def on_section_cleared(self, event: Event) -> None:
        """The train has left the road, so whichever box it was sent to has set a route for it."""
        for road in self._roads.values():
            if event.subject in road.sections and not self._box.first_occupied(road.sections):
                self._put_out(road.id, "offered")
                leg = self._box.locked(road.arrivals)
                if not leg or self._box.lock_of(leg).used:
                    self._put_out(road.id, "sent")

    def _light(self, road: str, lamp: Literal["sent", "offered"]) -> None:
        if road in self._roads and self._state.lamps.get(road) != lamp:
            self._state.lamps[road] = lamp
            self._bus.emit(Happened.CONTROL_WORKED, road, f"lamp_{lamp}")

    def _put_out(self, road: str, lamp: str) -> None:
        if self._state.lamps.get(road) == lamp:
            del self._state.lamps[road]
            self._bus.emit(Happened.CONTROL_WORKED, road, "lamp_out")
