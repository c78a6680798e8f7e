"""What the box is told of its traffic: describers, announcements (PN-19) and the telephone (PN-20)."""

from app.frames.frame import AnyFrame
from app.interlocking import indications
from app.kernel.events import MOVEMENT_ENDS, Happened
from app.kernel.faults import Fault
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import PlaceKind
from app.simulation.view.apparatus import FAULTS, LOCKING
from app.world.traffic.movements import SHORT_MOVE_M, Movement, Stage
from app.world.world import World

SHOWN_DUE = 12

TRAIN_LIST = (
    Happened.TRAIN_APPEARED,
    Happened.TRAIN_CHANGED,
    Happened.TRAIN_ARRIVED,
    Happened.TRAIN_DIVIDED,
    Happened.TRAIN_LEFT,
    Happened.TRAIN_REMOVED,
)
_MOVEMENTS = (
    *TRAIN_LIST,
    *FAULTS,
    Happened.MOVEMENT_CHANGED,
    *MOVEMENT_ENDS,
    Happened.TRAIN_ANNOUNCED,
    Happened.TRAIN_STOPPED,
)


def traffic_tables(frame: AnyFrame, world: World) -> dict[str, Keyed | Whole]:
    rows, box = _Traffic(world), frame.interlocking.box
    platforms = world.context.station.places_of(PlaceKind.PLATFORM)
    return {
        "numbers": Whole(rows.numbers, (*_MOVEMENTS, Happened.TRAIN_ENTERED, Happened.TRAIN_STARTED)),
        "due": Whole(rows.due, _MOVEMENTS),
        "lines": Whole(rows.lines, (*_MOVEMENTS, Happened.LINE_DESCRIBED)),
        "platforms": Whole(
            lambda: {place.id: {"entering": indications.move_entering(box, place)} for place in platforms},
            LOCKING,
        ),
        "calls": Whole(rows.calls, (Happened.CALL_MADE, Happened.CALL_ANSWERED)),
        "orders": Whole(
            lambda: {id: {"signal": o.signal, "status": o.status} for id, o in world.state.orders.items()},
            (Happened.ORDER_CHANGED,),
        ),
    }


class _Traffic:
    def __init__(self, world: World) -> None:
        self._world = world
        self._schedule = world.traffic.schedule
        self._lines = world.context.station.places_of(PlaceKind.LINE)

    def _is_unannounced(self, movement: Movement | None) -> bool:
        """A lost announcement leaves the box knowing only its timetable, and a red window."""
        if movement is None or movement.stage is Stage.MOVING:
            return False
        return self._world.context.has(Fault.LINE_ANNOUNCEMENT, movement.at)

    def _is_stranded(self, train_id: str) -> bool:
        """No describer knows of the portion that a train has left behind."""
        train = self._world.state.trains.get(train_id)
        return bool(train and train.part_of and self._world.context.has(Fault.TRAIN_DIVIDED, train.part_of))

    def numbers(self) -> dict[str, Row]:
        world, rows = self._world, {}
        for id, train in world.state.trains.items():
            unannounced = world.state.faults and self._is_unannounced(self._schedule.under_way(id))
            if train.spans and not self._is_stranded(id) and not unannounced:
                section = world.track.head_step(train).piece.section
                rows[id] = {"section": section, "label": train.label, "kind": train.kind}
        return rows

    def due(self) -> list[Row]:
        known = [
            m for m in self._schedule.movements.values() if not m.withdrawn and not self._is_stranded(m.train)
        ]
        known.sort(key=lambda m: (self._status(m) not in ("ready", "moving"), m.booking.time_ms))
        shown = SHOWN_DUE * (len(self._world.context.station.cabins) or 1)
        return [self._due_row(movement) for movement in known[:shown]]

    def _due_row(self, movement: Movement) -> Row:
        booking = movement.booking
        return {
            "id": movement.id,
            "train": booking.train,
            "time_ms": booking.time_ms,
            "from": movement.at,
            "to": movement.to,
            "kind": booking.kind,
            "label": booking.label,
            "length_m": booking.length_m,
            "status": self._status(movement),
        }

    def _status(self, movement: Movement) -> str:
        if self._is_unannounced(movement):
            return "expected"
        if movement.stage in (Stage.READY, Stage.MOVING):
            return movement.stage.value
        return "announced" if movement.announced else "expected"

    def lines(self) -> dict[str, Row]:
        rows = {}
        for line in self._lines:
            coming = [
                m for m in self._world.traffic.approaches.coming(line.id) if not self._is_unannounced(m)
            ]
            lamps, first = (coming[0].announced, coming[0].booking) if coming else (0, None)
            rows[line.id] = {
                "announced": lamps,
                "train": first and first.train,
                "long": first.length_m >= SHORT_MOVE_M if first and lamps >= 2 else None,
                "origin": first.label if first and lamps >= 3 else None,
                "waiting": [{"train": m.train, "for": m.booking.serves} for m in coming],
                "described": self._schedule.state.described.get(line.id),
            }
        return rows

    def calls(self) -> list[Row]:
        return [
            {
                "id": message.id,
                "time_ms": message.time_ms,
                "from": message.caller,
                "to": message.to,
                "train": message.train,
                "code": message.code,
                "facts": message.facts,
                "text": message.text,
                "ringing": message.ringing,
            }
            for message in self._world.state.telephone.messages
        ]
